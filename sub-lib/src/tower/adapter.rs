//! Layers as a `tower::Layer`, and the service that this makes.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;
use std::task::{Context, Poll};

use tower_layer::Layer;
use tower_service::Service;

use super::endpoint::{Reserved, Serves, serving};
use super::outcome::{Fallible, Mode, Outcome, Plain};
use super::reservations::Reservations;
use crate::middleware::list::{Holds, Linked};
use crate::sub::About;
use crate::{AsyncHandler, BoxFuture, Error, Middler, Middleware, Sub};

/// Async layers as one `tower::Layer`: what [`Middleware::into_tower`] and [`Middler::into_tower`]
/// give, and their `into_try_tower`.
///
/// ```
/// use axum::{Router, extract::Request, response::Response, routing::get};
/// use sub_lib::{Next, layer};
///
/// #[layer]
/// async fn log(request: Request, next: Next) -> Response {
///     println!("{}", request.uri());
///     next.call(request).await
/// }
///
/// let app: Router = Router::new().route("/", get(async || "hello")).layer(log().into_tower());
/// ```
#[must_use = "a layer does nothing until it wraps a service"]
pub struct TowerLayer<Layers, Answers> {
    layers: Arc<Layers>,
    answers: PhantomData<fn() -> Answers>,
}

/// A service inside a [`TowerLayer`]'s layers.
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
    code: Arc<Code>,
    inner: S,
    answers: PhantomData<fn() -> Answers>,
}

/// The hidden start of the methods' examples.
macro_rules! example {
    () => {
        "```
# use futures::executor::block_on;
# use std::convert::Infallible;
# use sub_lib::{Middler, Next, layer, middleware, sig};
# use tower::{Layer, ServiceExt, service_fn};
#[layer]
async fn add<R>(n: u8, next: Next, amount: u8) -> R { next.call(n + amount).await }
"
    };
}

impl<Shape, List> Middleware<Shape, List> {
    /// These async layers as one `tower::Layer` over a service that cannot fail, as in axum. They
    /// take its request by value and return its response.
    ///
    #[doc = example!()]
    /// let layers = middleware!(async fn(u8) -> u8 = add(1), add(2)).into_tower();
    /// let service = layers.layer(service_fn(async |n: u8| Ok::<_, Infallible>(n)));
    /// assert_eq!(block_on(service.oneshot(0)), Ok(3));
    /// ```
    pub fn into_tower(self) -> TowerLayer<List, Plain> {
        TowerLayer::new(self.list)
    }

    /// The same over any service, for layers that return its `Result`.
    ///
    #[doc = example!()]
    /// let service = add(1).into_try_tower().layer(service_fn(async |n: u8| i8::try_from(n)));
    /// assert!(block_on(service.oneshot(127)).is_err());
    /// ```
    pub fn into_try_tower(self) -> TowerLayer<List, Fallible> {
        TowerLayer::new(self.list)
    }
}

impl<Request, R> Middler<Serves<Request, R>> {
    /// As [`Middleware::into_tower`]. The layers are linked once for each service that they wrap.
    ///
    /// # Errors
    ///
    /// If there are more layers than [`link`](Self::link) takes.
    ///
    #[doc = example!()]
    /// let mut middler = Middler::<sig!(async fn(u8) -> u8)>::new();
    /// middler.register(add(1));
    /// let service = middler.into_tower()?.layer(service_fn(async |n: u8| Ok::<_, Infallible>(n)));
    /// assert_eq!(block_on(service.oneshot(0)), Ok(1));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn into_tower(self) -> Result<TowerLayer<Self, Plain>, Error> {
        self.check_depth().map(|()| TowerLayer::new(self))
    }

    /// As [`Middleware::into_try_tower`].
    ///
    /// # Errors
    ///
    /// If there are more layers than [`link`](Self::link) takes.
    ///
    #[doc = example!()]
    /// let mut middler = Middler::<sig!(async fn(u8) -> Result<u8, u8>)>::new();
    /// middler.register(add(1));
    /// let service = middler.into_try_tower()?.layer(service_fn(async |n: u8| Err::<u8, _>(n)));
    /// assert_eq!(block_on(service.oneshot(0)), Err(1));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn into_try_tower(self) -> Result<TowerLayer<Self, Fallible>, Error> {
        self.check_depth().map(|()| TowerLayer::new(self))
    }
}

