//! The same function gives the same responses under `from_fn` and in each of our three forms.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::Arc;

use axum::body::{Body, Bytes, to_bytes};
use axum::extract::rejection::QueryRejection;
use axum::extract::{
    DefaultBodyLimit, FromRef, FromRequest, FromRequestParts, MatchedPath, OriginalUri, Path,
    Query, Request, State,
};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, Uri, Version};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::any;
use axum::{Extension, Json, Router};
use futures::{StreamExt, stream};
use sub_lib::{Middler, layer, middleware, sig};
use tower::{ServiceBuilder, ServiceExt};
use tower_http::compression::CompressionLayer;
use tower_http::set_header::SetResponseHeaderLayer;
use tower_http::trace::TraceLayer;

#[derive(Clone)]
struct App {
    key: Key,
    name: &'static str,
}

#[derive(Clone)]
struct Key(Arc<str>);

impl FromRef<App> for Key {
    fn from_ref(app: &App) -> Self {
        app.key.clone()
    }
}

fn app() -> App {
    App { key: Key("sesame".into()), name: "shop" }
}

/// Needs the state, and takes its header out of the request.
struct Member;

impl<S: Sync> FromRequestParts<S> for Member
where
    Key: FromRef<S>,
{
    type Rejection = (StatusCode, &'static str);

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Self::Rejection> {
        tokio::task::yield_now().await;
        match parts.headers.remove("x-key") {
            Some(key) if key == *Key::from_ref(state).0 => Ok(Self),
            _ => Err((StatusCode::FORBIDDEN, "members only")),
        }
    }
}

/// Takes the whole request, and refuses one that is not a `POST`.
struct Posted(Request);

impl<S: Sync> FromRequest<S> for Posted {
    type Rejection = Redirect;

    async fn from_request(request: Request, _: &S) -> Result<Self, Redirect> {
        if request.method() == Method::POST {
            Ok(Self(request))
        } else {
            Err(Redirect::to("/form"))
        }
    }
}

#[derive(Clone)]
struct Note(String);

#[derive(serde::Deserialize)]
struct Paging {
    page: u8,
}

async fn echo(note: Option<Extension<Note>>, headers: HeaderMap, body: String) -> String {
    let note = note.map(|Extension(Note(note))| note);
    format!("a text that is long enough to be compressed: {note:?} {headers:?} {body}")
}

fn chunks(texts: &'static [&'static str]) -> Body {
    Body::from_stream(stream::iter(texts).map(|text| Ok::<_, Infallible>(*text)))
}

fn routes() -> Router {
    Router::new()
        .route("/", any(echo))
        .route("/items/{id}", any(echo))
        .route("/stream", any(async || chunks(&["one ", "two ", "three"])))
}

fn requests() -> Vec<Request> {
    let mut requests = Vec::new();
    for uri in
        ["/", "/?page=2", "/?page=x", "/items/7", "/items/x", "/stream", "/in/items/7", "/no"]
    {
        for (method, key) in [("GET", "guess"), ("HEAD", "sesame"), ("POST", "sesame")] {
            for body in
                [Body::empty(), chunks(&["[1,", "2]"]), vec![0xff].into(), "1".repeat(99).into()]
            {
                let request = Request::builder().method(method).uri(uri).header("x-key", key);
                let request = request.header("content-type", "application/json");
                requests.push(request.header("accept-encoding", "gzip").body(body).unwrap());
            }
        }
    }
    requests
}

async fn answers(router: Router) -> Vec<(StatusCode, HeaderMap, Bytes)> {
    let router = router.layer(DefaultBodyLimit::max(50));
    let mut answers = Vec::new();
    for request in requests() {
        let (head, body) = router.clone().oneshot(request).await.unwrap().into_parts();
        answers.push((head.status, head.headers, to_bytes(body, usize::MAX).await.unwrap()));
    }
    answers
}

/// The answers with `$layer` in each place where a router can take it.
macro_rules! everywhere {
    ($layer:expr) => {{
        let layer = $layer;
        let mark = SetResponseHeaderLayer::appending(
            HeaderName::from_static("x-seen"),
            HeaderValue::from(0),
        );
        let between = ServiceBuilder::new()
            .layer(TraceLayer::new_for_http())
            .layer(mark)
            .layer(layer.clone())
            .layer(CompressionLayer::new());
        [
            answers(routes().layer(layer.clone())).await,
            answers(routes().route_layer(layer.clone())).await,
            answers(routes().nest("/in", routes().layer(layer.clone())).layer(layer)).await,
            answers(routes().layer(between)).await,
        ]
    }};
}

