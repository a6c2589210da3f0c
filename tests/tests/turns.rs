//! Callers that wait at a generator, at a quoted sub's state, or for a `middleware!` item to link.

use std::future::poll_fn;
use std::panic::catch_unwind;
use std::pin::pin;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Barrier, Mutex, mpsc};
use std::task::{Context, Wake, Waker};
use std::thread;

use futures::FutureExt;
use futures::executor::block_on;
use futures::future::{join_all, pending};
use sub_lib::{BoxFuture, Next, Sub, defer_sub, layer, middleware, quote_sub, sig};
use tokio::sync::Notify;
use tokio::task::yield_now;

type Counter = Sub<sig!(async fn() -> Result<u32, u32>)>;

/// A sub with state, and one whose generator always fails. Each call yields once, and gives the number
/// of its turn.
fn counters() -> [Counter; 2] {
    let mut runs = 0;
    [
        quote_sub!(async fn() -> Result<u32, u32> = [mut turns = 0] { yield_now().await; turns += 1; Err(turns) }),
        defer_sub!(async fn() -> Result<u32, u32> = try {
            yield_now().await;
            runs += 1;
            if runs > 0 { Err(runs) } else { async || Ok(0) }
        }),
    ]
}

/// Counts the polls of `future`.
async fn counted<F: Future>(polls: Arc<AtomicUsize>, future: F) -> F::Output {
    let mut future = pin!(future);
    poll_fn(|context| {
        polls.fetch_add(1, SeqCst);
        future.as_mut().poll(context)
    })
    .await
}

#[tokio::test]
async fn a_crowd_is_served_in_order_with_a_few_polls_each() {
    for counter in counters() {
        let polls = Arc::new(AtomicUsize::new(0));
        let calls = (0..1000).map(|_| tokio::spawn(counted(Arc::clone(&polls), counter())));
        let turns = join_all(calls).await.into_iter().map(|turn| turn.unwrap().unwrap_err());
        assert!(turns.eq(1..=1000));
        assert!(polls.load(SeqCst) <= 3000, "{polls:?}");
    }
}

#[tokio::test]
async fn a_crowd_that_is_cancelled_one_by_one_costs_a_few_polls_each() {
    let stalls = defer_sub!(async fn() = { pending::<()>().await; async || () });
    let polls = Arc::new(AtomicUsize::new(0));
    let spawn = |_| tokio::spawn(counted(Arc::clone(&polls), stalls()));
    for task in (0..1000).map(spawn).collect::<Vec<_>>() {
        yield_now().await;
        task.abort();
        assert!(task.await.unwrap_err().is_cancelled());
    }
    assert!(polls.load(SeqCst) <= 3000, "{polls:?}");
}

#[tokio::test]
async fn a_looping_task_overtakes_a_waiter_once_at_most() {
    for counter in counters() {
        let again = counter.clone();
        let looper = tokio::spawn(async move { while again().await.unwrap_err() < 1000 {} });
        yield_now().await;
        assert!(counter().await.unwrap_err() <= 4);
        looper.abort();
    }
}

#[test]
fn looping_threads_starve_nobody() {
    let subs: [Sub<sig!(fn() -> Result<(), ()>)>; 2] = [
        quote_sub!(fn() -> Result<(), ()> = [mut turns = 0_u64] { thread::yield_now(); turns += 1; Err(()) }),
        defer_sub!(fn() -> Result<(), ()> = try { thread::yield_now(); Err(())?; || Ok(()) }),
    ];
    for sub in subs {
        let is_served = AtomicBool::new(false);
        thread::scope(|scope| {
            for _ in 0..3 {
                scope.spawn(|| while sub().is_err() && !is_served.load(SeqCst) {});
            }
            assert!((0..20).all(|_| sub().is_err()));
            is_served.store(true, SeqCst);
        });
    }
}

#[tokio::test]
async fn a_waiter_that_is_put_aside_does_not_hold_up_later_calls() {
    for counter in counters() {
        let (mut first, mut aside) = (counter(), counter());
        assert!((&mut first).now_or_never().is_none() && (&mut aside).now_or_never().is_none());
        assert_eq!([first.await, counter().await, counter().await], [Err(1), Err(2), Err(3)]);
        assert_eq!(aside.await, Err(4));
    }
}

#[tokio::test]
async fn a_woken_waiter_that_is_dropped_wakes_the_next() {
    for counter in counters() {
        let (mut first, mut dropped) = (counter(), counter());
        assert!((&mut first).now_or_never().is_none());
        assert!((&mut dropped).now_or_never().is_none());
        let last = tokio::spawn(counter());
        yield_now().await;
        assert_eq!(first.await, Err(1));
        drop(dropped);
        assert_eq!(last.await.unwrap(), Err(2));
    }
}

