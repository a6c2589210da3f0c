//! The front doors of `quote_sub!`, `inlinify!` and `capture_unroll!`.

/// A function that carries its source, which [`quoted_from_sub`](crate::quoted_from_sub) gives back.
///
/// It has the three forms of [`defer_sub!`](crate::defer_sub!), and is a deferred sub. After the `=`
/// come an optional list of captures and the body: a block, or a string that is parsed at compile time.
///
/// | Capture | Meaning |
/// |---|---|
/// | `name` | moves the variable in |
/// | `name = expression` | is evaluated once, at the first call; it may use `?` and, with `async fn`, `.await` |
/// | `name: Type = expression` | the same; if all have a type, [`inlinify!`](crate::inlinify!) can rebind an item's |
/// | `mut name`, `mut name = expression` | keeps state between calls, which then take turns |
///
/// | Option | Meaning |
/// |---|---|
/// | `#![package = "Name"]` | the package of a bare or absent name |
/// | `#![no_install]` | a named sub is not installed, so it comes without a `Result` |
/// | `#![no_defer]` | the captures are evaluated where the macro stands |
///
/// ```
/// use sub_lib::{quote_sub, quoted_from_sub};
///
/// let min = 18;
/// let adult = quote_sub!(fn(age: u32) -> bool = [min] { age >= min });
/// assert!(adult(30));
/// assert_eq!(quoted_from_sub(&adult).unwrap().code(), "age >= min");
///
/// quote_sub! { fn ticket() -> u32 = [mut last = 0] { last += 1; last }; }
/// assert_eq!([ticket(), ticket()], [1, 2]);
/// ```
///
/// # Panics
///
/// A call panics if it re-enters a sub that has `mut` captures.
#[macro_export]
macro_rules! quote_sub {
    ($($input:tt)*) => {
        $crate::__private::quote_sub! { [$crate] $($input)* }
    };
}

/// Splices code in where it stands: `inlinify!(code, (arguments), [prelude])`.
///
/// The code is a closure, a string that holds a closure or a plain body, or the name of a
/// [`quote_sub!`](crate::quote_sub!) item. The prelude is optional, and is written as in
/// [`capture_unroll!`](crate::capture_unroll!). Async code gives a future.
///
/// An item whose captures all have a type gets a fresh set of them: those that the prelude names are
/// rebound, and the others are evaluated anew. Other names in its body mean what they meant there.
///
/// `return` and `?` leave only the inlined code, and neither parameters nor the prelude overwrite the
/// caller's variables.
///
/// ```
/// use sub_lib::{inlinify, quote_sub};
///
/// assert_eq!(inlinify!(|x, y| x + y + z, (1, 2), [z = 3]), 6);
/// assert_eq!(inlinify!("|x| x * 2", (21)), 42);
///
/// quote_sub! { fn fits(text: &str) -> bool = [limit: usize = 80] { text.len() <= limit }; }
/// assert!(fits("a short line"));
/// assert!(!inlinify!(fits, ("a short line"), [limit = 5]));
/// ```
#[macro_export]
macro_rules! inlinify {
    ($($input:tt)*) => {
        $crate::__private::inlinify! { [$crate] $($input)* }
    };
}

/// Declares a variable for each capture in a list, written as in [`quote_sub!`](crate::quote_sub!).
///
/// ```
/// use sub_lib::capture_unroll;
///
/// capture_unroll!(x = 1, mut y: u8 = x + 1);
/// y *= 10;
/// assert_eq!((x, y), (1, 20));
/// ```
#[macro_export]
macro_rules! capture_unroll {
    ($($input:tt)*) => {
        $crate::__private::capture_unroll! { [$crate] $($input)* }
    };
}
