//! A request through eight axum layers, beside the same functions under `from_fn`.

use std::cell::RefCell;
use std::sync::Arc;

use axum::Router;
use axum::body::Body;
use axum::extract::{Request, State};
use axum::http::{Method, StatusCode};
use axum::middleware::{Next, from_fn, from_fn_with_state};
use axum::response::Response;
use axum::routing::get;
use sub_lib::{layer, middleware};
use tower::{Service, ServiceBuilder};

use crate::work::finish;
use crate::{Row, Way};

const FROM_FN: &str = "`from_fn`, in one `ServiceBuilder`";

/// The same text, as functions for axum and as layers.
macro_rules! functions {
    ($(#[$attr:meta])?) => {
        use super::*;

        $(#[$attr])?
        pub async fn pass(request: Request, next: Next) -> Response {
            next.run(request).await
        }

        $(#[$attr])?
        pub async fn allow(State(allowed): State<Arc<Method>>, method: Method, request: Request, next: Next)
            -> Result<Response, StatusCode>
        {
            if method == *allowed { Ok(next.run(request).await) } else { Err(StatusCode::FORBIDDEN) }
        }
    };
}

mod ours {
    functions!(#[layer(axum)]);
}

mod theirs {
    functions!();
}

macro_rules! fused {
    ($layer:expr) => {
        routes().layer(
            middleware!(async fn(Request) -> Response = $layer, $layer, $layer, $layer, $layer, $layer, $layer, $layer)
                .into_axum(),
        )
    };
}

macro_rules! built {
    ($layer:expr) => {{
        let half = || ServiceBuilder::new().layer($layer).layer($layer).layer($layer).layer($layer);
        routes().layer(half().layer(half()))
    }};
}

pub fn rows() -> Vec<Row> {
    let state = || Arc::new(Method::GET);
    let passing = || requesting("8 axum layers that pass the request on", fused!(ours::pass()));
    vec![
        Row::new(passing(), requesting(FROM_FN, built!(from_fn(theirs::pass))), 0.4),
        Row::new(
            requesting("8 axum layers with `State` and an extractor", fused!(ours::allow(state()))),
            requesting(FROM_FN, built!(from_fn_with_state(state(), theirs::allow))),
            0.65,
        ),
        Row::new(
            passing(),
            requesting(
                "one no-op tower layer",
                routes().layer(tower::layer::util::Identity::new()),
            ),
            None,
        ),
    ]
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
