//! Layers around an endpoint, linked at compile time or at run time.
//!
//! `#[layer]` makes a [`list::Step`] of a function. `middleware!` joins steps into a typed list, and
//! a [`Middler`] joins such lists through the erased forms in [`erase`].

#[doc(hidden)]
mod build;
#[doc(hidden)]
mod check;
#[doc(hidden)]
mod depth;
pub(crate) mod endpoint;
#[doc(hidden)]
mod erase;
#[doc(hidden)]
pub(crate) mod glue;
mod handler;
pub(crate) mod layers;
mod link;
#[doc(hidden)]
pub(crate) mod list;
mod macros;
mod middler;
mod next;
#[doc(hidden)]
mod once;
mod stack;

pub use handler::{AsyncHandler, Handler};
pub use layers::Middleware;
pub use macros::layer;
pub use middler::Middler;
pub use next::Next;
pub use stack::Stack;

/// Runs the macro `$each` for 0 to 12 parameters, with their number and `Type value` pairs.
macro_rules! every_arity {
    ($each:ident) => {
        every_arity!($each [] 0 A a 1 B b 2 C c 3 D d 4 E e 5 F f 6 G g 7 H h 8 I i 9 J j 10 K k 11 L l 12);
    };
    ($each:ident [$($done:tt)*] $count:tt) => {
        $each!($count $($done)*);
    };
    ($each:ident [$($done:tt)*] $count:tt $type:ident $value:ident $($rest:tt)*) => {
        $each!($count $($done)*);
        every_arity!($each [$($done)* $type $value] $($rest)*);
    };
}

use every_arity;
