//! A small shop on axum: four layers under tower-http's `TraceLayer`, and a pipeline behind one route.
//!
//! `cargo run --example web -- [PORT]`, then:
//!
//! ```text
//! curl -i -X POST -H 'Authorization: Bearer sesame' http://127.0.0.1:3000/orders/tea/2
//! ```
//!
//! It logs to standard error. With `NO_TIMING` set, it leaves out the header `x-elapsed-us`.

use std::collections::HashMap;
use std::net::Ipv4Addr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use axum::Router;
use axum::extract::{Path, Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use sub_lib::{Flow, Next, OwnedNext, layer, middleware, pipeline};
use tokio::net::TcpListener;
use tokio::sync::Mutex;
use tower_http::trace::TraceLayer;
use tracing_subscriber::filter::LevelFilter;

/// Numbers each request, for the handlers and for the client.
#[layer(axum)]
async fn request_id(mut request: Request, next: Next, issued: &AtomicU64) -> impl IntoResponse {
    let id = HeaderValue::from(issued.fetch_add(1, Ordering::Relaxed) + 1);
    request.headers_mut().insert("x-request-id", id.clone());
    ([("x-request-id", id)], next.run(request).await)
}

/// Tells the client how long the inner layers and the handler took.
#[layer(axum)]
async fn timing(request: Request, next: Next) -> impl IntoResponse {
    let start = Instant::now();
    let response = next.run(request).await;
    ([("x-elapsed-us", start.elapsed().as_micros().to_string())], response)
}

/// Refuses a request that lacks the token. A real service compares secrets in constant time.
#[layer(axum)]
async fn auth(
    State(token): State<&'static str>,
    headers: HeaderMap,
    request: Request,
    next: Next,
) -> Result<Response, impl IntoResponse> {
    let given = headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok());
    if given.and_then(|value| value.strip_prefix("Bearer ")) != Some(token) {
        let challenge = [(header::WWW_AUTHENTICATE, "Bearer")];
        return Err((StatusCode::UNAUTHORIZED, challenge, "a valid token is needed\n"));
    }
    Ok(next.run(request).await)
}

/// Finishes an order even if its client leaves.
#[layer(axum)]
async fn detach(request: Request, next: OwnedNext) -> Result<Response, StatusCode> {
    tokio::spawn(next.run(request)).await.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)
}

type Stock = Arc<Mutex<HashMap<&'static str, u32>>>;
type Refusal = (StatusCode, String);

struct Order {
    item: String,
    count: u32,
    stock: Stock,
}

fn validate(order: &mut Order) -> Result<(), Refusal> {
    match order.count {
        0 => Err((StatusCode::UNPROCESSABLE_ENTITY, "order at least one\n".into())),
        _ => Ok(()),
    }
}

async fn reserve(Order { item, count, stock }: &mut Order) -> Result<(), Refusal> {
    let mut stock = stock.lock().await;
    let left =
        stock.get_mut(item.as_str()).ok_or((StatusCode::NOT_FOUND, "no such item\n".into()))?;
    *left =
        left.checked_sub(*count).ok_or((StatusCode::CONFLICT, format!("only {left} left\n")))?;
    Ok(())
}

fn confirm(order: &mut Order) -> Flow<String> {
    Flow::Success(format!("{} x {} reserved\n", order.count, order.item))
}

pipeline! {
    async fn checkout(order: &mut Order) -> Result<Option<String>, Refusal> = validate, reserve, confirm;
}

async fn order(
    State(stock): State<Stock>,
    Path((item, count)): Path<(String, u32)>,
) -> Result<String, Refusal> {
    Ok(checkout(&mut Order { item, count, stock }).await?.unwrap_or_default())
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port = std::env::args().nth(1).map_or(Ok(3000), |port| port.parse());
    let port = port.map_err(|_| "the port is a number up to 65535; 0 takes a free one")?;

    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_max_level(LevelFilter::DEBUG)
        .init();

    let is_timed = std::env::var_os("NO_TIMING").is_none();
    let everywhere = middleware!(async fn(Request) -> Response = request_id(AtomicU64::new(0)), is_timed.then(timing));
    let for_orders = middleware!(async fn(Request) -> Response = auth("sesame"), detach());
    let app = Router::new()
        .route("/orders/{item}/{count}", post(order))
        .route_layer(for_orders.into_axum())
        .route("/", get(async || "tea and coffee\n"))
        .layer(everywhere.into_axum())
        .layer(TraceLayer::new_for_http())
        .with_state(Arc::new(Mutex::new(HashMap::from([("tea", 5), ("coffee", 2)]))));

    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app).await?)
}
