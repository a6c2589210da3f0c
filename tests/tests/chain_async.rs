//! Async `chain!`s, and the spans of all chains.

use std::borrow::Cow;
use std::future::pending;
use std::num::ParseIntError;
use std::sync::{Arc, Mutex};

use futures::FutureExt;
use futures::executor::block_on;
use sub_lib::{Chain, Lib, chain, install, run, sub};
use sub_lib_tests::drops::Tokens;

async fn parse(text: &str) -> Result<u32, ParseIntError> {
    tokio::task::yield_now().await;
    text.parse()
}

async fn add(n: u32, more: u32) -> u32 {
    n + more
}

async fn trim(text: &str) -> &str {
    text.trim()
}

chain! {
    #[install(into = "chain::async")]
    async fn next(text: &str) -> Result<u32, ParseIntError> = .trim(), parse.await?, add(1).await, Ok;
}

#[tokio::test(flavor = "multi_thread")]
async fn both_forms_can_be_spawned_with_borrowed_arguments() {
    let more = Arc::new(2);
    let value = chain!(async fn(&str) -> Result<u32, ParseIntError> = trim.await, parse.await?, add(*more).await, Ok);
    let task = tokio::spawn(async move {
        let text = String::from(" 1 ");
        (next(&text).await, value(&text).await, value("x").await.is_err())
    });
    assert_eq!(task.await.unwrap(), (Ok(2), Ok(3), true));
}

#[test]
fn an_installed_async_chain_runs_by_name_on_any_executor() {
    let lib = Lib::package("chain::async");
    let future = run!(lib, "next" as async fn(&str) -> Result<u32, ParseIntError>, "4").unwrap();
    assert_eq!(block_on(future), Ok(5));
}

#[test]
fn results_may_borrow() {
    let trimmed = chain!(async fn(&str) -> Cow<'_, str> = trim.await, Cow::Borrowed);
    assert_eq!(block_on(trimmed(&String::from(" a"))), "a");
}

#[test]
fn closures_subs_and_options_await_too() {
    let double = sub!(async |n: u32| n * 2);
    let run = chain!(#![on_undef = skip] async fn(Option<u32>) -> Option<u32> =
        (async |n| add(n, 1).await).await,
        #[result = discard] (async |n: &u32| assert_eq!(*n, 2)).await,
        #[on_undef = blank] double.await,
        add(5),
        .await,
    );
    assert_eq!([block_on(run(Some(1))), block_on(run(None))], [Some(9), Some(5)]);
}

#[tokio::test]
async fn an_await_among_the_arguments_keeps_the_future_send() {
    macro_rules! one {
        () => {
            add(0, 1).await
        };
    }
    chain! { async fn sum(n: u32) -> u32 = .max(add(1, 1).await), .saturating_add(one!()); }
    assert_eq!(tokio::spawn(sum(0)).await.unwrap(), 3);
}

#[test]
fn a_cancelled_call_drops_its_value_and_runs_no_later_stage() {
    async fn stall(token: Arc<()>, for_ever: bool) -> Arc<()> {
        if for_ever {
            pending::<()>().await;
        }
        token
    }
    let run = chain!(async fn(Arc<()>, bool) -> usize = stall.await, Arc::strong_count(&_));
    let tokens = Tokens::default();
    assert_eq!(run(tokens.token(), true).now_or_never(), None);
    assert_eq!(tokens.alive(), 0);
    assert_eq!(run(tokens.token(), false).now_or_never(), Some(2));
}

#[derive(Clone, Default)]
struct Captured(Arc<Mutex<Vec<u8>>>);

impl std::io::Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[test]
fn each_stage_runs_in_a_span_of_its_name() {
    fn note(n: u8) -> u8 {
        tracing::info!("{n}");
        n + 1
    }
    async fn wait(n: u8) -> u8 {
        tokio::task::yield_now().await;
        note(n)
    }
    let captured = Captured::default();
    let writer = captured.clone();
    let format = tracing_subscriber::fmt().without_time().with_level(false).with_target(false);
    // Global, since tests on other threads could otherwise mark the spans as unwanted.
    format.with_writer(move || writer.clone()).init();

    chain!(fn(u8) -> u8 = note, |n| note(n * 2))(1);
    block_on(chain!(async fn(u8) -> u8 = wait.await, note)(5));
    let lib = Lib::new().with("named", sub!(note as fn(u8) -> u8)).unwrap();
    Chain::new().append(note).append_named(&lib, "named").unwrap().call(7).unwrap();

    let text = String::from_utf8(captured.0.lock().unwrap().clone()).unwrap();
    let spans: Vec<_> =
        text.lines().filter_map(|line| Some(line.split_once("stage{name=")?.1)).collect();
    assert_eq!(
        spans,
        ["note}: 1", "__ANON__}: 4", "wait}: 5", "note}: 6", "note}: 7", "named}: 8"]
    );
}
