//! A function together with what is known about it.

#[doc(hidden)]
mod about;
mod accessors;
mod any_sub;
#[doc(hidden)]
pub(crate) mod glue;
mod macros;
pub(crate) mod passing;
mod sub;
pub(crate) mod type_text;

use std::pin::Pin;

#[cfg(feature = "invoke")]
pub(crate) use about::Facts;
pub(crate) use about::{ANONYMOUS, About, Origin, split_name};
pub(crate) use any_sub::AnyLinked;
pub use any_sub::AnySub;
pub(crate) use glue::Never;
pub use sub::Sub;

/// What a sub with an `async` signature returns: a `Send` future that may borrow the arguments.
///
/// ```
/// use sub_lib::{BoxFuture, sub};
///
/// let length = sub!(async |text: &str| text.len());
/// let future: BoxFuture<'_, usize> = length("four");
/// assert_eq!(futures::executor::block_on(future), 4);
/// ```
pub type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;
