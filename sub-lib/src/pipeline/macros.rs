//! The front door of `pipeline!`.

/// Makes a pipeline: named pipes that run in order until one succeeds or fails.
///
/// A pipe returns `()`, `Result<(), E>`, [`Flow<T>`](crate::Flow) or `Result<Flow<T>, E>`.
///
/// | A pipe is written | Meaning |
/// |---|---|
/// | `validate`, `steps::validate` | a function or variable, under its own name |
/// | `price: code`, `"unit-price": code` | a closure, a function, a [`Sub`](crate::Sub) or a pipeline; a closure captures by move |
/// | `audit: _` | a place in the order, still without code (value form only) |
/// | `price`, after `price: code` | the same pipe again |
///
/// `#![on_success = value | return | throw]`, first in the macro, sets the [mode](crate::on_success).
///
/// # Value form
///
/// `<context, success, error>` and the pipes make a [`Pipeline`](crate::Pipeline); with `async` before
/// the `<`, an [`AsyncPipeline`](crate::AsyncPipeline). The last two types default to `()` and `Infallible`.
///
/// ```
/// use sub_lib::{Flow, pipeline};
///
/// fn validate(items: &mut u32) -> Result<(), String> {
///     if *items == 0 { Err("no items".to_owned()) } else { Ok(()) }
/// }
///
/// let mut checkout = pipeline! { <u32, u32, String>
///     validate,
///     audit: _,
///     charge: |items| Flow::Success(3 * *items),
/// };
/// assert!(checkout.check().is_err());
/// checkout.set_pipe("audit", |_: &mut u32| {});
/// assert_eq!(checkout.call(&mut 2), Ok(Some(6)));
/// ```
///
/// # Item form
///
/// A signature, `=` and the pipes declare an ordinary function of straight-line code. Each pipe gets
/// all the parameters: references reborrowed, and owned values lent (mutably, if declared `mut`). The
/// function fails with the pipes' own error, or with a [`PipelineError`](crate::PipelineError) if it is declared so.
///
/// ```
/// use sub_lib::{Flow, pipeline};
///
/// pipeline! {
///     /// Adds the tip, and gives the total.
///     pub fn settle(bill: &mut u32, tip: u32) -> Result<Option<u32>, String> =
///         add: |bill, tip| *bill += tip,
///         total: |bill, _| Flow::Success(*bill);
/// }
/// assert_eq!(settle(&mut 20, 3), Ok(Some(23)));
/// ```
#[macro_export]
macro_rules! pipeline {
    ($($input:tt)*) => {
        $crate::__private::pipeline! { [$crate] $($input)* }
    };
}
