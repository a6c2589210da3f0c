//! The allocations that layers add to a request.

use axum::Router;
use axum::body::Body;
use axum::extract::{Request, State};
use axum::http::{Method, StatusCode};
use axum::response::Response;
use axum::routing::get;
use futures::executor::block_on;
use sub_lib::{Next, OwnedNext, layer, middleware};
use tower::Service;
use tower::util::MapRequestLayer;

#[layer(axum)]
async fn only(
    State(allowed): State<Method>,
    request: Request,
    next: Next,
) -> Result<Response, StatusCode> {
    if request.method() == allowed {
        Ok(next.run(request).await)
    } else {
        Err(StatusCode::FORBIDDEN)
    }
}

#[layer(axum)]
async fn owning(request: Request, next: OwnedNext) -> Response {
    next.run(request).await
}

fn app() -> Router {
    Router::new().route("/", get(async || "hello"))
}

/// The allocations of one request, beyond those under a tower layer that does nothing.
fn added(layered: Router) -> u64 {
    let count = |app: Router| {
        let mut app = app.with_state(());
        let mut send =
            || assert_eq!(block_on(app.call(Request::new(Body::empty()))).unwrap().status(), 200);
        send();
        allocation_counter::measure(send).count_total
    };
    count(layered) - count(app().layer(MapRequestLayer::new(|request: Request| request)))
}

#[test]
fn four_layers_add_one_allocation_and_eight_add_two() {
    let get = || only(Method::GET);
    let four = middleware!(async fn(Request) -> Response = get, get, Some(get), get);
    let eight = middleware!(async fn(Request) -> Response = four.clone(), four.clone());
    assert_eq!(added(app().layer(four.into_axum())), 1);
    assert_eq!(added(app().layer(eight.into_axum())), 2);
}

#[test]
fn an_owned_next_adds_one_allocation_while_its_layer_is_on() {
    for (is_on, allocations) in [(true, 2), (false, 1)] {
        let layers =
            middleware!(async fn(Request) -> Response = is_on.then(owning), only(Method::GET));
        assert_eq!(added(app().layer(layers.into_axum())), allocations);
    }
}
