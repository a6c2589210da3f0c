//! Layers around tower services, with tower's own limits underneath.

use std::convert::Infallible;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, OnceLock};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::extract::Request;
use axum::response::Response;
use axum::routing::get;
use futures::executor::block_on;
use sub_lib::{ErrorKind, Middler, Next, Sub, layer, middleware, sig, sub};
use sub_lib_tests::deep_stack::Visits;
use sub_lib_tests::sixty_four;
use tokio::sync::{mpsc, oneshot};
use tokio::task::{JoinSet, yield_now};
use tower::buffer::Buffer;
use tower::limit::ConcurrencyLimit;
use tower::timeout::{Timeout, error::Elapsed};
use tower::util::{BoxCloneService, BoxCloneSyncService};
use tower::{BoxError, Layer, Service, ServiceBuilder, ServiceExt, service_fn};

type Answer = Result<u32, BoxError>;
type Boxed = BoxCloneSyncService<u32, u32, BoxError>;
type Dynamic = Middler<sig!(async fn(u32) -> Answer)>;

/// Calls `next` as often as the request says, one call after the other.
#[layer]
async fn in_turn(calls: u32, next: Next) -> Answer {
    let mut sum = 0;
    for _ in 0..calls {
        sum += next.call(1).await?;
    }
    Ok(sum)
}

#[layer]
async fn side_by_side(n: u32, next: Next) -> Answer {
    let answers = futures::future::join_all((0..n).map(|_| next.call(1))).await;
    answers.into_iter().sum()
}

#[layer]
async fn push<R>(text: String, next: Next, letter: char) -> R {
    next.call(format!("{text}{letter}")).await
}

#[layer]
async fn pass<T, R>(request: T, next: Next) -> R {
    next.call(request).await
}

/// A service that notes the most calls it ever had at once.
fn gauged(peak: &Arc<AtomicUsize>) -> Boxed {
    let (peak, running) = (Arc::clone(peak), Arc::new(AtomicUsize::new(0)));
    Boxed::new(service_fn(move |n| {
        let (peak, running) = (Arc::clone(&peak), Arc::clone(&running));
        async move {
            peak.fetch_max(running.fetch_add(1, SeqCst) + 1, SeqCst);
            yield_now().await;
            running.fetch_sub(1, SeqCst);
            Ok(n)
        }
    }))
}

/// `$inner` inside `$layer`: from the macro, and from a `Middler`.
macro_rules! both_ways {
    ($layer:expr, $inner:expr) => {{
        let mut middler = Dynamic::new();
        middler.register($layer);
        [
            Boxed::new(middleware!(async fn(u32) -> Answer = pass(), $layer).into_try_tower().layer($inner)),
            Boxed::new(middler.into_try_tower().unwrap().layer($inner)),
        ]
    }};
}

/// Sends 40 requests at once, each of which should answer with its own number.
async fn flood(service: Boxed) {
    let mut tasks = JoinSet::new();
    for n in (0..4).cycle().take(40) {
        let answer = service.clone().oneshot(n);
        tasks.spawn(async move { assert_eq!(answer.await.unwrap(), n) });
    }
    tasks.join_all().await;
}

fn is_ready(service: &mut Boxed) -> bool {
    service.poll_ready(&mut Context::from_waker(Waker::noop())).is_ready()
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn a_concurrency_limit_holds_however_often_next_is_called() {
    for limit in [1, 3] {
        let peak = Arc::default();
        let limited = || ConcurrencyLimit::new(gauged(&peak), limit);
        for service in
            [both_ways!(in_turn(), limited()), both_ways!(side_by_side(), limited())].concat()
        {
            flood(service).await;
            assert!((1..=limit).contains(&peak.swap(0, SeqCst)));
        }
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn a_buffer_is_never_called_without_a_slot() {
    let peak = Arc::default();
    let buffered = || Buffer::new(ConcurrencyLimit::new(gauged(&peak), 2), 1);
    for service in
        [both_ways!(in_turn(), buffered()), both_ways!(side_by_side(), buffered())].concat()
    {
        flood(service).await;
        assert!((1..=2).contains(&peak.swap(0, SeqCst)));
    }
}

#[tokio::test]
async fn readiness_is_the_inner_services_and_is_given_back() {
    for mut service in both_ways!(in_turn(), ConcurrencyLimit::new(gauged(&Arc::default()), 1)) {
        // No call of `next`, two calls, and a request that is dropped midway.
        for (calls, finishes) in [(0, true), (2, true), (2, false)] {
            assert!(is_ready(&mut service));
            let mut answer = service.call(calls);
            assert!(!is_ready(&mut service.clone()));
            if finishes {
                assert_eq!(answer.await.unwrap(), calls);
            } else {
                assert!(answer.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
            }
        }
        assert!(is_ready(&mut service));
    }
}

/// Answers with the number of the `poll_ready` that admitted the call, and refuses from the third on.
struct Numbered(Arc<AtomicUsize>, Option<u32>);

impl Clone for Numbered {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0), None)
    }
}

impl Service<u32> for Numbered {
    type Response = u32;
    type Error = BoxError;
    type Future = std::future::Ready<Answer>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), BoxError>> {
        let number = *self.1.insert(self.0.fetch_add(1, SeqCst) as u32 + 1);
        Poll::Ready(if number < 3 { Ok(()) } else { Err("closed".into()) })
    }

    fn call(&mut self, _: u32) -> Self::Future {
        std::future::ready(Ok(self.1.take().expect("not polled ready")))
    }
}

