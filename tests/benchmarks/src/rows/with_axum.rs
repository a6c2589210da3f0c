//! A request through eight axum layers, beside the same functions under `from_fn`.

use std::cell::RefCell;
use std::hint::black_box;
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

/// The same text, as functions for axum and as layers. `OWN` makes eight different functions of each.
macro_rules! functions {
    ($(#[$attr:meta])?) => {
        use super::*;

        $(#[$attr])?
        pub async fn pass<const OWN: u8>(request: Request, next: Next) -> Response {
            black_box(OWN);
            next.run(request).await
        }

        $(#[$attr])?
        pub async fn allow<const OWN: u8>(State(allowed): State<Arc<Method>>, method: Method, request: Request, next: Next)
            -> Result<Response, StatusCode>
        {
            black_box(OWN);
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

/// Eight layers in one `middleware!`. In `$layer`, the constant `$own` is each one's number.
macro_rules! fused {
    ($own:ident => $layer:expr) => {
        fused!($own => $layer; 1 2 3 4 5 6 7 8)
    };
    ($own:ident => $layer:expr; $($number:literal)*) => {
        routes().layer(middleware!(async fn(Request) -> Response = $({ const $own: u8 = $number; $layer }),*).into_axum())
    };
}

/// The same in one `ServiceBuilder`.
macro_rules! built {
    ($own:ident => $layer:expr) => {
        built!($own => $layer; 1 2 3 4 5 6 7 8)
    };
    ($own:ident => $layer:expr; $($number:literal)*) => {
        routes().layer(ServiceBuilder::new()$(.layer({ const $own: u8 = $number; $layer }))*)
    };
}

pub fn rows() -> Vec<Row> {
    let state = || Arc::new(Method::GET);
    let passing =
        || requesting("8 axum layers that pass the request on", fused!(N => ours::pass::<N>()));
    vec![
        Row::new(passing(), requesting(FROM_FN, built!(N => from_fn(theirs::pass::<N>))), 0.4),
        Row::new(
            requesting(
                "8 axum layers with `State` and an extractor",
                fused!(N => ours::allow::<N, _>(state())),
            ),
            requesting(FROM_FN, built!(N => from_fn_with_state(state(), theirs::allow::<N>))),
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
