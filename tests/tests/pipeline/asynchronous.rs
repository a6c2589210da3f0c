//! Async pipelines of both forms, on two executors.

use std::convert::Infallible;
use std::future::pending;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::task::{Context, Waker};

use futures::executor::block_on;
use sub_lib::on_success::{Return, Throw};
use sub_lib::{AsyncPipeline, Flow, Thrown, pipeline, sub};
use tokio::task::yield_now;

use crate::shop::*;

async fn slow_price(order: &mut Order) {
    yield_now().await;
    price(order);
}

async fn slow_charge(order: &mut Order) -> Result<Flow<Receipt>, Refused> {
    yield_now().await;
    charge(order)
}

async fn add(order: &mut Order, amount: u32) {
    yield_now().await;
    order.total += amount;
}

fn slow_checkout() -> AsyncPipeline<Order, Receipt, Refused> {
    pipeline! { async <Order, Receipt, Refused> validate, price: slow_price, gift, charge: slow_charge }
}

#[test]
fn async_and_plain_pipes_do_what_a_plain_pipeline_does() {
    let mut edited = slow_checkout();
    edited.set_order(checkout().order());
    for pipeline in [slow_checkout(), edited] {
        for items in [0, 1, 2, 50] {
            let (mut awaited, mut plain) = (order(items), order(items));
            assert_eq!(block_on(pipeline.call(&mut awaited)), checkout().call(&mut plain));
            assert_eq!(awaited, plain);
        }
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn every_kind_of_closure_runs_under_spawn() {
    let (fee, shared) = (String::from("fee"), Arc::new(1000));
    let closures = pipeline! { async <Order, Receipt, Refused>
        plain: |order| order.total = 1,
        lending: async |order| add(order, fee.len() as u32).await,
        gives_a_future: |order| add(order, 10),
        block: |order| { let shared = Arc::clone(&shared); async move { order.total += *shared } },
        question_mark: async |order| { validate(order)?; Ok(()) },
        plain_question_mark: |order| { validate(order)?; Ok(()) },
        done: async |order| Ok(Flow::Success(Receipt(order.total))),
        unwritten: |_| todo!(),
    };
    let call = async move { closures.call(&mut order(1)).await };
    assert_eq!(tokio::spawn(call).await.unwrap(), Ok(Some(Receipt(1014))));
}

#[tokio::test(flavor = "multi_thread")]
async fn edits_take_functions_closures_subs_and_pipelines() -> Result<(), sub_lib::Error> {
    let fee = Arc::new(4);
    let mut built = AsyncPipeline::new();
    built
        .set_order(["price", "charge"])
        .set_pipe("price", slow_price)
        .set_pipe("charge", slow_charge);
    built
        .insert_after("price", "closure", async |order: &mut Order| add(order, 1).await)?
        .insert_after("price", "plain", |order: &mut Order| order.total += 2)?
        .insert_after("price", "sub", sub!(async |order: &mut Order| add(order, *fee).await))?
        .insert_after("price", "plain sub", sub!(|order: &mut Order| order.total += 8))?
        .insert_before("price", "nested", slow_checkout())?
        .insert_before("price", "plain nested", checkout())?;
    let code = built.as_code();
    built.remove("charge")?;
    let calls = async move { (built.call(&mut order(2)).await, code(&mut order(2)).await) };
    assert_eq!(tokio::spawn(calls).await.unwrap(), (Ok(None), Ok(Some(Receipt(21)))));
    Ok(())
}

#[test]
fn modes_nesting_and_missing_pipes_are_as_in_a_plain_pipeline() {
    let inner = slow_checkout().on_success(Throw);
    let moved = slow_checkout().pipe("charge").unwrap();
    let outer = pipeline! { async <Order, Receipt, Refused> inner, moved }.on_success(Return);
    assert_eq!(block_on(outer.call(&mut order(1))).unwrap().unwrap().pipe, "gift");
    assert_eq!(block_on(outer.call(&mut order(50))).unwrap_err().path(), ["inner", "charge"]);

    let draft =
        pipeline! { #![on_success = throw] async <()> inner: pipeline! { async <()> audit: _ } };
    assert_eq!(draft.check().unwrap_err().to_string(), "pipe `audit` in `inner` is missing");
    assert_eq!(
        block_on(draft.call(&mut ())).unwrap_err().to_string(),
        "pipe `audit` in `inner` is missing"
    );
    assert_eq!(block_on(pipeline! { async <()> }.call(&mut ())), Ok(None));
}

#[test]
fn a_call_dropped_midway_frees_its_state_and_leaves_the_pipeline_usable() {
    let (token, finished) = (Arc::new(()), Arc::new(AtomicU32::new(0)));
    let (held, counter) = (Arc::clone(&token), Arc::clone(&finished));
    let mut waiting = pipeline! { async <bool>
        wait: async |stall| {
            let _held = Arc::clone(&held);
            if *stall {
                pending::<()>().await;
            }
        },
        finish: |_| _ = counter.fetch_add(1, Relaxed),
    };
    for round in 0..2 {
        {
            let mut stall = true;
            let mut call = pin!(waiting.call(&mut stall));
            assert!(call.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
            assert_eq!(Arc::strong_count(&token), 3);
        }
        assert_eq!((Arc::strong_count(&token), finished.load(Relaxed)), (2, round));
        assert_eq!(block_on(waiting.call(&mut false)), Ok(None));
        waiting.set_order(["wait", "finish"]);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn async_items_borrow_and_run_under_spawn() {
    async fn tag(order: &mut Order, label: &str, fee: &u32) {
        add(order, label.len() as u32 + fee).await;
    }
    pipeline! {
        async fn tagged<'a>(order: &mut Order, label: &'a str, fee: u32) -> Result<Option<&'a str>, Refused> =
            plain: |order, _, _| validate(order),
            tag,
            closure: async |order, _, fee| -> Result<(), Refused> { add(order, *fee).await; validate(order)?; Ok(()) },
            future: |order, _, _| add(order, 100),
            done: async |_, label, _| Flow::Success(label);
    }
    pipeline! {
        #![on_success = throw]
        async fn pay(order: &mut Order) -> Result<Option<Infallible>, Thrown<Receipt, Refused>> =
            validate, slow_price, slow_charge;
    }
    let nested = pipeline! { async <Order, Receipt, Refused> pay, ship };
    let calls = async move {
        let (mut first, label) = (order(1), String::from("gift"));
        assert_eq!(tagged(&mut first, &label, 1).await, Ok(Some("gift")));
        assert_eq!(pay(&mut order(0)).await, Err(Thrown::Error(Refused::Empty)));
        (first.total, nested.call(&mut order(2)).await)
    };
    assert_eq!(tokio::spawn(calls).await.unwrap(), (106, Ok(Some(Receipt(6)))));
}

#[tokio::test(flavor = "multi_thread")]
async fn long_lists_build_within_the_default_recursion_limit() {
    async fn step(n: &mut u32) {
        *n += 1;
    }
    macro_rules! doubled {
        ([] $($pipes:tt)*) => {{
            pipeline! { async fn item(n: &mut u32) -> Result<Option<()>, Infallible> = $($pipes)*; }
            pipeline! { async <u32> item, $($pipes)* }
        }};
        ([x $($more:tt)*] $($pipes:tt)*) => { doubled!([$($more)*] $($pipes)* $($pipes)*) };
    }
    let long = doubled!([x x x x x x x x] step,);
    let call = async move {
        let mut n = 0;
        long.call(&mut n).await.map(|_| n)
    };
    assert_eq!(tokio::spawn(call).await.unwrap(), Ok(512));
}

#[tokio::test(flavor = "multi_thread")]
async fn methods_generics_and_trait_objects_stay_send() {
    type Failure = Box<dyn std::error::Error + Send + Sync>;
    struct Request<'a> {
        path: &'a str,
        seen: Vec<&'a str>,
    }
    struct Router(Box<dyn Fn(&str) -> bool + Send + Sync>);
    impl Router {
        fn note<T>(&self, request: &mut Request<'_>, _: &T) {
            request.seen.push(request.path);
        }
        async fn allow<T>(&self, request: &mut Request<'_>, _: &T) -> Result<(), Failure> {
            yield_now().await;
            if self.0(request.path) { Ok(()) } else { Err("forbidden".into()) }
        }
        pipeline! {
            async fn route<T: Clone>(&self, request: &mut Request<'_>, reply: T) -> Result<Option<T>, Failure> =
                Self::note, Self::allow, reply: |_, _, reply| Flow::Success(reply.clone());
        }
    }
    async fn parse(text: &mut String) -> Result<Flow<u8>, Failure> {
        Ok(Flow::Success(std::mem::take(text).parse()?))
    }
    let boxed = pipeline! { async <String, u8, Failure>
        check: async |text| { text.parse::<i32>()?; Ok(()) },
        nested: pipeline! { async <String, u8, Failure> grow: |text| text.push('0') },
        parse,
    };
    let calls = async move {
        let (router, path) = (Router(Box::new(|path| path == "/")), String::from("/"));
        let mut request = Request { path: &path, seen: Vec::new() };
        assert_eq!(router.route(&mut request, "home").await.unwrap(), Some("home"));
        assert_eq!(request.seen, ["/"]);
        boxed.call(&mut "7".to_owned()).await.unwrap()
    };
    assert_eq!(tokio::spawn(calls).await.unwrap(), Some(70));
}
