//! `undefer_all` reaches every sub in the program, so its test has a program to itself.

use std::sync::Mutex;

use futures::executor::block_on;
use sub_lib::{Error, ErrorKind, defer_sub, quote_sub, undefer_all, undefer_all_async};

static RUNS: Mutex<Vec<&str>> = Mutex::new(Vec::new());

/// Notes a run, and tells whether it is the first of that name.
fn note(name: &'static str) -> bool {
    let mut runs = RUNS.lock().unwrap();
    runs.push(name);
    runs.iter().filter(|run| **run == name).count() == 1
}

defer_sub! { fn fails() -> Result<(), &'static str> = try { if note("fails") { Err("no file") } else { || Ok(()) } }; }
defer_sub! { async fn awaits() = { note("awaits"); async || () }; }
defer_sub! { fn panics() = { assert!(!note("panics"), "bad luck"); || () }; }
quote_sub! { fn quoted() -> bool = [first = note("quoted")] { first }; }

#[test]
fn undefer_all_goes_on_past_failures_and_reports_each() -> Result<(), Error> {
    let value =
        defer_sub!(fn() = { note("value"); defer_sub!(fn() = { note("returned"); || () }) });

    let error = undefer_all().unwrap_err();
    let faults = error.errors();
    assert_eq!((faults.len(), faults[0].kind()), (3, ErrorKind::AsyncGenerator));
    assert_eq!(faults[1].to_string(), "the generator of `defer_all::fails` failed: no file");
    assert_eq!(faults[2].to_string(), "the generator of `defer_all::panics` panicked: bad luck");
    assert_eq!(*RUNS.lock().unwrap(), ["value", "returned", "fails", "panics", "quoted"]);

    block_on(undefer_all_async())?;
    undefer_all()?;
    value();
    panics();
    block_on(awaits());
    assert_eq!((fails(), quoted()), (Ok(()), true));
    assert_eq!(RUNS.lock().unwrap()[5..], ["awaits", "fails", "panics"]);
    Ok(())
}