#[tokio::test]
async fn each_request_calls_the_service_that_was_polled_for_it() {
    for mut service in both_ways!(dawdle(), Numbered(Arc::default(), None)) {
        let slow = service.ready().await.unwrap().call(5);
        let quick = service.ready().await.unwrap().call(1);
        let (slow, quick) = tokio::join!(slow, quick);
        assert_eq!((slow.unwrap(), quick.unwrap()), (1, 2));
    }
}

#[tokio::test]
async fn a_later_call_gets_the_error_of_poll_ready() {
    for service in both_ways!(in_turn(), Numbered(Arc::default(), None)) {
        assert_eq!(service.oneshot(3).await.unwrap_err().to_string(), "closed");
    }
}

#[tokio::test]
async fn a_layer_can_retry_after_a_timeout() {
    #[layer]
    async fn fall_back(n: u32, next: Next) -> Answer {
        assert!(next.call(0).await.unwrap_err().is::<Elapsed>());
        next.call(n).await
    }
    let stalls_on_zero = service_fn(async |n| match n {
        0 => std::future::pending().await,
        n => Answer::Ok(n),
    });
    let timed = || Timeout::new(ConcurrencyLimit::new(stalls_on_zero, 1), Duration::from_millis(1));
    for service in both_ways!(fall_back(), timed()) {
        assert_eq!(service.oneshot(7).await.unwrap(), 7);
    }
}

#[tokio::test]
async fn a_maker_runs_once_and_may_call_next_from_another_task() {
    let (made, peak) = (Arc::new(AtomicUsize::new(0)), Arc::default());
    let (mut middler, count) = (Dynamic::new(), Arc::clone(&made));
    middler.register_maker("spawn", move |next, _| {
        count.fetch_add(1, SeqCst);
        sub!(async |n: u32| -> Answer {
            let next = next.clone();
            tokio::spawn(async move { next(n).await }).await?
        })
    });
    middler.register(in_turn());
    let layers = middler.into_try_tower().unwrap();
    flood(Boxed::new(layers.layer(ConcurrencyLimit::new(gauged(&peak), 1)))).await;
    assert_eq!((made.load(SeqCst), peak.load(SeqCst)), (1, 1));
}

/// Yields as often as the request says.
#[layer]
async fn dawdle(turns: u32, next: Next) -> Answer {
    for _ in 0..turns {
        yield_now().await;
    }
    next.call(turns).await
}

/// Which `poll_ready` served a slow request, and which a quick one that came after it.
async fn served_by(middler: Dynamic) -> (u32, u32) {
    let mut service = middler.into_try_tower().unwrap().layer(Numbered(Arc::default(), None));
    let slow = service.ready().await.unwrap().call(5);
    let quick = service.ready().await.unwrap().call(0);
    let (slow, quick) = tokio::join!(slow, quick);
    (slow.unwrap(), quick.unwrap())
}

type Inward = Sub<sig!(async fn(u32) -> Answer)>;

fn spawn_a_clone(next: Inward, _: usize) -> Inward {
    sub!(async |n: u32| -> Answer {
        let next = next.clone();
        let late = async move {
            for _ in 0..n {
                yield_now().await;
            }
            next(n).await
        };
        tokio::spawn(late).await?
    })
}

fn spawn_the_future(next: Inward, _: usize) -> Inward {
    sub!(async |n: u32| -> Answer { tokio::spawn(next(n)).await? })
}

fn feed_a_worker(next: Inward, _: usize) -> Inward {
    let worker = OnceLock::new();
    sub!(async |n: u32| -> Answer {
        let (reply, answer) = oneshot::channel();
        let start = || {
            let (next, (jobs, mut queue)) = (next.clone(), mpsc::unbounded_channel());
            tokio::spawn(async move {
                while let Some((n, reply)) = queue.recv().await {
                    let (reply, answer): (oneshot::Sender<_>, _) = (reply, next(n));
                    tokio::spawn(async move { reply.send(answer.await) });
                }
            });
            jobs
        };
        worker.get_or_init(start).send((n, reply)).unwrap();
        answer.await?
    })
}

fn share_one_next(next: Inward, _: usize) -> Inward {
    let next = Arc::new(next);
    sub!(async |n: u32| -> Answer {
        let next = Arc::clone(&next);
        tokio::spawn(async move { next(n).await }).await?
    })
}

