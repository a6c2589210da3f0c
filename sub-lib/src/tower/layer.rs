//! Layers as a `tower::Layer`.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use tower_layer::Layer;
use tower_service::Service;

use super::endpoint::{Serves, call_when_ready, serving};
use super::makers::{following, remembering};
use super::reservations::Desk;
use super::results::{AnswerMode, GivesResponse, GivesResult, LayersResult};
use super::service::{MakesService, Serve, TowerService};
use crate::error::Error;
use crate::middleware::{LayerList, Link, Linker, Middler, Middleware, NamedRequest};
use crate::sub::{About, Sub};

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
    pub(crate) layers: Arc<Layers>,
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
    pub fn into_tower(self) -> TowerLayer<List, GivesResponse> {
        TowerLayer::new(self.list)
    }

    /// The same over any service, for layers that return its `Result`.
    ///
    #[doc = example!()]
    /// let service = add(1).into_try_tower().layer(service_fn(async |n: u8| i8::try_from(n)));
    /// assert!(block_on(service.oneshot(127)).is_err());
    /// ```
    pub fn into_try_tower(self) -> TowerLayer<List, GivesResult> {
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
    pub fn into_tower(self) -> Result<TowerLayer<Self, GivesResponse>, Error> {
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
    pub fn into_try_tower(self) -> Result<TowerLayer<Self, GivesResult>, Error> {
        self.check_depth().map(|()| TowerLayer::new(self))
    }
}

impl<Layers, Answers> TowerLayer<Layers, Answers> {
    fn new(layers: Layers) -> Self {
        Self { layers: Arc::new(layers), answers: PhantomData }
    }
}

type RequestOf<List> = <List as LayerList>::Request;

impl<First, Rest, S, Answers> Layer<S> for TowerLayer<Link<First, Rest>, Answers>
where
    Link<First, Rest>: LayerList<Request: MakesService<Link<First, Rest>, S, Answers>>,
{
    type Service = TowerService<
        <RequestOf<Link<First, Rest>> as MakesService<Link<First, Rest>, S, Answers>>::Code,
        S,
        Answers,
    >;

    fn layer(&self, inner: S) -> Self::Service {
        RequestOf::<Link<First, Rest>>::make(&self.layers, inner)
    }
}

impl<Request: Send + 'static, R: 'static, S, Answers> Layer<S>
    for TowerLayer<Middler<Serves<Request, R>>, Answers>
where
    S: Service<Request, Future: Send> + Clone + Send + Sync + 'static,
    R: LayersResult<S::Response, S::Error>,
    Answers: AnswerMode<S::Response, S::Error, Answer = R> + 'static,
{
    type Service = TowerService<NamedRequest<Request>, S, Answers>;

    fn layer(&self, inner: S) -> Self::Service {
        let (desk, about) = (Arc::new(Desk::default()), About::at_caller());
        let shared = Arc::new((Arc::clone(&desk), inner.clone()));
        let endpoint = serving(about.clone(), move |request| {
            let (own, shared) = (shared.0.polled::<S>(), Arc::clone(&shared));
            Box::pin(async move {
                R::from_result(match own.and_then(|own| own.take()) {
                    Some(mut ready) => ready.call(request).await,
                    None => call_when_ready(shared.1.clone(), request).await,
                })
            })
        });
        let linker = Linker {
            about: &about,
            run_maker: &|next, make| following::<S, _, _>(&desk, next, make),
            share_next: &|next| remembering::<S, _, _>(&desk, next),
        };
        let head = self.layers.link_checked(endpoint, &linker);
        NamedRequest::<Request>::make(&Arc::new(LinkedMiddler { head, desk }), inner)
    }
}

/// A `Middler` that is linked to one service, with the desk that carries each request's ready
/// service to the endpoint.
struct LinkedMiddler<Request: 'static, R: 'static> {
    head: Sub<Serves<Request, R>>,
    desk: Arc<Desk>,
}

impl<S: Send + 'static, Request: Send, R> Serve<S, Request, R> for LinkedMiddler<Request, R> {
    async fn serve(self: Arc<Self>, ready: S, request: Request) -> R {
        self.desk.reserve(ready).follow(async { (self.head)(request).await }).await
    }
}

impl<Layers, Answers> Clone for TowerLayer<Layers, Answers> {
    fn clone(&self) -> Self {
        Self { layers: Arc::clone(&self.layers), answers: PhantomData }
    }
}

impl<Layers, Answers> fmt::Debug for TowerLayer<Layers, Answers> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TowerLayer").finish_non_exhaustive()
    }
}
