//! Async layers and stacks.

use std::borrow::Cow;
use std::error::Error;
use std::pin::pin;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

use futures::executor::block_on;
use sub_lib::{AsyncHandler, Middler, Next, Sub, layer, middleware, sig, sub};
use sub_lib_tests::deep_stack::{Visits, deep, deeper, visit};
use sub_lib_tests::drops::Tokens;
use sub_lib_tests::sixty_four;
use tokio::task::yield_now;

#[derive(Default)]
struct Request {
    token: String,
    tries: u32,
}

type Response = Result<String, Box<dyn Error + Send + Sync>>;

#[layer]
async fn auth(request: &mut Request, next: Next, token: &str) -> Response {
    yield_now().await;
    if request.token != token {
        return Err("refused".into());
    }
    next.call(request).await
}

#[layer]
async fn retry(request: &mut Request, next: Next, most: u32) -> Response {
    for _ in 1..most {
        if let Ok(answer) = next.call(request).await {
            return Ok(answer);
        }
    }
    next.call(request).await
}

#[layer]
async fn count<T, R>(value: T, next: Next, calls: &AtomicUsize) -> R {
    calls.fetch_add(1, Relaxed);
    next.call(value).await
}

#[layer]
async fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount).await
}

async fn flaky(request: &mut Request) -> Response {
    yield_now().await;
    request.tries += 1;
    if request.tries < 3 { Err("busy".into()) } else { Ok(format!("try {}", request.tries)) }
}

fn request(token: &str) -> Request {
    Request { token: token.to_owned(), tries: 0 }
}

/// The result of a future that never waits, with no executor that could allocate.
fn at_once<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("it waits"),
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn every_form_runs_under_spawn_with_a_borrowed_request() {
    middleware! { async fn guarded(request: &mut Request) -> Response = auth("key"), retry(3); }
    middleware! { async fn item(request: &mut Request) -> Response = guarded() => flaky; }
    let calls = Arc::new(AtomicUsize::new(0));
    let value = middleware!(async fn(&mut Request) -> Response = count(calls), auth("key"), retry(3) => flaky);
    let erased = value.clone().into_sub();
    let mut middler = Middler::<sig!(async fn(&mut Request) -> Response)>::new();
    let linked = middler.register(auth("key")).register(retry(3)).link(flaky).unwrap();
    let task = tokio::spawn(async move {
        let mut answers = Vec::new();
        for token in ["key", "other"] {
            answers.push(value.call(&mut request(token)).await);
            answers.push(item(&mut request(token)).await);
            answers.push(erased(&mut request(token)).await);
            answers.push(linked(&mut request(token)).await);
        }
        answers
            .into_iter()
            .map(|answer| answer.unwrap_or_else(|error| error.to_string()))
            .collect::<Vec<_>>()
    });
    assert_eq!(task.await.unwrap(), [["try 3"; 4], ["refused"; 4]].concat());
}

#[tokio::test]
async fn an_endpoint_closure_may_capture_and_borrow() {
    let greeting = String::from("hello");
    let head = middleware!(async fn(&mut Request) -> Response = auth("") => async move |request| {
        yield_now().await;
        request.tries += 1;
        Ok(format!("{greeting} {}", request.tries))
    });
    let task = tokio::spawn(async move { head.call(&mut Request::default()).await.unwrap() });
    assert_eq!(task.await.unwrap(), "hello 1");
}

#[test]
fn settings_and_endpoints_may_borrow_local_values() {
    let (calls, seen) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let head = middleware!(async fn(&str) -> usize = count(&calls) => async |text| {
        seen.lock().unwrap().push(text.to_owned());
        text.len()
    });
    assert_eq!(block_on(head.call("abc")), 3);
    assert_eq!((calls.load(Relaxed), seen.lock().unwrap().len()), (1, 1));
}

#[test]
fn an_endpoint_is_anything_that_gives_a_future() {
    let (double, closure) = (sub!(async |n: i32| n * 2), async |n: i32| n * 2);
    let inner = middleware!(async fn(i32) -> i32 = add(2) => async |n| n);
    let results = block_on(async {
        [
            middleware!(async fn(i32) -> i32 = add(1) => double).call(1).await,
            middleware!(async fn(i32) -> i32 = add(1) => closure).call(1).await,
            middleware!(async fn(i32) -> i32 = add(1) => inner).call(1).await,
            middleware!(async fn(i32) -> i32 = add(1) => |n| async move { n.pow(2) }).call(1).await,
            middleware!(async fn(i32) -> i32 = add(3) => std::future::ready).call(1).await,
        ]
    });
    assert_eq!(results, [4; 5]);
    let head =
        middleware!(async fn(&mut Request) -> Response = retry(9) => |request| flaky(request));
    assert_eq!(block_on(head.call(&mut Request::default())).unwrap(), "try 3");
}

