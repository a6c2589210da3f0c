//! The service that a `TowerLayer` makes.
//!
//! To prove a spawned task `Send`, rustc forgets the lifetimes in all that the task holds, even `'static`
//! (rust-lang/rust#110338). Tower's `Oneshot` holds an `S::Future`, so every bound of the `Service` impl
//! is then proved again, for `&'any str` in place of `&'static str`, and fails as "not general enough".
//! So there are two impls, each with as few bounds as it can have:
//!
//! - If a layer names the request's type ([`NamedRequest`]), all bounds are proved once, when the
//!   service is made, and the layers go behind a `dyn`.
//! - If the layers take any request ([`AnyRequest`]), their types must stay. `#[layer]` then keeps
//!   the lifetimes of their settings out of those types.

use std::fmt;
use std::marker::PhantomData;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::task::{Context, Poll};

use tower_service::Service;

use super::endpoint::Reserved;
use super::results::{AnswerMode, LayersResult};
use crate::middleware::{AnyRequest, AsyncHandler, EndedList, Holds, NamedRequest};
use crate::sub::BoxFuture;
use crate::support::pin_in_place;

/// A service inside a [`TowerLayer`](crate::TowerLayer)'s layers.
///
/// It is ready when the inner service is, and the first `next.call` of a request goes to the very
/// service that was polled ready. Each further one waits until a clone is ready.
///
/// ```
/// use std::convert::Infallible;
/// use sub_lib::{Next, layer};
/// use tower::{Layer, ServiceExt, service_fn};
///
/// #[layer]
/// async fn twice(n: u32, next: Next) -> u32 { next.call(next.call(n).await).await }
///
/// let triple = service_fn(async |n: u32| Ok::<_, Infallible>(n * 3));
/// let service = twice().into_tower().layer(triple);
/// assert_eq!(futures::executor::block_on(service.oneshot(1)), Ok(9));
/// ```
pub struct TowerService<Code, S, Answers> {
    layers: KeptLayers<Code, S>,
    inner: S,
    answers: PhantomData<fn() -> Answers>,
}

/// The layers of a [`TowerService`]. Its `Code` decides the variant, so each `Service` impl meets
/// only one.
enum KeptLayers<Code, S> {
    /// `Code` is a [`NamedRequest`].
    Proven(AssertUnwindSafe<Arc<dyn ProvenLayers<Code, S>>>),
    /// `Code` is a [`Lasting`].
    Typed(Arc<Code>),
}

/// The future of a [`TowerService`].
type Answering<S, Request> =
    BoxFuture<'static, Result<<S as Service<Request>>::Response, <S as Service<Request>>::Error>>;

/// Layers that answer a request with the help of a service that is ready.
#[diagnostic::on_unimplemented(
    message = "these layers do not take the service's `{Request}` and return its `{R}`",
    note = "each is an `async fn` that takes the request by value, with settings that are `Send + Sync + 'static`",
    note = "the service is `Clone + Send`; put a `Buffer` before one that is not `Clone`",
    note = "in axum, `into_axum()` takes a service of any body type, and `#[layer(axum)]` a function of any `IntoResponse` result",
    note = "elsewhere, each returns `{R}` itself; change the service's response with tower's `map_response`",
    note = "inside a layer that takes an `OwnedNext`, each setting is also `Clone`; put it in an `Arc`"
)]
pub trait Serve<S, Request, R>: Send + Sync {
    fn serve(self: Arc<Self>, ready: S, request: Request) -> impl Future<Output = R> + Send;
}

#[diagnostic::do_not_recommend]
impl<List: Holds + Send + Sync, S: Send, Request: Send, R> Serve<S, Request, R> for List
where
    EndedList<Arc<List>, Reserved<S>>: AsyncHandler<(Request,), R>,
{
    // An `async fn` would store the request and the service twice.
    #[inline]
    fn serve(self: Arc<Self>, ready: S, request: Request) -> impl Future<Output = R> + Send {
        let list = EndedList::new(self, Reserved::new(ready));
        async move { list.handle((request,)).await }
    }
}

fn start<Layers, S, Request, Answers>(
    layers: &Arc<Layers>,
    ready: S,
    request: Request,
) -> Answering<S, Request>
where
    S: Service<Request> + Send + 'static,
    Request: Send + 'static,
    Answers: AnswerMode<S::Response, S::Error>,
    Layers: Serve<S, Request, Answers::Answer> + 'static,
{
    let layers = Arc::clone(layers);
    pin_in_place(|| async move { layers.serve(ready, request).await.into_result() })
}

/// Makes the kind of [`TowerService`] that suits a list of layers. `Self` is the marker of that
/// list: [`NamedRequest`] or [`AnyRequest`].
pub trait MakesService<Layers, S, Answers> {
    type Code;

