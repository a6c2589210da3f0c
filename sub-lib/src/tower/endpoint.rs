//! A service as the endpoint of a stack.

use std::future::poll_fn;
use std::marker::PhantomData;
use std::sync::Arc;

use tower_service::Service;

use super::results::LayersResult;
use crate::middleware::{AsyncHandler, EndpointProbe, MiddlerEndpoint, Seal};
use crate::sub::{About, BoxFuture, Sub};
use crate::support::{EitherFuture, Lock};

/// The signature of a `Middler` whose layers suit a service.
pub type Serves<Request, R> = dyn Fn(Request) -> BoxFuture<'static, R> + Send + Sync;

pub(super) fn serving<Request, R>(
    about: About,
    code: impl Fn(Request) -> BoxFuture<'static, R> + Send + Sync + 'static,
) -> Sub<Serves<Request, R>> {
    Sub::from_parts(about, Arc::new(code), |code| Box::new(move |request| code(request)))
}

/// Waits until `service` is ready, and calls that very one.
pub(super) async fn call_when_ready<S: Service<Request>, Request>(
    mut service: S,
    request: Request,
) -> Result<S::Response, S::Error> {
    poll_fn(|context| service.poll_ready(context)).await?;
    service.call(request).await
}

/// A service as the endpoint of a `middleware!`. Each call gets a clone of it.
pub struct Cloning<S, Request>(S, PhantomData<fn(Request)>);

impl<S: Clone, Request> Clone for Cloning<S, Request> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<S: Service<Request>, Request> EndpointProbe<S, Request> {
    /// Makes an endpoint of a service. Method look-up prefers this to `AsIs::adapt`.
    #[inline]
    pub fn adapt(self, service: S) -> Cloning<S, Request> {
        Cloning(service, PhantomData)
    }
}

impl<S, Request: Send, R> AsyncHandler<(Request,), R> for Cloning<S, Request>
where
    S: Service<Request, Future: Send> + Clone + Send + Sync,
    R: LayersResult<S::Response, S::Error>,
{
    const SEAL: Seal = Seal;

    async fn handle(&self, (request,): (Request,)) -> R {
        R::from_result(call_when_ready(self.0.clone(), request).await)
    }
}

/// The `Kind` of a `Middler`'s endpoint that is a service.
pub struct OfService;

#[diagnostic::do_not_recommend]
impl<S, Request: Send + 'static, R> MiddlerEndpoint<Serves<Request, R>, OfService> for S
where
    S: Service<Request, Future: Send> + Clone + Send + Sync + 'static,
    R: LayersResult<S::Response, S::Error> + 'static,
{
    fn into_endpoint(self, about: About) -> Sub<Serves<Request, R>> {
        serving(about, move |request| {
            let answer = call_when_ready(self.clone(), request);
            Box::pin(async move { R::from_result(answer.await) })
        })
    }
}

/// The service that was polled ready for one request. The first call of `next` uses that readiness;
/// each later one waits for its own, on a clone, so that calls side by side keep their wakers.
pub struct Reserved<S> {
    // The flag says whether the readiness is still unused. Only this request's layers can reach the
    // lock, which is there since a service need not be `Sync`.
    slot: Lock<(S, bool)>,
}

impl<S> Reserved<S> {
    pub(super) fn new(ready: S) -> Self {
        Self { slot: Lock::new((ready, true)) }
    }

    fn start<Request>(
        &self,
        request: Request,
    ) -> impl Future<Output = Result<S::Response, S::Error>>
    where
        S: Service<Request> + Clone,
    {
        let (service, is_ready) = &mut *self.slot.lock();
        if std::mem::take(is_ready) {
            EitherFuture::First { future: service.call(request) }
        } else {
            // Boxed, so that the usual single call does not pay for this one's size.
            EitherFuture::Second { future: Box::pin(call_when_ready(service.clone(), request)) }
        }
    }
}

// Only an `OwnedNext` clones an endpoint, and it does so to make this request's call. So the clone
// gets the service that was polled, with its readiness.
impl<S: Clone> Clone for Reserved<S> {
    fn clone(&self) -> Self {
        let slot = &mut *self.slot.lock();
        let unready = (slot.0.clone(), false);
        Self { slot: Lock::new(std::mem::replace(slot, unready)) }
    }
}

impl<S, Request: Send, R> AsyncHandler<(Request,), R> for Reserved<S>
where
    S: Service<Request, Future: Send> + Clone + Send,
    R: LayersResult<S::Response, S::Error>,
{
    const SEAL: Seal = Seal;

    #[expect(clippy::manual_async_fn, reason = "an `async fn` would store the request twice")]
    fn handle(&self, (request,): (Request,)) -> impl Future<Output = R> + Send {
        async move { R::from_result(self.start(request).await) }
    }
}
