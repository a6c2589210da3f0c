//! A library under threads, panics and growth, and what it frees.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Barrier;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex};
use std::thread;

use sub_lib::{Error, Lib, curry, run, sub, y};
use sub_lib_tests::drops::Tokens;

type Outcome = Result<(), Error>;

#[test]
fn threads_that_edit_and_call_at_once_lose_no_update() {
    let lib = Lib::new().with("shared", sub!(|| 0_usize)).unwrap();
    let (start, won) = (Barrier::new(4), AtomicUsize::new(0));
    thread::scope(|scope| {
        for worker in 0..4 {
            let (lib, start, won) = (&lib, &start, &won);
            scope.spawn(move || {
                start.wait();
                for round in 0..1_000_usize {
                    let own = format!("{worker}-{round}");
                    lib.install(&own, sub!(|| 0_usize)).unwrap();
                    lib.reinstall(&own, sub!(|| round)).unwrap();
                    assert_eq!(run!(lib, own => usize).unwrap(), round);
                    lib.reinstall("shared", sub!(|| round)).unwrap();
                    assert!(run!(lib, "shared" => usize).unwrap() < 1_000);
                    if round % 2 == 1 {
                        lib.remove(&own).unwrap();
                        assert!(lib.has(&own).is_none());
                    }
                    let first = lib.install(format!("raced-{round}"), sub!(|| ())).is_ok();
                    won.fetch_add(usize::from(first), Ordering::Relaxed);
                }
            });
        }
    });
    assert_eq!(won.into_inner(), 1_000);
    assert_eq!(lib.names().len(), 1 + 4 * 500 + 1_000);
}

#[test]
fn a_running_sub_may_replace_itself() -> Outcome {
    let (lib, tokens) = (Lib::new(), Tokens::default());
    let (weak, token) = (lib.weak(), tokens.token());
    let once = sub!(|| {
        let lib = weak.upgrade().unwrap();
        lib.reinstall("step", sub!(|| 100_usize));
        run!(lib, "step" => usize).unwrap() + Arc::strong_count(&token)
    });
    lib.install("step", once)?;
    assert!(lib.has("step").is_some());
    assert_eq!(run!(lib, "step" => usize)?, 102);
    assert_eq!(tokens.alive(), 0);
    Ok(())
}

#[test]
fn a_subs_drop_may_use_the_library() -> Outcome {
    struct Farewell(Lib);
    impl Drop for Farewell {
        fn drop(&mut self) {
            self.0.reinstall(format!("bye{}", self.0.names().len()), sub!(|| ()));
        }
    }
    let lib = Lib::new();
    let parting = || {
        let farewell = Farewell(lib.clone());
        sub!(|| farewell.0.has("x").is_some())
    };
    lib.install("x", parting())?;
    assert!(lib.install("x", parting()).is_err());
    lib.reinstall("x", parting());
    lib.remove("x");
    assert_eq!(lib.names(), ["bye1", "bye2"]);
    Ok(())
}

#[test]
fn a_panicking_sub_leaves_the_library_usable() -> Outcome {
    let lib = Lib::new().with("divide", sub!(|n: i32| 6 / n))?;
    assert!(catch_unwind(AssertUnwindSafe(|| run!(lib, "divide", 0 => i32))).is_err());
    lib.install("other", sub!(|| ()))?;
    assert_eq!(run!(lib, "divide", 2 => i32)?, 3);
    Ok(())
}

#[test]
fn replaced_removed_and_curried_subs_are_freed_with_their_last_handle() -> Outcome {
    let (lib, tokens) = (Lib::new(), Tokens::default());
    let holding = || {
        let token = tokens.token();
        sub!(|_: &Arc<()>| Arc::strong_count(&token))
    };
    for name in ["replaced", "removed", "kept"] {
        lib.install(name, holding())?;
        run!(lib, name, &Arc::new(()) => usize)?;
    }
    lib.reinstall("replaced", sub!(|| ()));
    lib.remove("removed");
    assert_eq!(tokens.alive(), 1);

    let curried = curry!(lib, "kept" as fn(&Arc<()>) -> usize, tokens.token())?;
    lib.install(
        "late",
        y!(lib.weak(), "kept" as fn(&Arc<()>) -> usize, |_, _held: Arc<()>| (), tokens.token()),
    )?;
    assert_eq!(tokens.alive(), 3);
    drop(lib);
    assert_eq!(tokens.alive(), 2);
    drop(curried);
    assert_eq!(tokens.alive(), 0);
    Ok(())
}

#[test]
fn a_sub_replaced_during_another_threads_call_is_freed_when_that_ends() -> Outcome {
    let (tokens, (entered, has_entered), (release, released)) =
        (Tokens::default(), channel(), channel::<()>());
    let (token, released) = (tokens.token(), Mutex::new(released));
    let wait = sub!(|| {
        entered.send(()).unwrap();
        released.lock().unwrap().recv().unwrap();
    });
    let lib = Lib::new().with("wait", wait)?.with("old", sub!(|| Arc::strong_count(&token)))?;
    run!(lib, "old" => usize)?;
    thread::scope(|scope| {
        scope.spawn(|| run!(lib, "wait").unwrap());
        has_entered.recv().unwrap();
        lib.remove("old");
        release.send(()).unwrap();
    });
    assert_eq!(tokens.alive(), 0);
    Ok(())
}

/// Bytes allocated to install `names` subs and call each, from inside a running sub.
fn bytes_to_grow(names: usize) -> u64 {
    let counted = allocation_counter::measure(|| {
        let lib = Lib::new();
        let weak = lib.weak();
        let add =
            sub!(|n: usize| weak.upgrade().unwrap().install(n.to_string(), sub!(|| n)).unwrap());
        lib.install("add", add).unwrap();
        for n in 0..names {
            run!(lib, "add", n).unwrap();
            assert_eq!(run!(lib, n.to_string() => usize).unwrap(), n);
        }
    });
    assert!(counted.bytes_current < 1_024, "{counted:?}");
    counted.bytes_total
}

#[test]
fn growth_is_linear_even_when_every_write_meets_a_running_call() {
    let (small, large) = (bytes_to_grow(10_000), bytes_to_grow(100_000));
    assert!(large < 15 * small, "{small} then {large}");
}