#[tokio::test]
async fn a_request_keeps_its_ready_service_in_another_task() {
    for maker in [spawn_a_clone, spawn_the_future, feed_a_worker, share_one_next] {
        let [mut before, mut after, mut twice] = [(); 3].map(|()| Dynamic::new());
        before.register(dawdle()).register_maker("detach", maker);
        after.register_maker("detach", maker).register(pass());
        twice.register(dawdle()).register_maker("a", maker).register_maker("b", maker);
        for middler in [before, after, twice] {
            assert_eq!(served_by(middler).await, (1, 2));
        }
    }
    for maker in [spawn_a_clone, spawn_the_future, share_one_next] {
        let mut middler = Dynamic::new();
        middler.register_maker("detach", maker).register(dawdle());
        assert_eq!(served_by(middler).await, (1, 2));
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn no_way_of_detaching_waits_for_its_own_permit() {
    for maker in [spawn_a_clone, spawn_the_future, feed_a_worker, share_one_next] {
        let (mut middler, peak) = (Dynamic::new(), Arc::default());
        middler.register(in_turn()).register_maker("detach", maker);
        let layers = middler.into_try_tower().unwrap();
        flood(Boxed::new(layers.layer(ConcurrencyLimit::new(gauged(&peak), 1)))).await;
        assert_eq!(peak.load(SeqCst), 1);
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn a_service_is_an_endpoint() {
    let peak = Arc::default();
    let limited = || Buffer::new(ConcurrencyLimit::new(gauged(&peak), 1), 1);
    let fixed = middleware!(async fn(u32) -> Answer = side_by_side() => limited());
    let linked = Dynamic::new().register(side_by_side()).link(limited()).unwrap();
    assert_eq!(tokio::spawn(async move { fixed.call(5).await }).await.unwrap().unwrap(), 5);
    assert_eq!((linked(5).await.unwrap(), peak.load(SeqCst)), (5, 1));
}

#[test]
fn a_router_is_an_endpoint_that_needs_no_result() {
    let router: Router = Router::new().route("/", get(async || "hello"));
    let head = middleware!(async fn(Request) -> Response = pass() => router);
    assert_eq!(block_on(head.call(Request::new(Body::empty()))).status(), 200);
}

#[test]
fn every_form_agrees_on_which_layer_is_outermost() {
    let echo = service_fn(async |text: String| Ok::<_, Infallible>(text));
    let layers = || middleware!(async fn(String) -> String = push('a'), push('b'));
    let mut middler = Middler::<sig!(async fn(String) -> String)>::new();
    middler.register(push('a').named("a")).register(push('b').named("b"));
    assert_eq!(middler.to_string(), "0  a\n1  b\n");
    let builder = ServiceBuilder::new().layer(push('a').into_tower()).layer(push('b').into_tower());
    let answers = block_on(async {
        [
            middleware!(async fn(String) -> String = layers() => echo).call(String::new()).await,
            middler.link(echo).unwrap()(String::new()).await,
            layers()
                .into_tower()
                .layer(BoxCloneService::new(echo))
                .oneshot(String::new())
                .await
                .unwrap(),
            middler.into_tower().unwrap().layer(echo).oneshot(String::new()).await.unwrap(),
            builder.service(echo).oneshot(String::new()).await.unwrap(),
        ]
    });
    assert_eq!(answers, ["ab"; 5]);
}

#[test]
fn eight_layers_add_at_most_two_allocations_to_an_axum_request() {
    fn allocations(app: Router) -> u64 {
        let mut app = app.with_state(());
        let mut send =
            || assert_eq!(block_on(app.call(Request::new(Body::empty()))).unwrap().status(), 200);
        send();
        allocation_counter::measure(send).count_total
    }
    let app = || Router::new().route("/", get(async || "hello"));
    let eight =
        middleware!(async fn(Request) -> Response = pass, pass, pass, pass, pass, pass, pass, pass);
    let no_op = tower::util::MapRequestLayer::new(|request: Request| request);
    assert!(allocations(app().layer(eight.into_tower())) <= allocations(app().layer(no_op)) + 2);
}

#[tokio::test]
async fn sixty_four_layers_make_one_tower_layer() {
    #[layer]
    async fn visit(mut visits: Visits, next: Next) -> Visits {
        visits.push(next.index());
        next.call(visits).await
    }
    let layers = sixty_four!([async fn(Visits) -> Visits =] visit(), []).into_tower();
    let service = layers.layer(service_fn(async |visits: Visits| Ok::<_, Infallible>(visits)));
    assert!(
        tokio::spawn(service.oneshot(Visits::new())).await.unwrap().unwrap().into_iter().eq(0..64)
    );
}

#[test]
fn too_many_layers_are_refused() {
    let mut middler = Dynamic::new();
    for _ in 0..513 {
        middler.register(pass());
    }
    assert_eq!(middler.into_try_tower().unwrap_err().kind(), ErrorKind::LimitExceeded);
}
