//! What serves as a pipe of a `Pipeline`.

use std::sync::Arc;

use super::error::Gap;
use super::output::{Absent, PipeOutput};
use crate::sub::About;
use crate::{AnySub, Sub};

/// A function, closure or [`Sub`] that takes `&mut C`, or a nested [`Pipeline`](crate::Pipeline).
///
/// It returns `()`, `Result<(), E>`, [`Flow<T>`](crate::Flow), `Result<Flow<T>, E>`, or what a
/// pipeline returns. The trait is sealed.
///
/// ```
/// use sub_lib::{Pipe, Pipeline};
///
/// fn add(amount: u32) -> impl Pipe<u32, (), String> {
///     move |n: &mut u32| *n += amount
/// }
///
/// let mut total = 0;
/// Pipeline::new().set_order(["add"]).set_pipe("add", add(5)).call(&mut total)?;
/// assert_eq!(total, 5);
/// # Ok::<(), sub_lib::PipelineError<String>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "this is not a pipe over `{C}`",
    label = "expected a function that takes `&mut {C}`",
    note = "a pipe is a function, a closure, a `Sub` or another pipeline; an `async` one needs an `async` pipeline"
)]
pub trait Pipe<C: ?Sized, T, E>: Code<C, Output: PipeOutput<T, E>> {}

impl<C: ?Sized, T, E, P: Code<C, Output: PipeOutput<T, E>>> Pipe<C, T, E> for P {}

pub trait Code<C: ?Sized>: Send + Sync + 'static {
    type Output: 'static;

    fn run(&self, context: &mut C) -> Self::Output;

    /// The missing pipes inside it.
    fn gaps(&self) -> Vec<Gap> {
        Vec::new()
    }

    /// The code itself, if it is a sub.
    fn original(&self) -> Option<AnySub> {
        None
    }
}

impl<C: ?Sized, O: 'static, F: Fn(&mut C) -> O + Send + Sync + 'static> Code<C> for F {
    type Output = O;

    #[inline]
    fn run(&self, context: &mut C) -> O {
        self(context)
    }
}

impl<C: ?Sized, O: 'static, F: Fn(&mut C) -> O + Send + Sync + ?Sized> Code<C> for Sub<F> {
    type Output = O;

    #[inline]
    fn run(&self, context: &mut C) -> O {
        (**self)(context)
    }

    fn original(&self) -> Option<AnySub> {
        Some(self.into())
    }
}

/// Holds the place of a pipe that has no code, so that a call need not test for one.
#[derive(Debug)]
pub struct Missing;

impl<C: ?Sized> Code<C> for Missing {
    type Output = Absent;

    fn run(&self, _: &mut C) -> Absent {
        Absent(None)
    }
}

pub(super) type Signature<C, O> = dyn Fn(&mut C) -> O + Send + Sync;

pub(super) fn make_sub<C: ?Sized + 'static, O: 'static>(
    about: About,
    code: impl Fn(&mut C) -> O + Send + Sync + 'static,
) -> Sub<Signature<C, O>> {
    Sub::from_parts(about, Arc::new(code), |code| Box::new(move |context| code(context)))
}