#[tokio::test]
async fn results_may_borrow_the_arguments() {
    #[layer]
    async fn trim(text: &str, next: Next) -> Cow<'_, str> {
        let answer = next.call(text.trim()).await;
        yield_now().await;
        answer
    }
    let head = middleware!(async fn(&str) -> Cow<'_, str> = trim() => async |text| text.into());
    let mut middler = Middler::<sig!(async fn(&str) -> Cow<'_, str>)>::new();
    let linked = middler.register(trim()).register(trim()).link(head.clone()).unwrap();
    let task = tokio::spawn(async move {
        let text = String::from(" a ");
        let answers = [head.call(&text).await, linked(&text).await];
        answers.map(|answer| matches!(answer, Cow::Borrowed("a")))
    });
    assert_eq!(task.await.unwrap(), [true; 2]);
}

#[tokio::test]
async fn several_borrows_and_nested_lifetimes_reach_a_sub() {
    struct Page<'a>(&'a mut String);
    #[layer]
    async fn frame(page: &mut Page<'_>, words: &[&str], label: &'static str, next: Next) {
        page.0.push('[');
        next.call(page, words, label).await;
        page.0.push(']');
    }
    let write = sub!(async |page: &mut Page<'_>, words: &[&str], label: &'static str| {
        page.0.push_str(&words.join(label));
    });
    let inner = middleware!(async fn(&mut Page<'_>, &[&str], &'static str) = frame() => write);
    let mut middler = Middler::<sig!(async fn(&mut Page<'_>, &[&str], &'static str))>::new();
    let head = middler.register(frame()).register(frame()).link(inner).unwrap();
    let task = tokio::spawn(async move {
        let mut text = String::new();
        head(&mut Page(&mut text), &["a", "b"], "-").await;
        text
    });
    assert_eq!(task.await.unwrap(), "[[[a-b]]]");
}

#[tokio::test]
async fn a_layer_may_change_the_signature_and_call_next_side_by_side() {
    #[layer]
    async fn halves<R>(text: String, next: Next<fn(&str) -> R>) -> (R, R) {
        let (left, right) = text.split_at(text.len() / 2);
        tokio::join!(next.call(left), next.call(right))
    }
    let calls = Arc::new(AtomicUsize::new(0));
    let head = middleware!(async fn(String) -> (String, String) =
        halves(), count(Arc::clone(&calls)) => async |half| half.to_uppercase());
    let answer = tokio::spawn(async move { head.call("abcd".into()).await }).await.unwrap();
    assert_eq!((answer, calls.load(Relaxed)), (("AB".into(), "CD".into()), 2));
}

#[test]
fn eight_layers_allocate_nothing_however_they_are_grouped() {
    let offset = Box::new(100);
    let flat = middleware!(async fn(i32) -> i32 =
        add(1), add(1), add(1), add(1), add(1), add(1), add(1), add(1) => async move |n| n + *offset);
    let group = middleware!(async fn(i32) -> i32 = add(1), add(1), add(1));
    let inner = middleware!(async fn(i32) -> i32 = group.clone(), add(1) => async |n| n);
    let nested = middleware!(async fn(i32) -> i32 = add(1), group => inner);
    assert_eq!(at_once(flat.call(0)), 108);
    let counted = allocation_counter::measure(|| {
        assert_eq!((at_once(flat.call(0)), at_once(nested.call(0))), (108, 8));
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn a_middler_allocates_one_future_for_each_layer_and_the_endpoint() {
    let mut middler = Middler::<sig!(async fn(i32) -> i32)>::new();
    for _ in 0..8 {
        middler.register(add(1));
    }
    let head: Sub<_> = middler.link(async |n: i32| n).unwrap();
    assert_eq!(at_once(head(0)), 8);
    let counted = allocation_counter::measure(|| assert_eq!(at_once(head(0)), 8));
    assert_eq!(counted.count_total, 9);
}

#[tokio::test]
async fn sixty_four_layers_of_another_crate_can_be_spawned() {
    let task = tokio::spawn(async {
        let (mut first, mut second) = (Visits::new(), Visits::new());
        let counts = (deep().handle((&mut first,)).await, deeper(&mut second).await);
        (counts, first, second)
    });
    let (counts, first, second) = task.await.unwrap();
    assert_eq!(counts, (64, 72));
    assert!(first.into_iter().eq(0..64));
    assert!(second.into_iter().eq((0..8).chain(0..64)));
}

#[tokio::test]
async fn sixty_four_layers_can_be_erased_and_registered() {
    let erased =
        sixty_four!([async fn(&mut Visits) -> usize =] visit(), [=> async |_| 0]).into_sub();
    let mut middler = Middler::<sig!(async fn(&mut Visits) -> usize)>::new();
    middler.register(sixty_four!([async fn(&mut Visits) -> usize =] visit(), []));
    let head = middler.link(erased).unwrap();
    assert_eq!(tokio::spawn(async move { head(&mut Visits::new()).await }).await.unwrap(), 128);
}

#[test]
fn a_dropped_call_frees_its_values_and_leaves_the_stack_usable() {
    #[layer]
    async fn hold(wait: bool, next: Next, token: Arc<()>) -> u8 {
        let answer = next.call(wait).await;
        drop(token);
        answer
    }
    async fn stall(wait: bool) -> u8 {
        if wait { std::future::pending().await } else { 7 }
    }
    let tokens = Tokens::default();
    let inner = middleware!(async fn(bool) -> u8 = hold(tokens.token()) => stall);
    let mut middler = Middler::<sig!(async fn(bool) -> u8)>::new();
    middler.register(hold(tokens.token())).register(hold(tokens.token()));
    let head = middler.link(inner).unwrap();
    drop(middler);
    let mut call = head(true);
    assert!(call.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
    assert_eq!(tokens.alive(), 6);
    drop(call);
    assert_eq!(tokens.alive(), 3);
    let call = head(false);
    drop(head);
    assert_eq!((block_on(call), tokens.alive()), (7, 0));
}
