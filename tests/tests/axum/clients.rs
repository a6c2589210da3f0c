//! A real server on a loopback port, with clients that leave while their handlers run.

use std::net::Ipv4Addr;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use axum::Router;
use axum::extract::{Request, State};
use axum::response::Response;
use axum::routing::get;
use sub_lib::{Middler, Next, OwnedNext, layer, middleware, sig};
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::runtime::{Builder, Handle};
use tokio::sync::Semaphore;
use tower::ServiceBuilder;
use tower::limit::GlobalConcurrencyLimitLayer;

const PERMITS: usize = 8;
const ROUNDS: usize = 25;

struct Counts {
    limit: Arc<Semaphore>,
    /// Handlers wait here until their clients have left.
    gate: Semaphore,
    started: AtomicUsize,
    abandoned: AtomicUsize,
    finished: AtomicUsize,
}

/// Counts the requests whose futures the server drops.
#[layer(axum)]
async fn watch(State(counts): State<Arc<Counts>>, request: Request, next: Next) -> Response {
    struct Abandoned(Arc<Counts>);
    impl Drop for Abandoned {
        fn drop(&mut self) {
            self.0.abandoned.fetch_add(1, SeqCst);
        }
    }
    let _abandoned = Abandoned(counts);
    next.run(request).await
}

#[layer(axum)]
async fn detach(request: Request, next: OwnedNext) -> Response {
    tokio::spawn(next.run(request)).await.unwrap()
}

async fn work(State(counts): State<Arc<Counts>>) {
    counts.started.fetch_add(1, SeqCst);
    counts.gate.acquire().await.unwrap().forget();
    counts.finished.fetch_add(1, SeqCst);
}

/// The deadline only turns a hang into a failure.
async fn until(holds: impl Fn() -> bool) {
    let wait = async {
        while !holds() {
            tokio::task::yield_now().await;
        }
    };
    tokio::time::timeout(Duration::from_secs(60), wait).await.unwrap();
}

fn clients_leave_midway(app: impl FnOnce(Router, &Arc<Counts>) -> Router) {
    let counts = Arc::new(Counts {
        limit: Arc::new(Semaphore::new(PERMITS)),
        gate: Semaphore::new(0),
        started: 0.into(),
        abandoned: 0.into(),
        finished: 0.into(),
    });
    let app = app(Router::new().route("/", get(work)).with_state(Arc::clone(&counts)), &counts);
    // The allocator counts for each thread, so the server and its clients share one.
    let runtime = Builder::new_current_thread().enable_all().build().unwrap();
    let listener = runtime.block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, 0))).unwrap();
    let address = listener.local_addr().unwrap();
    runtime.spawn(axum::serve(listener, app).into_future());

    let round = async || {
        let total = counts.finished.load(SeqCst) + PERMITS;
        let mut clients = Vec::new();
        for _ in 0..PERMITS {
            let mut client = TcpStream::connect(address).await.unwrap();
            client.write_all(b"GET / HTTP/1.1\r\nhost: test\r\n\r\n").await.unwrap();
            clients.push(client);
        }
        until(|| counts.started.load(SeqCst) == total).await;
        drop(clients);
        until(|| counts.abandoned.load(SeqCst) == total).await;
        assert_eq!(counts.limit.available_permits(), 0);
        counts.gate.add_permits(PERMITS);
        until(|| Handle::current().metrics().num_alive_tasks() == 1).await;
        assert_eq!(
            (counts.finished.load(SeqCst), counts.limit.available_permits()),
            (total, PERMITS)
        );
        // The runtime frees closed sockets when it next looks for events.
        tokio::time::sleep(Duration::from_millis(1)).await;
    };
    let rounds = || (0..ROUNDS).for_each(|_| runtime.block_on(round()));
    rounds();
    // Tokio frees its records of sockets in batches, so a few may be left at either end.
    let kept = allocation_counter::measure(rounds).count_current;
    assert!(kept.abs() <= 16, "{kept} allocations outlive {} requests", ROUNDS * PERMITS);
}

fn limit(counts: &Counts) -> GlobalConcurrencyLimitLayer {
    GlobalConcurrencyLimitLayer::with_semaphore(Arc::clone(&counts.limit))
}

#[test]
fn fused_layers_finish_the_handlers_and_leak_nothing() {
    clients_leave_midway(|routes, counts| {
        let layers = middleware!(async fn(Request) -> Response = watch(Arc::clone(counts)), detach);
        routes.layer(ServiceBuilder::new().layer(layers.into_axum()).layer(limit(counts)))
    });
}

#[test]
fn a_middler_finishes_the_handlers_and_leaks_nothing() {
    clients_leave_midway(|routes, counts| {
        let mut middler = Middler::<sig!(async fn(Request) -> Response)>::new();
        middler.register(watch(Arc::clone(counts))).register(detach);
        routes.layer(ServiceBuilder::new().layer(middler.into_axum().unwrap()).layer(limit(counts)))
    });
}
