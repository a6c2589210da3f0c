//! `defer_sub!` with async signatures: waiting, cancellation and cycles.

use std::borrow::Cow;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use futures::FutureExt;
use futures::executor::block_on;
use futures::future::{join, join_all, pending};
use sub_lib::{
    Error, ErrorKind, Lib, Sub, defer_info, defer_sub, install, run, sig, sub, undefer_package,
    undefer_package_async, undefer_sub, undefer_sub_async,
};
use tokio::sync::{Barrier, Notify};
use tokio::task::yield_now;

async fn load(value: usize) -> usize {
    value
}

#[test]
fn a_block_returns_any_kind_of_async_function() {
    async fn length(text: &str) -> usize {
        text.len()
    }
    let subs = [
        defer_sub!(async fn(&str) -> usize = { let more = load(0).await; async move |text| text.len() + more }),
        defer_sub!(async fn(&str) -> usize = { async |text: &str| -> usize { text.len() } }),
        defer_sub!(async fn(&str) -> usize = { |text| async move { text.len() } }),
        defer_sub!(async fn(&str) -> usize = { length }),
        defer_sub!(async fn(&str) -> usize = { sub!(async |text: &str| text.len()) }),
        defer_sub!(async fn(&str) -> usize = { defer_sub!(async fn(&str) -> usize = { length }) }),
    ];
    assert_eq!(subs.map(|sub| block_on(sub("four"))), [4; 6]);
}

#[tokio::test(flavor = "multi_thread")]
async fn borrowed_arguments_and_results_work_under_spawn() {
    defer_sub! {
        async fn strip(text: &str, log: &mut Vec<usize>) -> Result<usize, String> = try {
            let prefix = "x".repeat(load(2).await);
            async move |text, log| {
                yield_now().await;
                log.push(text.len());
                Ok(text.strip_prefix(&prefix).ok_or("no prefix")?.len())
            }
        };
    }
    let separator = String::from(",");
    let first = defer_sub!(async fn(&str) -> Cow<'_, str> = {
        let separator = separator.clone();
        async move |text| text.split(&separator).next().unwrap().into()
    });
    let task = tokio::spawn(async move {
        let (text, mut log) = (String::from("xxa,b"), Vec::new());
        (strip(&text, &mut log).await, first(&text).await.into_owned(), log)
    });
    assert_eq!(task.await.unwrap(), (Ok(3), "xxa".to_owned(), vec![5]));
}

#[tokio::test(flavor = "multi_thread")]
async fn racing_tasks_run_the_generator_once() {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    defer_sub! { async fn run_number() -> usize = { let run = RUNS.fetch_add(1, SeqCst); yield_now().await; async move || run }; }
    for result in join_all((0..200).map(|_| tokio::spawn(run_number()))).await {
        assert_eq!(result.unwrap(), 0);
    }
    assert_eq!(RUNS.load(SeqCst), 1);
}

#[test]
fn a_waiter_leaves_the_only_thread_to_the_generator() {
    let go = Arc::new(Notify::new());
    let signal = Arc::clone(&go);
    let slow = defer_sub!(async fn(u8) -> u8 = { signal.notified().await; async |n| n });
    let (results, ()) = block_on(join(join(slow(1), slow(2)), async { go.notify_one() }));
    assert_eq!(results, (1, 2));
}

/// The first run of its generator never ends; it returns the number of the run that did.
fn stalls_once() -> Sub<sig!(async fn() -> u8)> {
    let mut runs = 0;
    defer_sub!(async fn() -> u8 = {
        runs += 1;
        if runs == 1 {
            pending::<()>().await;
        }
        async move || runs
    })
}

#[test]
fn a_cancelled_first_call_is_not_remembered() {
    let stalls = stalls_once();
    assert_eq!(stalls().now_or_never(), None);
    assert_eq!(block_on(stalls()), 2);
}

#[test]
fn any_waiter_takes_over_from_a_dropped_first_caller() {
    let stalls = stalls_once();
    let [mut first, mut dropped, mut idle, mut waiter] = [(); 4].map(|()| stalls());
    for call in [&mut first, &mut dropped, &mut idle, &mut waiter] {
        assert_eq!(call.now_or_never(), None);
    }
    drop((first, dropped));
    assert_eq!([block_on(waiter), block_on(idle)], [2, 2]);
}

