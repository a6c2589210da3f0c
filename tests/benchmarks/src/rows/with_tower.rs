//! Eight async layers, beside tower's own.

use std::cell::RefCell;
use std::convert::Infallible;
use std::hint::black_box;

use sub_lib::{Middler, Next, layer, middleware, sig};
use tower::util::BoxCloneService;
use tower::{Service, ServiceExt, service_fn};

use crate::work::{finish, step};
use crate::{Row, Way};

pub fn rows() -> Vec<Row> {
    vec![Row::new(stack(), static_tower(), 0.5), Row::new(middler(), boxed_tower(), 0.9)]
}

/// Eight different layers, as a real stack has.
#[layer]
async fn own<const OWN: u64>(n: u64, next: Next, key: u64) -> u64 {
    next.call(step(n, key)).await ^ OWN
}

async fn endpoint(n: u64) -> u64 {
    n
}

fn stack() -> Way {
    let stack = middleware!(async fn(u64) -> u64 =
        own::<1>(1), own::<2>(2), own::<3>(3), own::<4>(4), own::<5>(5), own::<6>(6), own::<7>(7), own::<8>(8) => endpoint);
    Way::new("async `middleware!`", move |n| finish(stack.call(n)))
}

fn middler() -> Way {
    let mut middler = Middler::<sig!(async fn(u64) -> u64)>::new();
    middler.register(own::<1>(1)).register(own::<2>(2)).register(own::<3>(3)).register(own::<4>(4));
    middler.register(own::<5>(5)).register(own::<6>(6)).register(own::<7>(7)).register(own::<8>(8));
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
fn wrap<const OWN: u64>(inner: impl Numbers) -> impl Numbers {
    let key = black_box(OWN);
    inner.map_request(move |n| step(n, key)).map_response(|n| n ^ OWN)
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
    let inner = wrap::<5>(wrap::<6>(wrap::<7>(wrap::<8>(tower_endpoint()))));
    serving("tower, static", wrap::<1>(wrap::<2>(wrap::<3>(wrap::<4>(inner)))))
}

fn boxed_tower() -> Way {
    type Boxed = BoxCloneService<u64, u64, Infallible>;
    fn boxed<const OWN: u64>(inner: Boxed) -> Boxed {
        Boxed::new(wrap::<OWN>(inner))
    }
    let inner = boxed::<5>(boxed::<6>(boxed::<7>(boxed::<8>(Boxed::new(tower_endpoint())))));
    serving(
        "tower, a `BoxCloneService` a layer",
        boxed::<1>(boxed::<2>(boxed::<3>(boxed::<4>(inner)))),
    )
}
