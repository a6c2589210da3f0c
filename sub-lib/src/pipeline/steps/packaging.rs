//! Pipes that come from a library, and go to one.

use std::any::type_name;
use std::marker::PhantomData;

use super::async_step::{AsyncPipeStep, BoxedAsyncStep, EarlyEnd, NamedAsyncPipe};
use super::named::NamedPipe;
use super::signatures::SignatureSearch;
use super::step::{BoxedStep, PipeStep};
use super::stored::StoredPipe;
use super::table::{ErasedStep, PipeTable};
use crate::error::{Error, ErrorKind, Ticked};
use crate::library::{Lib, WeakLib};
use crate::pipeline::pipes::{AsyncPipeSignature, PipeKind, PipeSignature};
use crate::pipeline::results::{PipeName, PipeOutput, PipelineError, Stop, Thrown};
use crate::sub::{AnySub, type_text};
use crate::trace::{self, SpanKind};

/// The name of a saved pipeline's entry point.
pub(crate) const CALL: &str = "call";

/// The name of the sub that is installed in `lib` as `name`.
pub(crate) fn full_name(lib: &Lib, name: &str) -> String {
    lib.package_name().map_or_else(|| name.to_owned(), |package| format!("{package}::{name}"))
}

/// A kind of step that a sub in a library can become.
pub(crate) trait Packaged: ErasedStep + 'static {
    fn from_sub(name: &PipeName, sub: &AnySub) -> Option<StoredPipe<Self>>;

    /// A pipe that is looked up whenever a call reaches it.
    fn late(late: LatePipe) -> Self;

    /// The signatures that `from_sub` takes, for a message.
    fn expected() -> String;
}

impl<S: Packaged> PipeTable<S> {
    pub(crate) fn load(&mut self, lib: &Lib) -> Result<(), Error> {
        let (mut pipes, mut faults) = (Vec::new(), Vec::new());
        for name in self.distinct() {
            match look_up::<S, _>(lib, name, |sub| S::from_sub(name, sub)) {
                Ok(pipe) => pipes.push((name.clone(), pipe)),
                Err(fault) => faults.push(fault),
            }
        }
        Error::gather(faults)?;
        let _displaced: Vec<_> =
            pipes.into_iter().map(|(name, pipe)| self.set_pipe(name, pipe)).collect();
        Ok(())
    }

    /// The pipes in the order, as subs. A pipe keeps its own signature if `load` would recognise
    /// it. Otherwise it is saved as the sub that `general` gives for its name, whose signature
    /// `load` always knows.
    pub(crate) fn to_subs(
        &self,
        general: impl Fn(&str) -> Option<AnySub>,
    ) -> Result<Vec<(String, AnySub)>, Error> {
        self.check()?;
        if self.distinct().any(|name| name == CALL) {
            let message = format!(
                "cannot save a pipe named `{CALL}`: the pipeline itself is saved under that name"
            );
            return Err(Error::new(ErrorKind::NameTaken, message).with_name(CALL));
        }
        let sub_of = |name: &PipeName| {
            let own = self.pipe(name)?.to_sub().filter(|sub| S::from_sub(name, sub).is_some());
            Some((String::from(&**name), own.or_else(|| general(name))?))
        };
        Ok(self.distinct().filter_map(sub_of).collect())
    }

    /// A table of this order, with pipes that are looked up in `lib`.
    pub(crate) fn looked_up_in(lib: &WeakLib, order: &[PipeName]) -> Self {
        let mut table = Self::new();
        for name in order {
            let step = S::late(LatePipe { name: name.clone(), lib: lib.clone() });
            table.set_pipe(name.clone(), StoredPipe { step, kind: PipeKind::Function, code: None });
        }
        table.set_order(order.to_vec());
        table
    }
}

/// What `convert` makes of the sub `name`. It gives `None` for a sub that is no pipe.
fn look_up<S: Packaged, R>(
    lib: &Lib,
    name: &str,
    convert: impl FnOnce(&AnySub) -> Option<R>,
) -> Result<R, Error> {
    let sub = lib.find(name)?;
    convert(&sub).ok_or_else(|| {
        let message = format!(
            "sub {} in {} is no pipe of this pipeline: expected {}, found `{}` ({} at {})",
            Ticked(name),
            lib.label(),
            S::expected(),
            type_text::short(sub.facts().signature),
            Ticked(sub.subname()),
            sub.location(),
        );
        Error::new(ErrorKind::WrongSignature, message).with_name(name)
    })
}

/// A pipe that is looked up at each call. The saved `call` that owns it lives in the same library,
/// so it holds that weakly.
#[derive(Clone)]
pub(crate) struct LatePipe {
    name: PipeName,
    lib: WeakLib,
}

impl LatePipe {
    fn look_up<S: Packaged, R, E>(
        &self,
        convert: impl FnOnce(&AnySub) -> Option<R>,
    ) -> Result<R, PipelineError<E>> {
        let found = self
            .lib
            .upgrade_for(&self.name)
            .and_then(|lib| look_up::<S, R>(&lib, &self.name, convert));
        found.map_err(|reason| PipelineError::missing(&self.name, Some(&reason)))
    }
}