    fn make(layers: &Arc<Layers>, inner: S) -> TowerService<Self::Code, S, Answers>;
}

impl<Layers, S, Request, Answers> MakesService<Layers, S, Answers> for NamedRequest<Request>
where
    S: Service<Request> + Send + 'static,
    Request: Send + 'static,
    Answers: AnswerMode<S::Response, S::Error> + 'static,
    Layers: Serve<S, Request, Answers::Answer> + 'static,
{
    type Code = Self;

    fn make(layers: &Arc<Layers>, inner: S) -> TowerService<Self, S, Answers> {
        let proven = Arc::new((Arc::clone(layers), PhantomData::<fn() -> Answers>));
        let layers = KeptLayers::Proven(AssertUnwindSafe(proven));
        TowerService { layers, inner, answers: PhantomData }
    }
}

/// Lets [`ProvenLayers`] reach the request's type without a parameter that `TowerService` lacks.
trait NamesRequest {
    type Request;
}

impl<Request> NamesRequest for NamedRequest<Request> {
    type Request = Request;
}

/// Layers behind a `dyn`. Their bounds were proved when they were put there, so the `Service` impl
/// need not repeat them.
trait ProvenLayers<Code, S>: Send + Sync {
    fn start(&self, ready: S, request: Code::Request) -> Answering<S, Code::Request>
    where
        Code: NamesRequest,
        S: Service<Code::Request>;
}

impl<Code, Layers, S, Request, Answers> ProvenLayers<Code, S>
    for (Arc<Layers>, PhantomData<fn() -> Answers>)
where
    Code: NamesRequest<Request = Request>,
    S: Service<Request> + Send + 'static,
    Request: Send + 'static,
    Answers: AnswerMode<S::Response, S::Error>,
    Layers: Serve<S, Request, Answers::Answer> + 'static,
{
    fn start(&self, ready: S, request: Request) -> Answering<S, Request> {
        start::<_, _, _, Answers>(&self.0, ready, request)
    }
}

impl<S: Service<Request> + Clone, Request, Answers> Service<Request>
    for TowerService<NamedRequest<Request>, S, Answers>
{
    type Response = S::Response;
    type Error = S::Error;
    type Future = Answering<S, Request>;

    #[inline]
    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let KeptLayers::Proven(layers) = &self.layers else { unreachable!("see `KeptLayers`") };
        layers.start(take_ready(&mut self.inner), request)
    }
}

/// Layers that keep their type. The `'static` bound is on this struct, so the `Service` impl may
/// assume it, and rustc need not prove it again there.
pub struct Lasting<Layers: 'static>(Arc<Layers>);

impl<Layers: 'static, S, Answers> MakesService<Layers, S, Answers> for AnyRequest {
    type Code = Lasting<Layers>;

    fn make(layers: &Arc<Layers>, inner: S) -> TowerService<Self::Code, S, Answers> {
        let layers = KeptLayers::Typed(Arc::new(Lasting(Arc::clone(layers))));
        TowerService { layers, inner, answers: PhantomData }
    }
}

impl<Layers, S, Request, Answers> Service<Request> for TowerService<Lasting<Layers>, S, Answers>
where
    S: Service<Request> + Clone + Send + 'static,
    Request: Send + 'static,
    Answers: AnswerMode<S::Response, S::Error>,
    Layers: Serve<S, Request, Answers::Answer>,
{
    type Response = S::Response;
    type Error = S::Error;
    type Future = Answering<S, Request>;

    #[inline]
    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let KeptLayers::Typed(layers) = &self.layers else { unreachable!("see `KeptLayers`") };
        start::<_, _, _, Answers>(&layers.0, take_ready(&mut self.inner), request)
    }
}

/// A clone is not ready, so it stays behind, and the service that was polled goes with the request.
fn take_ready<S: Clone>(service: &mut S) -> S {
    let unready = service.clone();
    std::mem::replace(service, unready)
}

impl<Code, S: Clone, Answers> Clone for TowerService<Code, S, Answers> {
    fn clone(&self) -> Self {
        let layers = match &self.layers {
            KeptLayers::Proven(layers) => KeptLayers::Proven(AssertUnwindSafe(Arc::clone(layers))),
            KeptLayers::Typed(layers) => KeptLayers::Typed(Arc::clone(layers)),
        };
        Self { layers, inner: self.inner.clone(), answers: PhantomData }
    }
}

impl<Code, S: fmt::Debug, Answers> fmt::Debug for TowerService<Code, S, Answers> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TowerService").field("inner", &self.inner).finish_non_exhaustive()
    }
}
