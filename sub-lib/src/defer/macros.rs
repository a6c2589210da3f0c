//! The front door of `defer_sub!`.

/// A function that is built on its first call.
///
/// | Form | Gives |
/// |---|---|
/// | `defer_sub!(fn(&str) -> bool = { .. })` | a [`Sub`](crate::Sub) |
/// | `defer_sub!("Package::name" as fn() -> u64 = { .. })` | a `Result` of that sub, which is also installed |
/// | `defer_sub! { pub fn name() -> u64 = { .. }; }` | an ordinary function |
///
/// The block is the *generator*. It runs once, however many threads race, and returns the closure,
/// function or `Sub` that serves that call and all later ones.
///
/// - `= try { .. }` lets it fail with the function's own error type.
/// - After a failure, a panic or a cancellation, the next call tries again. So the block clones,
///   rather than moves, outside values into what it returns.
/// - With `async fn` the block may `.await`, and other callers wait without blocking their thread.
/// - `#![package = "Name"]`, first in the macro, sets the package of a bare or absent name.
///
/// ```
/// use std::collections::HashSet;
/// use sub_lib::defer_sub;
///
/// defer_sub! {
///     /// Whether `word` is a keyword.
///     pub fn is_keyword(word: &str) -> bool = {
///         let keywords: HashSet<_> = "fn let match".split(' ').collect();
///         move |word| keywords.contains(word)
///     };
/// }
/// assert!(is_keyword("let"));
/// ```
///
/// # Panics
///
/// A call panics, with the names of the cycle, if generators need each other's subs.
#[macro_export]
macro_rules! defer_sub {
    ($($input:tt)*) => {
        $crate::__private::defer_sub! { [$crate] $($input)* }
    };
}