/// One test for each function. Before it stand its attribute's further options, the arguments of its
/// layer, and the statuses that it must cause, which show that both sides do something.
macro_rules! same_as_from_fn {
    ($([$($option:ident)?] ($($state:expr)?) $statuses:tt $(#[$attr:meta])* async fn $name:ident $params:tt -> $result:ty $body:block)*) => {$(
        #[tokio::test]
        async fn $name() {
            let expected = {
                $(#[$attr])*
                async fn $name $params -> $result $body
                everywhere!(from_fn_with_state(app(), $name))
            };
            for status in $statuses {
                assert!(expected[0].iter().any(|answer| answer.0 == status), "no {status}");
            }

            #[layer(axum, $($option)?)]
            $(#[$attr])*
            async fn $name $params -> $result $body

            assert_eq!(everywhere!($name($($state)?).into_axum()), expected);
            let fused = middleware!(async fn(Request) -> Response = pass, $name($($state)?), pass);
            assert_eq!(everywhere!(fused.into_axum()), expected);
            let mut middler = Middler::<sig!(async fn(Request) -> Response)>::new();
            middler.register(pass).register($name($($state)?));
            assert_eq!(everywhere!(middler.into_axum().unwrap()), expected);
        }
    )*};
}

#[layer]
async fn pass(request: Request, next: sub_lib::Next) -> Response {
    next.call(request).await
}

same_as_from_fn! {
    [] () [200, 404]
    #[tracing::instrument(skip_all, fields(uri = %request.uri()))]
    async fn only_the_request(mut request: axum::http::Request<Body>, next: axum::middleware::Next) -> Response {
        request.extensions_mut().insert(Note("seen".into()));
        let mut response = next.run(request).await;
        response.headers_mut().append("x-seen", 1.into());
        response
    }

    [] (app()) [200, 401]
    async fn state_and_a_result(State(app): State<App>, headers: HeaderMap, request: Request, next: Next)
        -> Result<impl IntoResponse, StatusCode>
    {
        headers.get("x-key").filter(|key| **key == *app.key.0).ok_or(StatusCode::UNAUTHORIZED)?;
        Ok(([("server", app.name)], next.run(request).await))
    }

    [] (app()) [200, 400, 403]
    async fn parts_of_the_state_and_rejections_in_order(
        State(Key(key)): State<Key>, _: Member, Query(paging): Query<Paging>, request: Request, next: Next,
    ) -> impl IntoResponse {
        ([("x-page", format!("{key} {}", paging.page))], next.run(request).await)
    }

    [state] (app()) [200, 403, 303]
    async fn custom_extractors(member: Option<Extension<Note>>, _: Member, Posted(request): Posted, next: Next) -> Response {
        assert!(member.is_none());
        next.clone().run(request).await
    }

    [] () [200, 400, 500]
    async fn the_route(Path(id): Path<u8>, matched: MatchedPath, original: OriginalUri, request: Request, next: Next)
        -> ([(&'static str, String); 1], Response)
    {
        ([("x-route", format!("{id} {} {}", matched.as_str(), original.0))], next.run(request).await)
    }

    [] () [200, 400, 413]
    async fn the_body_as_the_last_extractor(uri: Uri, Json(numbers): Json<Vec<u8>>, next: Next) -> Response {
        next.run(Request::post(uri).body(format!("{numbers:?}").into()).unwrap()).await
    }

    [] () [200, 418]
    async fn a_rejection_as_a_value(paging: Result<Query<Paging>, QueryRejection>, request: Request, next: Next)
        -> axum::response::Result<Response>
    {
        paging.map_err(|rejection| (StatusCode::IM_A_TEAPOT, rejection.body_text()))?;
        Ok(next.run(request).await)
    }

    [] () [200]
    async fn streaming_bodies(request: Request, next: Next) -> Response {
        let shout = |body: Body| {
            Body::from_stream(body.into_data_stream().map(|chunk| chunk.map(|chunk| chunk.to_ascii_uppercase())))
        };
        next.run(request.map(shout)).await.map(shout)
    }

    [] () [200, 400, 413]
    async fn never_calling_next(text: String, _next: Next) -> Json<usize> {
        Json(text.len())
    }

    [] () [200]
    #[allow(clippy::too_many_arguments)]
    async fn sixteen_extractors(
        method: Method, uri: Uri, version: Version, _: HeaderMap, _: Parts, _: (Method, Uri), _: (), _: Method,
        _: Method, _: Method, _: Method, _: Method, _: Method, _: Method,
        Query(query): Query<HashMap<String, String>>, request: Request, next: Next,
    ) -> impl IntoResponse {
        ([("x-line", format!("{method} {uri} {version:?} {query:?}"))], next.run(request).await)
    }
}
