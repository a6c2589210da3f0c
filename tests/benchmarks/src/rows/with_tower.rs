//! Eight async layers, beside tower's and axum's own.

use std::cell::RefCell;
use std::convert::Infallible;

use axum::body::Body;
use axum::extract::Request;
use axum::http::StatusCode;
use axum::response::Response;
use axum::routing::get;
use axum::{Router, middleware::from_fn};
use sub_lib::{Middler, Next, layer, middleware, sig};
use tower::util::BoxCloneService;
use tower::{Service, ServiceExt, service_fn};

use crate::work::{finish, step};
use crate::{Row, Way};

pub fn rows() -> Vec<Row> {
    vec![
        Row::new(stack(), static_tower(), 0.5),
        Row::new(middler(), boxed_tower(), 0.9),
        Row::new(axum_with_layers(), axum_with_from_fn(), 0.22),
        Row::new(axum_with_layers(), axum_with_no_op(), None),
    ]
}

#[layer]
async fn around(n: u64, next: Next, key: u64) -> u64 {
    next.call(step(n, key)).await ^ key
}

async fn endpoint(n: u64) -> u64 {
    n
}

fn stack() -> Way {
    let stack = middleware!(async fn(u64) -> u64 =
        around(1), around(2), around(3), around(4), around(5), around(6), around(7), around(8) => endpoint);
    Way::new("async `middleware!`", move |n| finish(stack.call(n)))
}

fn middler() -> Way {
    let mut middler = Middler::<sig!(async fn(u64) -> u64)>::new();
    for key in 1..=8 {
        middler.register(around(key));
    }
    let head = middler.link(endpoint).unwrap();
    Way::new("async `Middler`", move |n| finish(head(n)))
}

trait Numbers:
    Service<u64, Response = u64, Error = Infallible, Future: Send> + Clone + Send + 'static
{
}
impl<S: Service<u64, Response = u64, Error = Infallible, Future: Send> + Clone + Send + 'static>
    Numbers for S
{
}

fn tower_endpoint() -> impl Numbers {
    service_fn(async |n| Ok(endpoint(n).await))
}

/// From tower's own combinators, which neither box nor clone the inner service.
fn tower_around(inner: impl Numbers, key: u64) -> impl Numbers {
    inner.map_request(move |n| step(n, key)).map_response(move |n| n ^ key)
}

fn serving(way: &'static str, service: impl Numbers) -> Way {
    let service = RefCell::new(service);
    Way::new(way, move |n| {
        let mut service = service.borrow_mut();
        let Ok(n) = finish(async { service.ready().await?.call(n).await });
        n
    })
}

fn static_tower() -> Way {
    let inner =
        tower_around(tower_around(tower_around(tower_around(tower_endpoint(), 8), 7), 6), 5);
    serving(
        "tower, static",
        tower_around(tower_around(tower_around(tower_around(inner, 4), 3), 2), 1),
    )
}

fn boxed_tower() -> Way {
    let wrap = |inner, key| BoxCloneService::new(tower_around(inner, key));
    serving(
        "tower, a `BoxCloneService` a layer",
        (1..=8).rev().fold(BoxCloneService::new(tower_endpoint()), wrap),
    )
}

/// A step on the status code, which needs no allocation.
fn stamped(mut response: Response, key: u64) -> Response {
    let code = 200 + step(response.status().as_u16().into(), key) % 100;
    *response.status_mut() = StatusCode::from_u16(code as u16).unwrap();
    response
}

#[layer]
async fn stamp(request: Request, next: Next, key: u64) -> Response {
    stamped(next.call(request).await, key)
}

fn routes() -> Router {
    Router::new().route("/", get(async || "hello"))
}

fn requesting(way: &'static str, router: Router) -> Way {
    let router = RefCell::new(router.with_state::<()>(()));
    Way::new(way, move |_| {
        let Ok(response) = finish(router.borrow_mut().call(Request::new(Body::empty())));
        response.status().as_u16().into()
    })
}

fn axum_with_layers() -> Way {
    let layers = middleware!(async fn(Request) -> Response =
        stamp(1), stamp(2), stamp(3), stamp(4), stamp(5), stamp(6), stamp(7), stamp(8));
    requesting("an axum request, `into_tower`", routes().layer(layers.into_tower()))
}

fn axum_with_from_fn() -> Way {
    let wrap = |router: Router, key| {
        router.layer(from_fn(move |request, next: axum::middleware::Next| async move {
            stamped(next.run(request).await, key)
        }))
    };
    requesting("8 `from_fn` layers", (1..=8).rev().fold(routes(), wrap))
}

/// The floor: the handler does the layers' work.
fn axum_with_no_op() -> Way {
    let handler =
        async || (1..=8).rev().fold(axum::response::IntoResponse::into_response("hello"), stamped);
    requesting(
        "one no-op tower layer",
        Router::new().route("/", get(handler)).layer(tower::layer::util::Identity::new()),
    )
}