impl<C: ?Sized + 'static, T: 'static, E: 'static> PipeStep<C, T, E> for LatePipe {
    fn stops<'a>(
        &'a self,
        context: &mut C,
        stop: &mut Option<Stop<'a, T, PipelineError<E>>>,
    ) -> bool {
        let run = |sub: &AnySub| RunInPlace { name: &self.name, sub, context }.search();
        *stop = self
            .look_up::<BoxedStep<C, T, E>, _, E>(run)
            .unwrap_or_else(|error| Some(Stop::Failed(error)));
        stop.is_some()
    }

    fn boxed(&self) -> BoxedStep<C, T, E> {
        Box::new(self.clone())
    }
}

impl<C: ?Sized + Send + 'static, T: Send + 'static, E: Send + 'static> AsyncPipeStep<C, T, E>
    for LatePipe
{
    async fn ending(&self, context: &mut C) -> EarlyEnd<T, E> {
        let convert = |sub: &AnySub| BoxedAsyncStep::<C, T, E>::from_sub(&self.name, sub);
        match self.look_up::<BoxedAsyncStep<C, T, E>, _, E>(convert) {
            Ok(pipe) => pipe.step.boxed_ending(context).await,
            Err(error) => Some(Thrown::Error(error)),
        }
    }
}

/// Runs a sub as a pipe without first storing it, which would allocate.
struct RunInPlace<'a, 'b, C: ?Sized> {
    name: &'a PipeName,
    sub: &'b AnySub,
    context: &'b mut C,
}

impl<'a, C: ?Sized + 'static, T: 'static, E: 'static> SignatureSearch<T, E>
    for RunInPlace<'a, '_, C>
{
    type Found = Option<Stop<'a, T, PipelineError<E>>>;

    fn try_result<O: PipeOutput<T, E> + 'static>(&mut self) -> Option<Self::Found> {
        let code = self.sub.code::<PipeSignature<C, O>>()?;
        let _span = trace::enter(SpanKind::Pipe, self.name);
        Some(code(self.context).stop(self.name))
    }
}

/// Stores a sub as a pipe of the type `S`.
struct StoreAsStep<'a, S>(&'a PipeName, &'a AnySub, PhantomData<S>);

impl<C: ?Sized + 'static, T: 'static, E: 'static> SignatureSearch<T, E>
    for StoreAsStep<'_, BoxedStep<C, T, E>>
{
    type Found = StoredPipe<BoxedStep<C, T, E>>;

    fn try_result<O: PipeOutput<T, E> + 'static>(&mut self) -> Option<Self::Found> {
        Some(NamedPipe::new(self.0.clone(), self.1.typed::<PipeSignature<C, O>>()?).stored())
    }
}

impl<C: ?Sized + Send + 'static, T: 'static, E: 'static> SignatureSearch<T, E>
    for StoreAsStep<'_, BoxedAsyncStep<C, T, E>>
{
    type Found = StoredPipe<BoxedAsyncStep<C, T, E>>;

    fn try_result<O: PipeOutput<T, E> + 'static>(&mut self) -> Option<Self::Found> {
        let sub = self.1.typed::<AsyncPipeSignature<C, O>>()?;
        Some(NamedAsyncPipe::new(self.0.clone(), sub).stored::<C, T, E>())
    }
}

impl<C: ?Sized + 'static, T: 'static, E: 'static> Packaged for BoxedStep<C, T, E> {
    fn from_sub(name: &PipeName, sub: &AnySub) -> Option<StoredPipe<Self>> {
        StoreAsStep(name, sub, PhantomData::<Self>).search()
    }

    fn late(late: LatePipe) -> Self {
        Box::new(late)
    }

    fn expected() -> String {
        let [context, success, error] =
            [type_name::<C>(), type_name::<T>(), type_name::<E>()].map(type_text::short);
        format!(
            "`fn(&mut {context})` returning `()`, `Result<(), {error}>`, `Flow<{success}>` \
             or `Result<Flow<{success}>, {error}>`"
        )
    }
}

impl<C: ?Sized + Send + 'static, T: Send + 'static, E: Send + 'static> Packaged
    for BoxedAsyncStep<C, T, E>
{
    fn from_sub(name: &PipeName, sub: &AnySub) -> Option<StoredPipe<Self>> {
        let immediate = || {
            let StoredPipe { step, kind, .. } = BoxedStep::from_sub(name, sub)?;
            Some(StoredPipe { step: Box::new(PlainInAsync(step)) as Self, kind, code: None })
        };
        StoreAsStep(name, sub, PhantomData::<Self>).search().or_else(immediate)
    }

    fn late(late: LatePipe) -> Self {
        Box::new(late)
    }

    fn expected() -> String {
        format!("an async or plain {}", BoxedStep::<C, T, E>::expected())
    }
}

/// A plain sub, loaded into an async pipeline.
struct PlainInAsync<C: ?Sized, T, E>(BoxedStep<C, T, E>);

impl<C: ?Sized, T: 'static, E: 'static> Clone for PlainInAsync<C, T, E> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<C: ?Sized + Send + 'static, T: 'static, E: 'static> AsyncPipeStep<C, T, E>
    for PlainInAsync<C, T, E>
{
    async fn ending(&self, context: &mut C) -> EarlyEnd<T, E> {
        let mut stop = None;
        self.0.stops(context, &mut stop);
        stop.map(Stop::into_thrown)
    }
}
