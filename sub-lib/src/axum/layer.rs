//! Layers as a layer of an axum router.

use std::convert::Infallible;
use std::fmt;

use axum_core::extract::Request;
use axum_core::response::{IntoResponse, Response};
use tower_layer::Layer;
use tower_service::Service;

use super::responding::Responding;
use crate::error::Error;
use crate::middleware::{Link, Middler, Middleware, NamedRequest};
use crate::tower::{GivesResponse, MakesService, Serve, Serves, TowerLayer, TowerService};

/// Layers of `async fn(Request) -> Response` as one `tower::Layer` for axum: what
/// [`Middleware::into_axum`] and [`Middler::into_axum`] give.
///
/// Like `from_fn`, it wraps any service that cannot fail and whose response is `IntoResponse`.
///
/// ```
/// use axum::{Router, extract::Request, http::Method, middleware::Next, response::Response};
/// use sub_lib::layer;
/// use tower::ServiceBuilder;
/// use tower_http::trace::TraceLayer;
///
/// #[layer(axum)]
/// async fn log(method: Method, request: Request, next: Next) -> Response {
///     println!("{method}");
///     next.run(request).await
/// }
///
/// let layers = ServiceBuilder::new().layer(log().into_axum()).layer(TraceLayer::new_for_http());
/// let app: Router = Router::new().layer(layers);
/// ```
#[must_use = "a layer does nothing until it wraps a service"]
pub struct AxumLayer<Layers>(TowerLayer<Layers, GivesResponse>);

/// The hidden start of the methods' examples.
macro_rules! example {
    () => {
        "```
# use axum::{Router, extract::Request, response::Response};
# use sub_lib::{Middler, Next, layer, middleware, sig};
# #[layer(axum)]
# async fn log(request: Request, next: Next) -> Response { next.run(request).await }"
    };
}

impl<Shape, List> Middleware<Shape, List> {
    /// These layers of `async fn(Request) -> Response` as one layer for an axum router.
    ///
    #[doc = example!()]
    /// let layers = middleware!(async fn(Request) -> Response = log(), log());
    /// let app: Router = Router::new().layer(layers.into_axum());
    /// ```
    pub fn into_axum(self) -> AxumLayer<List> {
        AxumLayer(self.into_tower())
    }
}

impl Middler<Serves<Request, Response>> {
    /// As [`Middleware::into_axum`]. The layers are linked once for each route.
    ///
    /// # Errors
    ///
    /// If there are more layers than [`link`](Self::link) takes.
    ///
    #[doc = example!()]
    /// let mut middler = Middler::<sig!(async fn(Request) -> Response)>::new();
    /// middler.register(log());
    /// let app: Router = Router::new().layer(middler.into_axum()?);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn into_axum(self) -> Result<AxumLayer<Self>, Error> {
        self.into_tower().map(AxumLayer)
    }
}

type AxumService<S> = TowerService<NamedRequest<Request>, Responding<S>, GivesResponse>;

impl<First, Rest, S> Layer<S> for AxumLayer<Link<First, Rest>>
where
    S: Service<Request, Response: IntoResponse, Error = Infallible> + Clone + Send + Sync + 'static,
    Link<First, Rest>: Serve<Responding<S>, Request, Response> + 'static,
{
    type Service = AxumService<S>;

    fn layer(&self, inner: S) -> AxumService<S> {
        // The request's type is known here even if every layer is generic over it.
        NamedRequest::<Request>::make(&self.0.layers, Responding::new(inner))
    }
}

impl<S> Layer<S> for AxumLayer<Middler<Serves<Request, Response>>>
where
    S: Service<Request, Response: IntoResponse, Error = Infallible, Future: Send>,
    S: Clone + Send + Sync + 'static,
{
    type Service = AxumService<S>;

    fn layer(&self, inner: S) -> AxumService<S> {
        self.0.layer(Responding::new(inner))
    }
}

impl<Layers> Clone for AxumLayer<Layers> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<Layers> fmt::Debug for AxumLayer<Layers> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AxumLayer").finish_non_exhaustive()
    }
}