impl<Layers, Answers> TowerLayer<Layers, Answers> {
    fn new(layers: Layers) -> Self {
        Self { layers: Arc::new(layers), answers: PhantomData }
    }
}

impl<List: Holds, S, Answers> Layer<S> for TowerLayer<List, Answers> {
    type Service = TowerService<List, S, Answers>;

    fn layer(&self, inner: S) -> Self::Service {
        TowerService { code: Arc::clone(&self.layers), inner, answers: PhantomData }
    }
}

impl<Request: Send + 'static, R: 'static, S, Answers> Layer<S>
    for TowerLayer<Middler<Serves<Request, R>>, Answers>
where
    S: Service<Request, Future: Send> + Clone + Send + Sync + 'static,
    R: Outcome<S::Response, S::Error>,
{
    type Service = TowerService<LinkedMiddler<S, Request, R>, S, Answers>;

    fn layer(&self, inner: S) -> Self::Service {
        let (reservations, about) =
            (Arc::new(Reservations::new(inner.clone())), About::at_caller());
        let shared = Arc::clone(&reservations);
        let endpoint = serving(about.clone(), move |request| {
            let answer = Arc::clone(&shared).call(request);
            Box::pin(async move { R::from_result(answer.await) })
        });
        let head = self.layers.link_checked(endpoint, &about);
        TowerService {
            code: Arc::new(LinkedMiddler { head, reservations }),
            inner,
            answers: PhantomData,
        }
    }
}

#[derive(Debug)]
pub struct LinkedMiddler<S, Request: 'static, R: 'static> {
    head: Sub<Serves<Request, R>>,
    reservations: Arc<Reservations<S>>,
}

/// Layers that answer a request with the help of a service that is ready.
#[diagnostic::on_unimplemented(
    message = "these layers do not take the service's `{Request}` and return `{R}`",
    note = "each is an `async fn` that takes the request by value, with settings that are `Send + Sync + 'static`",
    note = "each returns `{R}` itself; in axum, turn an error into a response with `.into_response()`"
)]
pub trait Serve<S, Request, R> {
    fn serve(self: Arc<Self>, ready: S, request: Request) -> impl Future<Output = R> + Send;
}

#[diagnostic::do_not_recommend]
impl<List: Holds + Send + Sync, S: Send, Request: Send, R> Serve<S, Request, R> for List
where
    Linked<Arc<List>, Reserved<S>>: AsyncHandler<(Request,), R>,
{
    #[inline]
    async fn serve(self: Arc<Self>, ready: S, request: Request) -> R {
        Linked::new(self, Reserved::new(ready)).handle((request,)).await
    }
}

#[diagnostic::do_not_recommend]
impl<S: Send + Sync, Request: Send, R> Serve<S, Request, R> for LinkedMiddler<S, Request, R> {
    async fn serve(self: Arc<Self>, ready: S, request: Request) -> R {
        self.reservations.with(ready, async { (self.head)(request).await }).await
    }
}

impl<Code, S, Request, Answers> Service<Request> for TowerService<Code, S, Answers>
where
    S: Service<Request> + Clone + Send + 'static,
    Request: Send + 'static,
    Answers: Mode<S::Response, S::Error>,
    Code: Serve<S, Request, Answers::Answer> + Send + Sync + 'static,
{
    type Response = S::Response;
    type Error = S::Error;
    type Future = BoxFuture<'static, Result<S::Response, S::Error>>;

    #[inline]
    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        // A clone is not ready, so it stays, and the service that was polled goes with the request.
        let unready = self.inner.clone();
        let (code, ready) = (Arc::clone(&self.code), std::mem::replace(&mut self.inner, unready));
        Box::pin(async move { code.serve(ready, request).await.into_result() })
    }
}

impl<Layers, Answers> Clone for TowerLayer<Layers, Answers> {
    fn clone(&self) -> Self {
        Self { layers: Arc::clone(&self.layers), answers: PhantomData }
    }
}

impl<Code, S: Clone, Answers> Clone for TowerService<Code, S, Answers> {
    fn clone(&self) -> Self {
        Self { code: Arc::clone(&self.code), inner: self.inner.clone(), answers: PhantomData }
    }
}

impl<Layers, Answers> fmt::Debug for TowerLayer<Layers, Answers> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TowerLayer").finish_non_exhaustive()
    }
}

impl<Code, S: fmt::Debug, Answers> fmt::Debug for TowerService<Code, S, Answers> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TowerService").field("inner", &self.inner).finish_non_exhaustive()
    }
}
