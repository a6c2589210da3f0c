//! From a request to a call.

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::task::Poll;

use rmcp::ErrorData;
use rmcp::model::{CallToolRequestParams, CallToolResponse, JsonObject};
use serde::Deserialize;

use super::outcome::{failure, success, tool_error};
use crate::error::{ErrorKind, Ticked, suggestion};
use crate::invoke::{Args, InvokeContext, Started};
use crate::library::Lib;

const USE_CALL: &str = "; `rmcp3::router` lends no more, so take the server itself as context, \
    or answer this tool with `rmcp3::call` in a `call_tool` of your own";

/// Answers one request as a route of [`router`](super::router) does, but with a context of your choice, such as a `&mut T`.
///
/// ```
/// use rmcp::model::{CallToolRequestParams, CallToolResponse};
/// use sub_lib::{Lib, rmcp3, sub};
///
/// let lib = Lib::new().with("count", sub!(#[schema] |#[arg(context)] calls: &mut u32| *calls += 1))?;
/// let (request, mut calls) = (CallToolRequestParams::new("count"), 0_u32);
/// let response = futures::executor::block_on(rmcp3::call(&lib, &request, &mut calls))?;
/// assert!(matches!(response, CallToolResponse::Complete(result) if result.content.is_empty()));
/// assert_eq!(calls, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// An error of the protocol: for an unknown tool, for a context that lacks a type, for a result that JSON cannot
/// hold, and the function's own `ErrorData`. Faulty arguments, other errors and panics are tool errors, and so `Ok`.
pub async fn call<'a>(
    lib: &Lib,
    request: &CallToolRequestParams,
    context: impl InvokeContext<'a>,
) -> Result<CallToolResponse, ErrorData> {
    answer(lib, &request.name, request.arguments.as_ref(), context, Entrance::Call).await
}

/// How a request came.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Entrance {
    Router,
    Call,
}

pub(super) async fn answer<'a>(
    lib: &Lib,
    name: &str,
    arguments: Option<&JsonObject>,
    context: impl InvokeContext<'a>,
    entrance: Entrance,
) -> Result<CallToolResponse, ErrorData> {
    let mut outcome = pin!(async {
        let args = match arguments.map(Args::deserialize).transpose() {
            Ok(args) => args.unwrap_or_default().lenient(),
            Err(error) => return Ok(tool_error(error.to_string())),
        };
        let started = lib.has(name).and_then(|sub| sub.start_described(name, context, &args));
        let result = match started.ok_or_else(|| unknown_tool(lib, name, entrance))? {
            Ok(Started::Done(result)) => result,
            Ok(Started::Later(future)) => future.await,
            Err(refusal)
                if refusal.kind() == ErrorKind::WrongSignature && entrance == Entrance::Router =>
            {
                Err(refusal.with_suffix(USE_CALL))
            }
            Err(refusal) => Err(refusal),
        };
        result.map_or_else(failure, |reply| success(&reply))
    });
    // A panic's message may hold anything, so only the panic hook shows it, on standard error.
    let panicked = |_| Poll::Ready(Ok(tool_error(format!("tool {} panicked", Ticked(name)))));
    let caught = poll_fn(|task| {
        catch_unwind(AssertUnwindSafe(|| outcome.as_mut().poll(task))).unwrap_or_else(panicked)
    });
    caught.await.map(CallToolResponse::from)
}

#[cold]
fn unknown_tool(lib: &Lib, name: &str, entrance: Entrance) -> ErrorData {
    // A router may have disabled the tool that would be suggested.
    let subs = if entrance == Entrance::Call { lib.entries() } else { Vec::new() };
    let tools = subs.iter().filter(|(_, sub)| sub.described_invoker().is_some());
    let hint = suggestion(name, tools.map(|(name, _)| name.as_str()));
    ErrorData::invalid_params(format!("no tool {}{hint}", Ticked(name)), None)
}
