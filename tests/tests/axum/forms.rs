//! What an axum layer can do that a `from_fn` function cannot, and where its service can go.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::{FromRequestParts, Request, State};
use axum::http::Method;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use sub_lib::{AsyncHandler, Middler, Next, OwnedNext, layer, middleware, sig};
use sub_lib_tests::deep_axum::stamp;
use tower::util::BoxCloneSyncService;
use tower::{Layer, ServiceExt, service_fn};
use tower_http::trace::TraceLayer;

fn hello() -> Router {
    Router::new().route("/", get(async || "hello"))
}

fn request() -> Request {
    Request::new(Body::empty())
}

async fn text(Ok(response): Result<Response, Infallible>) -> String {
    String::from_utf8(to_bytes(response.into_body(), 999).await.unwrap().into()).unwrap()
}

#[layer(axum)]
async fn prefix(
    State(greeting): State<&'static str>,
    request: Request,
    next: Next,
    state: &str,
    mut r#type: String,
    calls: &AtomicUsize,
    join: impl Fn(&[String]) -> String + Clone,
) -> String {
    calls.fetch_add(1, SeqCst);
    r#type.push('!');
    join(&[greeting.into(), state.into(), r#type, text(Ok(next.run(request).await)).await])
}

#[tokio::test]
async fn settings_follow_the_state() {
    let calls = Arc::new(AtomicUsize::new(0));
    let layer = prefix("a", "b", "c".into(), Arc::clone(&calls), |parts| parts.join(" "));
    let app = hello().layer(layer.into_axum());
    for _ in 0..2 {
        assert_eq!(text(app.clone().oneshot(request()).await).await, "a b c! hello");
    }
    assert_eq!(calls.load(SeqCst), 2);
}

#[tokio::test]
async fn a_layer_may_be_generic() {
    #[layer(axum)]
    async fn show<T: ToString>(State(value): State<T>, _: Request, _: Next) -> String {
        value.to_string()
    }
    #[layer(axum)]
    async fn require<E, const N: u8>(_: E, _: Request, _: Next) -> String
    where
        E: FromRequestParts<()>,
    {
        N.to_string()
    }
    let app = hello().layer(show::<u8, _>(7).into_axum());
    assert_eq!(text(app.oneshot(request()).await).await, "7");
    let app = hello().layer(require::<Method, 8>().into_axum());
    assert_eq!(text(app.oneshot(request()).await).await, "8");
}

#[tokio::test]
async fn a_helper_takes_next_and_any_endpoint_will_do() {
    async fn helper(request: Request, next: impl AsyncHandler<(Request,), Response>) -> String {
        text(Ok(next.handle((request,)).await)).await.to_uppercase()
    }
    #[layer(axum)]
    async fn shout(request: Request, next: Next) -> String {
        helper(request, next).await
    }
    let stack =
        middleware!(async fn(Request) -> Response = shout => async |_| "hi".into_response());
    assert_eq!(text(Ok(stack.call(request()).await)).await, "HI");
}

#[layer(axum)]
async fn detach(method: Method, request: Request, next: OwnedNext) -> impl IntoResponse {
    ([("x-method", method.to_string())], tokio::spawn(next.run(request)).await.unwrap())
}

#[tokio::test]
async fn the_service_can_be_awaited_in_a_spawned_task_whatever_lifetimes_it_holds() {
    #[layer]
    async fn any_request<T, R>(request: T, next: Next, _key: &str) -> R {
        next.call(request).await
    }
    let inner =
        BoxCloneSyncService::new(service_fn(async |_: Request| Ok::<_, Infallible>("hello")));
    macro_rules! spawned {
        ($layer:expr, $inner:expr) => {{
            let service = $layer.layer($inner);
            text(tokio::spawn(async move { service.oneshot(request()).await }).await.unwrap()).await
        }};
    }
    let greet = || prefix("a", "b", String::new(), Arc::new(AtomicUsize::new(0)), <[_]>::concat);
    assert_eq!(spawned!(greet().into_axum(), inner.clone()), "ab!hello");
    assert_eq!(spawned!(any_request("key").into_axum(), inner.clone()), "hello");
    let layers =
        middleware!(async fn(Request) -> Response = detach, Some(any_request("key")), greet());
    assert_eq!(
        spawned!(layers.clone().into_axum(), TraceLayer::new_for_http().layer(hello())),
        "ab!hello"
    );
    let mut middler = Middler::<sig!(async fn(Request) -> Response)>::new();
    middler.register(layers);
    assert_eq!(spawned!(middler.into_axum().unwrap(), inner), "ab!hello");
}

#[tokio::test]
async fn thirty_two_optional_layers_of_another_crate_leave_room_for_more_frames() {
    macro_rules! stamps {
        ($($index:literal)*) => {
            middleware!(async fn(Request) -> Response = $(($index % 3 != 0).then(|| stamp(Method::GET)),)*)
        };
    }
    let layers = stamps!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
    let app = hello().layer(layers.into_axum());
    let response = tokio::spawn(app.oneshot(request())).await.unwrap().unwrap();
    let stamps = response.headers().get_all("x-stamp").iter();
    let stamps: Vec<u8> = stamps.map(|stamp| stamp.to_str().unwrap().parse().unwrap()).collect();
    assert_eq!(stamps, (0..32).rev().filter(|index| index % 3 != 0).collect::<Vec<_>>());
}
