//! Calls that take turns, under every kind of schedule: none is left asleep.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::task::{Context, Wake, Waker};

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use sub_lib::{BoxFuture, quote_sub};

struct Woken(AtomicBool);

impl Wake for Woken {
    fn wake(self: Arc<Self>) {
        self.0.store(true, SeqCst);
    }
}

/// The calls that have not finished.
#[derive(Default)]
struct Calls(Vec<(BoxFuture<'static, ()>, Arc<Woken>)>);

impl Calls {
    fn poll(&mut self, at: usize) {
        let (future, woken) = &mut self.0[at];
        woken.0.store(false, SeqCst);
        let waker = Waker::from(Arc::clone(woken));
        if future.as_mut().poll(&mut Context::from_waker(&waker)).is_ready() {
            drop(self.0.remove(at));
        }
    }

    fn woken(&self) -> Vec<usize> {
        (0..self.0.len()).filter(|&at| self.0[at].1.0.load(SeqCst)).collect()
    }
}

#[derive(Clone, Debug)]
enum Event {
    Arrive,
    PollAWokenOne,
    PollAny,
    Cancel,
}

fn events() -> impl Strategy<Value = Vec<(Event, Index)>> {
    let event = prop_oneof![
        6 => Just(Event::Arrive),
        12 => Just(Event::PollAWokenOne),
        1 => Just(Event::PollAny),
        1 => Just(Event::Cancel),
    ];
    prop::collection::vec((event, any::<Index>()), 0..60)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_call_finishes_if_those_that_are_woken_are_polled(events in events()) {
        let count = quote_sub!(async fn() = [mut turns = 0] { tokio::task::yield_now().await; turns += 1; });
        let mut calls = Calls::default();
        for (event, choice) in events {
            match (event, calls.0.len(), calls.woken()) {
                (Event::Arrive, last, _) => {
                    calls.0.push((count(), Arc::new(Woken(false.into()))));
                    calls.poll(last);
                }
                (Event::PollAWokenOne, _, woken) if !woken.is_empty() => calls.poll(*choice.get(&woken)),
                (Event::PollAny, length @ 1.., _) => calls.poll(choice.index(length)),
                (Event::Cancel, length @ 1.., _) => drop(calls.0.remove(choice.index(length))),
                _ => {}
            }
        }
        while let Some(&at) = calls.woken().first() {
            calls.poll(at);
        }
        prop_assert_eq!(calls.0.len(), 0);
    }
}