#[tokio::test]
async fn a_waiting_task_is_woken_when_the_first_is_aborted() {
    let stalls = stalls_once();
    let (first, waiter) = (tokio::spawn(stalls()), tokio::spawn(stalls()));
    yield_now().await;
    first.abort();
    assert_eq!(waiter.await.unwrap(), 2);
}

#[tokio::test]
async fn a_failure_or_a_panic_reaches_only_its_own_caller() {
    let mut runs = 0;
    let flaky = defer_sub!(async fn() -> Result<u8, Box<dyn std::error::Error>> = try {
        runs += 1;
        yield_now().await;
        match runs {
            1 => Err("first".into()),
            2 => panic!("second"),
            _ => async move || Ok(runs),
        }
    });
    let calls = (0..4).map(|_| AssertUnwindSafe(flaky()).catch_unwind());
    let outcomes = join_all(calls).await.into_iter().map(|outcome| format!("{:?}", outcome.ok()));
    let mut outcomes: Vec<_> = outcomes.collect();
    outcomes.sort();
    assert_eq!(outcomes, ["None", r#"Some(Err("first"))"#, "Some(Ok(3))", "Some(Ok(3))"]);
}

#[tokio::test]
async fn a_cycle_over_two_tasks_is_reported() {
    static BOTH_STARTED: std::sync::LazyLock<Barrier> =
        std::sync::LazyLock::new(|| Barrier::new(2));
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    async fn meet() {
        if RUNS.fetch_add(1, SeqCst) < 2 {
            BOTH_STARTED.wait().await;
        }
    }
    defer_sub! { async fn hen() = { meet().await; egg().await; async || () }; }
    defer_sub! { async fn egg() = { meet().await; hen().await; async || () }; }
    for outcome in join_all([tokio::spawn(hen()), tokio::spawn(egg())]).await {
        let message = *outcome.unwrap_err().into_panic().downcast::<String>().unwrap();
        assert!(message.contains("::hen` -> `defer_async::egg`"), "{message}");
    }
}

#[tokio::test]
async fn two_generators_that_need_a_third_are_no_cycle() {
    defer_sub! { async fn base() -> u8 = { yield_now().await; async || 1 }; }
    defer_sub! { async fn side() -> u8 = { let n = base().await; async move || n + 1 }; }
    defer_sub! { async fn top() -> u8 = { let (a, b) = join(base(), side()).await; async move || a + b }; }
    assert_eq!(join(top(), side()).await, (3, 2));
}

#[tokio::test]
async fn async_generators_need_the_async_twins() -> Result<(), Error> {
    let later = defer_sub!("Mixed::later" as async fn() -> u8 = { async || 1 })?;
    let now = defer_sub!("Mixed::now" as fn() -> u8 = { || 2 })?;
    assert_eq!(undefer_sub(&later).unwrap_err().kind(), ErrorKind::AsyncGenerator);
    assert_eq!(undefer_package("Mixed").unwrap_err().name(), Some("Mixed::later"));
    assert!(defer_info(&now).unwrap().undeferred().is_some());

    tokio::spawn(undefer_package_async("Mixed")).await.unwrap()?;
    undefer_package("Mixed")?;
    assert_eq!(undefer_sub(&later)?().await, 1);
    Ok(())
}

#[tokio::test]
async fn an_installed_async_item_is_found_and_undeferred() -> Result<(), Error> {
    defer_sub! { #[install(into = "AsyncItems")] async fn size(text: &str) -> usize = { async |text| text.len() }; }
    let package = Lib::package("AsyncItems");
    let found = package.has("size").unwrap();
    let ready = tokio::spawn(async move { undefer_sub_async(&found).await }).await.unwrap()?;
    assert!(defer_info(&ready).unwrap().undeferred().is_some());
    assert_eq!(run!(package, "size" as async fn(&str) -> usize, "ab")?.await, 2);
    Ok(())
}

#[test]
fn async_items_take_named_lifetimes_and_other_attributes() {
    defer_sub! {
        #[tracing::instrument(skip_all, fields(length = text.len()))]
        async fn head<'a>(text: &'a str, words: &'a mut Vec<&str>) -> Result<&'a str, ()> = try {
            async |text, words| text.get(..words.pop().ok_or(())?.len()).ok_or(())
        };
    }
    let longer = defer_sub!(for<'a> async fn(&'a str, &'a str) -> usize = { async |a, b| a.len().max(b.len()) });
    assert_eq!(
        (block_on(head("abc", &mut vec!["xy"])), block_on(longer("a", "bc"))),
        (Ok("ab"), 2)
    );
}