#[test]
fn a_blocked_thread_does_not_wait_behind_its_own_task() {
    struct Signal(mpsc::Sender<()>);
    impl Wake for Signal {
        fn wake(self: Arc<Self>) {
            let _ = self.0.send(());
        }
    }
    let ((woken, may_fail), (started, has_started)) = (mpsc::channel(), mpsc::channel());
    let mut runs = 0;
    let flaky = defer_sub!(fn() -> Result<u8, u8> = try {
        runs += 1;
        if runs == 1 {
            started.send(()).unwrap();
            may_fail.recv().unwrap();
            return Err(runs);
        }
        move || Ok(runs)
    });
    thread::scope(|scope| {
        scope.spawn(|| assert_eq!(flaky(), Err(1)));
        has_started.recv().unwrap();
        let (mut task, waker) =
            (pin!(sub_lib::undefer_sub_async(&flaky)), Waker::from(Arc::new(Signal(woken))));
        assert!(task.as_mut().poll(&mut Context::from_waker(&waker)).is_pending());
        assert_eq!(flaky(), Ok(2));
        assert!(block_on(task).is_ok());
    });
}

type Step = Sub<sig!(async fn(BoxFuture<'static, ()>))>;

/// A sub with state, which awaits its argument in its turn.
fn stateful() -> Step {
    quote_sub!(async fn(work: BoxFuture<'static, ()>) = [mut turns = 0] { work.await; turns += 1; })
}

fn after(signal: &Arc<Notify>, work: BoxFuture<'static, ()>) -> BoxFuture<'static, ()> {
    let signal = Arc::clone(signal);
    Box::pin(async move {
        signal.notified().await;
        work.await;
    })
}

fn nothing() -> BoxFuture<'static, ()> {
    Box::pin(async {})
}

async fn settle() {
    for _ in 0..10 {
        yield_now().await;
    }
}

#[tokio::test]
async fn a_call_that_was_put_aside_makes_no_cycle() {
    for in_a_later_turn in [false, true] {
        let (cache, db, [write, read]) = (stateful(), stateful(), [(); 2].map(|()| Arc::default()));
        let writer = tokio::spawn(db(after(&write, cache(nothing()))));
        settle().await;

        let aside = Arc::new(Mutex::new(db(nothing())));
        let held = Arc::clone(&aside);
        let start_and_leave = async move {
            assert!(held.lock().unwrap().as_mut().now_or_never().is_none());
        };
        let rest = after(&read, nothing());
        let reader = if in_a_later_turn {
            cache(start_and_leave.boxed()).await;
            tokio::spawn(cache(rest))
        } else {
            tokio::spawn(cache(start_and_leave.then(|()| rest).boxed()))
        };
        for signal in [write, read] {
            settle().await;
            signal.notify_one();
        }
        assert!(writer.await.is_ok() && reader.await.is_ok());
    }
}

#[tokio::test]
async fn a_waiting_call_that_moves_into_a_turn_can_close_a_cycle() {
    let (cache, db, write) = (stateful(), stateful(), Arc::default());
    let writer = tokio::spawn(db(after(&write, cache(nothing()))));
    settle().await;
    let mut started = db(nothing());
    assert!((&mut started).now_or_never().is_none());
    let reader = tokio::spawn(cache(started));
    settle().await;
    write.notify_one();
    let message = *writer.await.unwrap_err().into_panic().downcast::<String>().unwrap();
    assert_eq!(message.matches(" -> ").count(), 2, "{message}");
    assert!(reader.await.is_ok());
}

#[test]
fn middleware_items_whose_settings_call_each_other_are_reported_on_each_thread() {
    static STARTED: AtomicUsize = AtomicUsize::new(0);
    static BOTH: Barrier = Barrier::new(2);
    fn meet(then: fn(i32) -> i32) -> i32 {
        if STARTED.fetch_add(1, SeqCst) < 2 {
            BOTH.wait();
        }
        then(0)
    }
    #[layer]
    fn add(n: i32, next: Next, amount: i32) -> i32 {
        next.call(n + amount)
    }
    middleware! { fn hen(n: i32) -> i32 = add(meet(egg)) => |n| n; }
    middleware! { fn egg(n: i32) -> i32 = add(meet(hen)) => |n| n; }

    for thread in [hen, egg].map(|item| thread::spawn(move || catch_unwind(|| item(1)))) {
        let message = *thread.join().unwrap().unwrap_err().downcast::<String>().unwrap();
        assert!(message.contains("in a cycle") && message.contains("`hen` -> `egg`"), "{message}");
    }
}
