//! The front doors of `sub!` and `sig!`.
//!
//! Each function-like macro is a `macro_rules!` that hands `$crate` to a procedural macro, so that
//! it works under a renamed dependency and through a facade crate.

/// The type of the code in a [`Sub`](crate::Sub), written as a function's signature.
///
/// `sig!(fn(&str) -> usize)` is `dyn Fn(&str) -> usize + Send + Sync`. With `async fn`, the result is
/// a [`BoxFuture`](crate::BoxFuture) that may borrow the arguments; there, write every lifetime that
/// a type hides, as in `Cow<'_, str>`. Name lifetimes with `for<'a> fn(&'a str, &str) -> &'a str`.
///
/// ```
/// use sub_lib::{Sub, sig, sub};
///
/// struct Hooks {
///     clean: Sub<sig!(fn(&str) -> &str)>,
///     save: Sub<sig!(async fn(&str) -> usize)>,
/// }
///
/// let hooks = Hooks {
///     clean: sub!(str::trim as fn(&str) -> &str),
///     save: sub!(async |text: &str| text.len()),
/// };
/// let saved = (hooks.save)((hooks.clean)(" four "));
/// assert_eq!(futures::executor::block_on(saved), 4);
/// ```
#[macro_export]
macro_rules! sig {
    ($($input:tt)*) => {
        $crate::__private::sig! { [$crate] $($input)* }
    };
}

/// Makes a [`Sub`](crate::Sub) of a closure or a function.
///
/// | Form | Makes |
/// |---|---|
/// | <code>sub!(\|a: i32, b: i32\| a + b)</code> | an anonymous sub that captures by move |
/// | <code>sub!(\|text: &str\| -> &str { .. })</code> | the same; a borrowed result must be written |
/// | <code>sub!(async \|text: &str\| ..)</code> | an async sub |
/// | `sub!(path as fn(&str) -> usize)` | a sub named after the function; also `as async fn(..)` |
///
/// A doc comment before the closure or path becomes the sub's [`doc()`](crate::Sub::doc). `#[invoke]` or
/// `#[schema]` before a closure lets it be [called with data](crate::manual::invoke). Its parameters take doc
/// comments and [`#[arg(..)]`](crate::manual::arguments), as those of an installed function do.
///
/// ```
/// use sub_lib::sub;
///
/// let step = 10;
/// let next = sub!(|n: i32| n + step);
/// let trim = sub!(str::trim as fn(&str) -> &str);
/// assert_eq!(next(1), 11);
/// assert_eq!(trim(" a "), "a");
/// ```
#[macro_export]
macro_rules! sub {
    ($($input:tt)*) => {
        $crate::__private::sub! { [$crate] $($input)* }
    };
}
