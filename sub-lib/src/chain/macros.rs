//! The front door of `chain!`.

/// Joins stages into one function, so that each gets the result of the one before.
///
/// It expands to the calls that one would write by hand: types may change from stage to stage, and
/// bound arguments are evaluated at each call. The value form is a closure that captures by move; the
/// item form declares a function. Either may be `async`.
///
/// ```
/// use std::num::ParseIntError;
/// use sub_lib::chain;
///
/// fn add_uc(text: &str) -> String {
///     format!("{text} {}", text.to_uppercase())
/// }
///
/// fn repeat(text: String, times: usize) -> String {
///     text.repeat(times)
/// }
///
/// let shout = chain!(fn(&str) -> String = add_uc, repeat(2));
/// assert_eq!(shout("hi"), "hi HIhi HI");
///
/// chain! {
///     /// Reads a port number.
///     pub fn port(text: &str) -> Result<u16, ParseIntError> = .trim(), .parse::<u16>()?, Ok;
/// }
/// assert_eq!(port(" 80 "), Ok(80));
/// ```
///
/// | Stage | Becomes |
/// |---|---|
/// | `f` | `f(value)` |
/// | `f(a, b)`, `object.f(a, b)` | `f(value, a, b)`, `object.f(value, a, b)` |
/// | `f(a, _)`, `f(&_)`, `f(&mut _)` | `f(a, value)`, `f(&value)`, `f(&mut value)` |
/// | `.method(a)` | `value.method(a)` |
/// | <code>\|x\| x + 1</code> | the closure, called with the value |
/// | any of these, then `?` or `.await` | the same, then `?` or `.await`; put a closure in parentheses |
///
/// The first stage gets all the arguments; several values travel on as a tuple. A function that takes a
/// reference, such as a `&str` for a `String`, is [lent the value](crate::manual::chain).
///
/// Write `#![option]` first in the macro to set a default, and `#[option]` before one stage:
///
/// | Option | Meaning |
/// |---|---|
/// | `result = replace` (default) | the stage's result is the next stage's input |
/// | `result = discard` | the stage borrows the value, which goes on |
/// | `on_undef = proceed` (default) | the stage gets the value as it is, `None` included |
/// | `on_undef = skip` | the value is an `Option<T>` and the stage takes `T`; on `None` it is passed over |
/// | `on_undef = blank` | likewise, but `None` becomes `T::default()` before the stage runs |
///
/// Under `skip` and `blank` a stage returns `U` or `Option<U>`, and the value stays an `Option`.
///
/// ```
/// use sub_lib::chain;
///
/// let length = chain!(#![on_undef = skip] fn(Option<&str>) -> Option<usize> =
///     .strip_prefix('#'),
///     #[result = discard] |tag| println!("found {tag}"),
///     #[on_undef = blank] .len(),
/// );
/// assert_eq!(length(Some("#rust")), Some(4));
/// assert_eq!(length(Some("rust")), Some(0));
/// ```
#[macro_export]
macro_rules! chain {
    ($($input:tt)*) => {
        $crate::__private::chain! { [$crate] $($input)* }
    };
}
