//! One call on its way to a function: what the generated `start` takes its parameters from.

use std::any::{Any, type_name};

use serde::Deserialize;

use super::args::Args;
use super::context::ContextEntry;
use super::lending::{Finder, Need, arrange, take_exclusive, take_shared};
use super::reply::Reply;
#[cfg(feature = "schema")]
use super::schema_builder::SchemaBuilder;
use crate::data::{ArgumentFault, Assigned};
use crate::error::Error;
use crate::sub::BoxFuture;

/// What `#[install(invoke)]` attaches to a function's origin.
pub struct Invoker {
    /// The names of the parameters that are not context.
    pub names: &'static [&'static str],
    pub is_async: bool,
    pub has_schema: bool,
    /// Calls the function, or gives `None` if the invocation has a fault.
    pub start: for<'a> fn(&mut Invocation<'a, '_>) -> Option<Started<'a>>,
}

pub enum Started<'a> {
    Done(Result<Reply<'a>, Error>),
    Later(BoxFuture<'a, Result<Reply<'a>, Error>>),
}

/// `'a` is how long the context and the arguments are lent.
pub struct Invocation<'a, 'entries> {
    pub(super) invoker: &'static Invoker,
    args: &'a Args<'a>,
    pub(super) assigned: Assigned<'a, 'static>,
    pub(super) context: &'entries mut [ContextEntry<'a>],
    pub(super) faults: Vec<ArgumentFault>,
    /// The types of the context parameters that found no entry.
    pub(super) lacking: Vec<&'static str>,
    /// Present if this is no call, but a request for the schema.
    #[cfg(feature = "schema")]
    pub(super) schema: Option<&'entries mut SchemaBuilder>,
}

/// `Deserialize`, with a message that speaks of `#[arg(context)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from data",
    label = "the caller's data cannot fill this parameter",
    note = "derive `serde::Deserialize` for it, or take a reference that is marked `#[arg(context)]` if the host supplies it"
)]
pub trait DataParameter<'a>: Sized {
    fn fetch(call: &mut Invocation<'a, '_>, index: usize) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<'a, T: Deserialize<'a>> DataParameter<'a> for T {
    fn fetch(call: &mut Invocation<'a, '_>, index: usize) -> Option<T> {
        call.assigned.decode(index).map_err(|fault| call.faults.push(fault)).ok()
    }
}

impl<'a, 'entries> Invocation<'a, 'entries> {
    #[inline]
    pub(super) fn new(
        invoker: &'static Invoker,
        context: &'entries mut [ContextEntry<'a>],
        args: &'a Args<'a>,
    ) -> Self {
        Self {
            invoker,
            args,
            assigned: Assigned::nothing(invoker.names),
            context,
            faults: Vec::new(),
            lacking: Vec::new(),
            #[cfg(feature = "schema")]
            schema: None,
        }
    }

    /// Assigns the arguments, and runs the invoker's `start`.
    #[inline]
    pub(super) fn start(&mut self) -> Option<Started<'a>> {
        self.assigned.take(&self.args.data, &mut self.faults);
        (self.invoker.start)(self)
    }

    /// The argument at `index` among those that are not context.
    #[inline]
    pub fn argument<T: DataParameter<'a>>(&mut self, index: usize) -> Option<T> {
        T::fetch(self, index)
    }

    /// The same for a parameter with a default. The inner `None` means that it was left out.
    pub fn argument_if_given<T: DataParameter<'a>>(&mut self, index: usize) -> Option<Option<T>> {
        if self.assigned.is_given(index) { self.argument::<T>(index).map(Some) } else { Some(None) }
    }

    /// Lets a decoded argument live as long as the reply that borrows from it.
    pub fn keep<T: Any + Send + Sync>(&self, index: usize, argument: T) -> &'a T {
        self.args.kept.keep((std::ptr::from_ref(self.invoker).addr(), index), argument)
    }

    /// Goes before the context is taken, if there are several parameters for it.
    pub fn arrange_context(&mut self, needs: &[Need]) {
        arrange(self.context, needs);
    }

    /// The context for a `&T`.
    pub fn shared<F: Finder>(&mut self, _: F) -> Option<&'a F::Found> {
        take_shared::<F>(self.context).or_else(|| self.lack())
    }

    /// The context for a `&mut T`.
    pub fn exclusive<F: Finder>(&mut self, finder: F) -> Option<&'a mut F::Found> {
        take_exclusive(self.context, finder).or_else(|| self.lack())
    }

    #[cold]
    fn lack<Reference>(&mut self) -> Option<Reference> {
        self.lacking.push(type_name::<Reference>());
        None
    }

    /// `Some` if the function may run.
    #[inline]
    pub fn proceed(&self) -> Option<()> {
        #[cfg(feature = "schema")]
        self.schema.is_none().then_some(())?;
        (self.faults.is_empty() && self.lacking.is_empty()).then_some(())
    }
}
