//! Deferred subs on several threads: races, cycles, memory and spans.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Barrier, Mutex, OnceLock};
use std::{io, thread};

use allocation_counter::measure;
use futures::executor::block_on;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sub_lib::{Sub, defer_sub, sig, undefer_package};
use sub_lib_tests::drops::Tokens;

fn panic_message<R>(call: impl FnOnce() -> R) -> Option<String> {
    catch_unwind(AssertUnwindSafe(call)).err().map(|payload| *payload.downcast().unwrap())
}

/// Runs `call` on `count` threads that start together.
fn race<R: Send>(count: usize, call: impl Fn(usize) -> R + Sync) -> Vec<R> {
    let (start, call) = (&Barrier::new(count), &call);
    thread::scope(|scope| {
        let spawn = |index| {
            scope.spawn(move || {
                start.wait();
                call(index)
            })
        };
        let threads: Vec<_> = (0..count).map(spawn).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    })
}

#[test]
fn racing_threads_share_the_first_success() {
    for _ in 0..100 {
        let mut runs = 0;
        let flaky = defer_sub!(fn() -> Result<u8, u8> = try {
            runs += 1;
            thread::yield_now();
            if runs < 3 { Err(runs) } else { move || Ok(runs) }
        });
        let mut results = race(6, |_| flaky());
        results.sort();
        assert_eq!(results, [Ok(3), Ok(3), Ok(3), Ok(3), Err(1), Err(2)]);
    }
}

#[test]
fn a_cycle_on_one_thread_is_reported_with_its_names_only() {
    defer_sub! { fn outside() = { a(); || () }; }
    defer_sub! { fn a() = { b(); || () }; }
    defer_sub! { fn b() = { a(); || () }; }
    let expected = "deferred subs need each other to be generated, in a cycle: \
                    `defer_load::a` -> `defer_load::b` -> `defer_load::a`";
    assert_eq!(panic_message(outside).unwrap(), expected);
    assert_eq!(panic_message(a).unwrap(), expected);
}

type Node = Sub<sig!(fn())>;

/// Subs whose generators call `before` and then the subs that `needs` lists for them.
fn graph(needs: &[Vec<usize>], before: impl Fn() + Clone + Send + 'static) -> Vec<Node> {
    let all = Arc::new(OnceLock::<Vec<Node>>::new());
    let make = |needs: &Vec<usize>| {
        let (all, needs, before) = (Arc::clone(&all), needs.clone(), before.clone());
        defer_sub!(fn() = {
            before();
            needs.iter().for_each(|&index| all.get().unwrap()[index]());
            || ()
        })
    };
    all.get_or_init(|| needs.iter().map(make).collect()).clone()
}

#[test]
fn a_cycle_over_several_threads_is_reported_on_each() {
    for count in (2..5).cycle().take(30) {
        let shared = Arc::new((AtomicUsize::new(0), Barrier::new(count)));
        let meet = move || {
            if shared.0.fetch_add(1, SeqCst) < count {
                shared.1.wait();
            }
        };
        let ring: Vec<_> = (0..count).map(|index| vec![(index + 1) % count]).collect();
        let subs = graph(&ring, meet);
        for message in race(count, |index| panic_message(&*subs[index]).unwrap()) {
            assert_eq!(message.matches(file!()).count(), count + 1, "{message}");
        }
    }
}

#[test]
fn generators_that_return_each_other_are_reported() {
    let all = Arc::new(OnceLock::<[Node; 2]>::new());
    let returning = |index: usize| {
        let all = Arc::clone(&all);
        defer_sub!(fn() = { all.get().unwrap()[index].clone() })
    };
    let subs = all.get_or_init(|| [returning(1), returning(0)]);
    for message in race(2, |index| panic_message(&*subs[index]).unwrap()) {
        assert_eq!(message.matches(" -> ").count(), 2, "{message}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_call_panics_exactly_if_it_leads_into_a_cycle(
        needs in prop::collection::vec(prop::collection::vec(0..5_usize, 0..3), 5),
    ) {
        fn is_endless(needs: &[Vec<usize>], index: usize, depth: usize) -> bool {
            depth > needs.len() || needs[index].iter().any(|&next| is_endless(needs, next, depth + 1))
        }
        let subs = graph(&needs, thread::yield_now);
        let panicked = race(5, |index| panic_message(&*subs[index]).is_some());
        prop_assert_eq!(panicked, (0..5).map(|index| is_endless(&needs, index, 0)).collect::<Vec<_>>());
    }
}

#[test]
fn a_million_dropped_subs_leave_memory_flat() {
    let tokens = Tokens::default();
    let memory = measure(|| {
        for round in 0..1_000_000 {
            let token = tokens.token();
            let lazy = defer_sub!(#![package = "Flat"] fn() = { let _ = &token; || () });
            if round % 100 == 0 {
                lazy();
            }
        }
    });
    // The list of records is shared with the other tests, so a few of its nodes may come or go.
    assert!(memory.bytes_max < 100_000, "{memory:?}");
    assert_eq!(tokens.alive(), 0);
}

#[test]
fn a_dropped_sub_is_not_generated() {
    drop(defer_sub!(#![package = "Dropped"] fn() = { panic!("generated") }));
    assert!(undefer_package("Dropped").is_ok());
}

#[test]
fn a_warm_call_allocates_nothing() {
    defer_sub! { fn item(n: u8) -> u8 = { |n| n + 1 }; }
    let value = defer_sub!(fn(u8) -> u8 = { item });
    value(0);
    assert_eq!(measure(|| assert_eq!(item(value(0)), 2)).count_total, 0);
}

#[test]
fn a_generator_runs_in_a_span_of_its_name() {
    #[derive(Clone, Default)]
    struct Log(Arc<Mutex<Vec<u8>>>);
    impl io::Write for Log {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.lock().unwrap().write(bytes)
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    defer_sub! { fn inner() = { tracing::info!("sync"); || tracing::info!("call") }; }
    defer_sub! { async fn outer() = { inner(); async || inner() }; }

    let log = Log::default();
    let writer = log.clone();
    let subscriber = tracing_subscriber::fmt().without_time().with_level(false).with_target(false);
    // With a second subscriber alive, tracing asks each thread's own, and caches no other test's "never".
    let _second = tracing::Dispatch::new(tracing_subscriber::registry());
    tracing::subscriber::with_default(
        subscriber.with_writer(move || writer.clone()).finish(),
        || {
            block_on(outer());
        },
    );
    let expected = "generator{name=defer_load::outer}:generator{name=defer_load::inner}: sync\n\
                    generator{name=defer_load::outer}: call\ncall\n";
    assert_eq!(String::from_utf8_lossy(&log.0.lock().unwrap()), expected);
}
