//! Eight async layers, beside tower's own.

use std::cell::RefCell;
use std::convert::Infallible;

use sub_lib::{Middler, Next, layer, middleware, sig};
use tower::util::BoxCloneService;
use tower::{Service, ServiceExt, service_fn};

use crate::work::{finish, step};
use crate::{Row, Way};

pub fn rows() -> Vec<Row> {
    vec![Row::new(stack(), static_tower(), 0.5), Row::new(middler(), boxed_tower(), 0.9)]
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
