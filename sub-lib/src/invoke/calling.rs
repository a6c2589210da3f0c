//! `Lib::invoke` and `Lib::invoke_async`, and the errors that they give.

use super::args::Args;
use super::context::{ContextEntry, InvokeContext};
use super::invocation::{Invocation, Invoker, Started};
use super::reply::Reply;
use crate::data::ArgumentFault;
use crate::error::{Error, ErrorKind, Ticked};
use crate::library::Lib;
use crate::turn::Caller;

impl Lib {
    /// Calls a function or a closure that says `invoke` or `schema`, with arguments from data.
    ///
    /// `context` is what the host lends to the function's `#[arg(context)]` parameters and to `&self`.
    ///
    /// ```standalone_crate
    /// use sub_lib::{Args, install, package};
    ///
    /// package!(Tools);
    ///
    /// #[install(into = Tools, invoke)]
    /// fn add(#[arg(context)] total: &mut u32, amount: u32, #[arg(default = 1)] times: u32) -> u32 {
    ///     *total += amount * times;
    ///     *total
    /// }
    ///
    /// let (mut total, args): (u32, Args) = (10, serde_json::from_str(r#"{"amount": 5}"#)?);
    /// assert_eq!(serde_json::to_string(&Tools.invoke("add", &mut total, &args)?)?, "15");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// | Kind | When |
    /// |---|---|
    /// | [`UnknownName`](ErrorKind::UnknownName) | There is no such sub, or it does not say `invoke` or `schema`. Only the error's `Debug` tells which. |
    /// | [`Conflict`](ErrorKind::Conflict) | Several installs claim the name. |
    /// | [`WrongSignature`](ErrorKind::WrongSignature) | The context lacks a type, or the function is async. |
    /// | [`InvalidArguments`](ErrorKind::InvalidArguments) | An argument is missing, unknown, repeated, surplus or of the wrong type. The error [holds](Error::errors) each fault. |
    /// | [`SubFailed`](ErrorKind::SubFailed) | The function returned `Err`, which [`Error::returned`] gives. Only in this case has it run. |
    #[inline]
    pub fn invoke<'a>(
        &self,
        name: &str,
        context: impl InvokeContext<'a>,
        args: &'a Args<'_>,
    ) -> Result<Reply<'a>, Error> {
        match self.start(name, context, args, Caller::Sync)? {
            Started::Done(result) => result.map_err(|error| failed(name, error)),
            Started::Later(_) => unreachable!("`start` refuses an async function to a sync caller"),
        }
    }

    /// [`invoke`](Self::invoke) for both async and plain functions. Its future is `Send` if the context is.
    ///
    /// ```standalone_crate
    /// use sub_lib::{Args, Lib, install};
    ///
    /// #[install(into = "Tools", invoke)]
    /// async fn trim(text: &str) -> &str { text.trim() }
    ///
    /// let (tools, args): (Lib, Args) = (Lib::package("Tools"), serde_json::from_str(r#"[" a "]"#)?);
    /// let reply = futures::executor::block_on(tools.invoke_async("trim", (), &args))?;
    /// assert_eq!(serde_json::to_value(reply)?, "a");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As `invoke`.
    pub async fn invoke_async<'a>(
        &self,
        name: &str,
        context: impl InvokeContext<'a>,
        args: &'a Args<'_>,
    ) -> Result<Reply<'a>, Error> {
        let result = match self.start(name, context, args, Caller::Async)? {
            Started::Done(result) => result,
            Started::Later(future) => future.await,
        };
        result.map_err(|error| failed(name, error))
    }

    /// The entries of the context are not `Send`, so they must not live in the caller's future.
    #[inline]
    fn start<'a>(
        &self,
        name: &str,
        context: impl InvokeContext<'a>,
        args: &'a Args<'a>,
        caller: Caller,
    ) -> Result<Started<'a>, Error> {
        self.start_with(name, context.into_entries().as_mut(), args, caller)
    }

    fn start_with<'a>(
        &self,
        name: &str,
        context: &mut [ContextEntry<'a>],
        args: &'a Args<'a>,
        caller: Caller,
    ) -> Result<Started<'a>, Error> {
        let (mut closure, reason) = (None, "neither its `#[install]` nor its `sub!` says `invoke`");
        let invoker: &Invoker =
            self.find_attached(name, reason, |made| closure = made.facts().attachment())?;
        if invoker.is_async && caller == Caller::Sync {
            let message = format!("sub {} is async; await `invoke_async`", Ticked(name));
            return Err(Error::new(ErrorKind::WrongSignature, message).with_name(name));
        }
        let mut invocation = Invocation::new(invoker, closure.as_deref(), context, args);
        invocation.start().ok_or_else(|| refusal(name, &invocation))
    }
}

#[cfg(feature = "rmcp3")]
impl crate::sub::AnySub {
    /// Starts a call of this very sub, if it can be invoked and has a schema. `name` is for messages.
    #[inline]
    pub(crate) fn start_described<'a, 'lent: 'a>(
        &self,
        name: &str,
        context: impl InvokeContext<'lent>,
        args: &'a Args<'a>,
    ) -> Option<Result<Started<'a>, Error>> {
        let invoker = self.described_invoker()?;
        let (closure, mut context) = (self.facts().attachment(), context.into_entries());
        let mut invocation = Invocation::new(invoker, closure.as_deref(), context.as_mut(), args);
        Some(invocation.start().ok_or_else(|| refusal(name, &invocation)))
    }
}

/// A fault of the host comes first, since no change to the data would help.
#[cold]
fn refusal(name: &str, invocation: &Invocation<'_, '_>) -> Error {
    if let Some(error) = invocation.lacking_context(name) {
        return error;
    }
    let faults = match invocation.faults.as_slice() {
        [only @ ArgumentFault::Shapeless(_), ..] => std::slice::from_ref(only).iter(),
        all => all.iter(),
    };
    let faults = faults.map(|fault| Error::new(ErrorKind::InvalidArguments, fault.to_string()));
    let error = Error::gather(faults.map(|fault| fault.with_name(name)));
    let error = error.expect_err("`start` gives up only after a fault");
    error.with_prefix(&format!("cannot call {}: ", Ticked(name))).with_name(name)
}

#[cold]
fn failed(name: &str, error: Error) -> Error {
    error.with_prefix(&format!("sub {} failed: ", Ticked(name))).with_name(name)
}
