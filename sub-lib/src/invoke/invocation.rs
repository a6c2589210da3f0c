//! One call on its way to a function: what the generated `start` takes its parameters from.

use std::any::{Any, type_name};

use serde::Deserialize;

use super::args::Args;
use super::context::ContextEntry;
use super::lending::{Finder, Need, arrange, take_exclusive, take_shared};
use super::reply::Reply;
#[cfg(feature = "schema")]
use super::schema::SchemaBuilder;
use crate::data::{ArgumentFault, Assigned, Gathering};
use crate::error::{Error, ErrorKind, Ticked};
use crate::sub::BoxFuture;
use crate::sub::type_text::short;

/// What `#[install(invoke)]` attaches to a function's origin.
pub struct Invoker {
    /// The names of the parameters that are not context. That of a flattened one is empty.
    pub names: &'static [&'static str],
    /// The name and the doc comment of each, as a help text shows them.
    pub labels: &'static [(&'static str, &'static str)],
    pub gathering: Gathering,
    pub is_async: bool,
    pub has_schema: bool,
    /// Calls the function, or gives `None` if the invocation has a fault.
    pub start: for<'a> fn(&mut Invocation<'a, '_>) -> Option<Started<'a>>,
}

type DynStart = dyn for<'a> Fn(&mut Invocation<'a, '_>) -> Option<Started<'a>> + Send + Sync;

/// The `start` of a closure, which holds the closure and so is attached to the sub at run time.
pub(super) struct ClosureStart(pub(super) Box<DynStart>);

pub enum Started<'a> {
    Done(Result<Reply<'a>, Error>),
    Later(BoxFuture<'a, Result<Reply<'a>, Error>>),
}

/// `'a` is how long the context and the arguments are lent.
pub struct Invocation<'a, 'entries> {
    pub(super) invoker: &'static Invoker,
    pub(super) closure: Option<&'entries ClosureStart>,
    args: &'a Args<'a>,
    pub(super) assigned: Assigned<'a, 'static>,
    pub(super) context: &'entries mut [ContextEntry<'a>],
    pub(super) faults: Vec<ArgumentFault>,
    /// The types of the context parameters that found no entry.
    pub(super) lacking: Vec<&'static str>,
    /// Present if this is no call, but a question about the function.
    pub(super) rehearsal: Option<&'entries mut Rehearsal>,
}

/// What a `start` tells when it gets no data, and is not let to call its function.
#[derive(Default)]
pub(super) struct Rehearsal {
    /// The indexes of the parameters that cannot do without an argument.
    pub(super) required: Vec<usize>,
    /// Present if the question is that for the schema.
    #[cfg(feature = "schema")]
    pub(super) schema: Option<SchemaBuilder>,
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
        let value = call.assigned.decode(index, &mut call.faults);
        if value.is_none() {
            call.note_required(index);
        }
        value
    }
}

impl<'a, 'entries> Invocation<'a, 'entries> {
    #[inline]
    pub(super) fn new(
        invoker: &'static Invoker,
        closure: Option<&'entries ClosureStart>,
        context: &'entries mut [ContextEntry<'a>],
        args: &'a Args<'a>,
    ) -> Self {
        Self {
            invoker,
            closure,
            args,
            assigned: Assigned::nothing(invoker.names, args.data.is_lenient.then_some(&args.kept)),
            context,
            faults: Vec::new(),
            lacking: Vec::new(),
            rehearsal: None,
        }
    }

    /// Assigns the arguments, and runs the invoker's `start`.
    #[inline]
    pub(super) fn start(&mut self) -> Option<Started<'a>> {
        self.assigned.take(&self.args.data, self.invoker.gathering, &mut self.faults);
        (self.invoker.start)(self)
    }

    /// The argument at `index` among those that are not context.
    #[inline]
    pub fn argument<T: DataParameter<'a>>(&mut self, index: usize) -> Option<T> {
        T::fetch(self, index)
    }

    /// The same for a parameter with a default. The inner `None` means that it was left out.
    pub fn argument_if_given<T: DataParameter<'a>>(&mut self, index: usize) -> Option<Option<T>> {
        if !self.assigned.is_given(index) {
            return Some(None);
        }
        self.argument::<T>(index).map(Some).or_else(|| self.forgive_null(index).map(|()| None))
    }

    /// Takes back the last fault, if that is of a null which stands for the default.
    #[cold]
    fn forgive_null(&mut self, index: usize) -> Option<()> {
        self.faults.pop_if(|_| self.assigned.is_lenient_null(index)).map(drop)
    }

    #[cold]
    fn note_required(&mut self, index: usize) {
        if let Some(rehearsal) = &mut self.rehearsal {
            rehearsal.required.push(index);
        }
    }

    /// Lets a decoded argument live as long as the reply that borrows from it. Closures with equal
    /// names may share an invoker, so `index` is the argument's and not the parameter's.
    pub fn keep<T: Any + Send + Sync>(&self, index: usize, argument: T) -> &'a T {
        self.args.kept.keep((std::ptr::from_ref(self.invoker).addr(), index), || argument)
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

    /// The error for the context parameters that found no entry, if there are any.
    pub(super) fn lacking_context(&self, name: &str) -> Option<Error> {
        self.lacking.first()?;
        let lacking: Vec<_> = self.lacking.iter().map(|ty| short(ty)).collect();
        let given: Vec<_> = self.context.iter().map(|entry| short(entry.type_name)).collect();
        let (lacking, given) = (lacking.join("` and `"), given.join(", "));
        let message = format!(
            "sub {} needs `{lacking}` as context, but the call gave `({given})`",
            Ticked(name)
        );
        Some(Error::new(ErrorKind::WrongSignature, message).with_name(name))
    }

    /// `Some` if the function may run.
    #[inline]
    pub fn proceed(&self) -> Option<()> {
        (self.rehearsal.is_none() && self.faults.is_empty() && self.lacking.is_empty())
            .then_some(())
    }
}
