//! What serves as a pipe of a `Pipeline`.

use std::sync::Arc;

use crate::pipeline::results::{Gap, NoCode, PipeOutput};
use crate::sub::{About, AnySub, Sub};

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
pub trait Pipe<C: ?Sized, T, E>: PipeCode<C, Output: PipeOutput<T, E>> {}

impl<C: ?Sized, T, E, P: PipeCode<C, Output: PipeOutput<T, E>>> Pipe<C, T, E> for P {}

/// The sealed part of [`Pipe`]: code that takes the context, whatever it returns.
pub trait PipeCode<C: ?Sized>: Send + Sync + 'static {
    type Output: 'static;

    fn run(&self, context: &mut C) -> Self::Output;

    fn kind(&self) -> PipeKind {
        PipeKind::Function
    }
}

/// What a pipe is, for the methods that do not run it: `check` and `save_to_package`.
#[derive(Clone)]
pub enum PipeKind {
    Function,
    Sub(AnySub),
    /// A nested pipeline, with the pipes that it lacks.
    Pipeline(Vec<Gap>),
}

impl<C: ?Sized, O: 'static, F: Fn(&mut C) -> O + Send + Sync + 'static> PipeCode<C> for F {
    type Output = O;

    #[inline]
    fn run(&self, context: &mut C) -> O {
        self(context)
    }
}

impl<C: ?Sized, O: 'static, F: Fn(&mut C) -> O + Send + Sync + ?Sized> PipeCode<C> for Sub<F> {
    type Output = O;

    #[inline]
    fn run(&self, context: &mut C) -> O {
        (**self)(context)
    }

    fn kind(&self) -> PipeKind {
        PipeKind::Sub(self.into())
    }
}

/// Holds the place of a pipe that has no code, so that a call need not test for one.
pub struct MissingPipe;

impl<C: ?Sized> PipeCode<C> for MissingPipe {
    type Output = NoCode;

    fn run(&self, _: &mut C) -> NoCode {
        NoCode
    }
}

/// The `dyn Fn` type of a plain sub that is a pipe with the result `O`.
pub(crate) type PipeSignature<C, O> = dyn Fn(&mut C) -> O + Send + Sync;

pub(crate) fn make_sub<C: ?Sized + 'static, O: 'static>(
    about: About,
    code: impl Fn(&mut C) -> O + Send + Sync + 'static,
) -> Sub<PipeSignature<C, O>> {
    Sub::from_parts(about, Arc::new(code), |code| Box::new(move |context| code(context)))
}
