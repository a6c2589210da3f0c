//! What becomes of an async stack's endpoint before it is joined to the layers.
//!
//! Each reason why threads cannot share it is checked by itself, so that the error names the real one.
//! A later check that fails for the same reason at the same place is not reported again.

use std::borrow::Borrow;
use std::marker::PhantomData;

use super::check::SendsAnswer;
use crate::middleware::call::{AsyncHandler, PlainFunction, Seal};

/// An async closure whose future may borrow its captures. No bound can ask that such a future be
/// `Send`, so `call` is a second closure that captures nothing and takes the first as an argument.
#[derive(Clone, Copy)]
pub struct AsyncClosureEndpoint<Code, Call> {
    pub(super) code: Code,
    pub(super) call: Call,
}

/// How that second closure gets the first. With a `&Code` in its future, rustc would report a capture
/// that is not `Sync` once more, when it looks into that future.
pub struct LentClosure<'code, Code>(&'code (dyn Borrow<Code> + Sync));

impl<'code, Code> LentClosure<'code, Code> {
    #[inline(always)]
    pub fn get(self) -> &'code Code {
        self.0.borrow()
    }
}

impl<Code: Sync, Call, Args, R> AsyncHandler<Args, R> for AsyncClosureEndpoint<Code, Call>
where
    Call: for<'code> AsyncHandler<(LentClosure<'code, Code>, Args), R>,
{
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn handle(&self, args: Args) -> impl Future<Output = R> + Send {
        self.call.handle((LentClosure(&self.code), args))
    }
}

/// Hands on an endpoint closure. If its future is not `Send`, rustc shows the value at fault.
#[inline(always)]
pub fn sent<Code, Call: PlainFunction<Args, Answer: Send>, Args>(
    endpoint: AsyncClosureEndpoint<Code, Call>,
) -> AsyncClosureEndpoint<Code, Call> {
    endpoint
}

/// Finds out what kind an endpoint is. The macro calls `adapt` and `check_future` on it. Each is an
/// inherent method for one kind, and for anything else the method of [`AsIs`]. `tower/endpoint.rs`
/// has the `adapt` of a service.
pub struct EndpointProbe<E, Request>(PhantomData<fn() -> (E, Request)>);

impl<E, Request> EndpointProbe<E, Request> {
    #[inline(always)]
    pub fn of(_: &E) -> Self {
        Self(PhantomData)
    }
}

impl<E: PlainFunction<Args, Answer: Future>, Args> EndpointProbe<E, Args> {
    /// Hands on a function, after checking that its future is `Send`.
    #[inline(always)]
    pub fn check_future<Out>(self, function: E) -> Out
    where
        PhantomData<E::Answer>: SendsAnswer<(), E, Out>,
    {
        <PhantomData<E::Answer> as SendsAnswer<(), E, Out>>::pass(function)
    }
}

/// The fallback of [`EndpointProbe`], which leaves an endpoint as it is.
pub trait AsIs<E>: Sized {
    #[inline(always)]
    fn adapt(self, endpoint: E) -> E {
        endpoint
    }

    #[inline(always)]
    fn check_future(self, endpoint: E) -> E {
        endpoint
    }
}

impl<E> AsIs<E> for EndpointProbe<E, ()> {}
