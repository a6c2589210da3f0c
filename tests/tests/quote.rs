//! `quote_sub!`, and the functions that inspect quoted subs.

use std::cell::Cell;
use std::num::ParseIntError;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Barrier};
use std::thread;

use futures::FutureExt;
use futures::executor::block_on;
use futures::future::{join_all, pending};
use sub_lib::{
    Error, ErrorKind, Lib, Sub, defer_info, defer_sub, install, quote_sub, quoted_from_sub, run,
    sig, sub, undefer_package, undefer_sub_async, unquote_sub,
};
use sub_lib_tests::drops::Tokens;
use tokio::task::yield_now;

fn panic_message<R>(call: impl FnOnce() -> R) -> String {
    *catch_unwind(AssertUnwindSafe(call)).err().unwrap().downcast().unwrap()
}

#[test]
fn the_three_forms() -> Result<(), Error> {
    quote_sub! {
        #[install(into = "Silly")]
        pub fn dagron() -> &'static str = [mut sound = 0] { sound += 1; if sound % 2 == 1 { "burninate" } else { "roar" } };
    }
    let min = 18;
    let adult = quote_sub!(fn(age: u32) -> bool = [min] { age >= min });
    let next = quote_sub!("Math::next" as fn(n: i32) -> i32 = "n + 1")?;

    assert_eq!(
        [dagron(), run!(Lib::package("Silly"), "dagron" => &'static str)?],
        ["burninate", "roar"]
    );
    assert!(adult(18) && !adult(17));
    assert_eq!(quoted_from_sub(&adult).unwrap().code(), "age >= min");
    assert_eq!((next(1), run!(Lib::package("Math"), "next", 2 => i32)?), (2, 3));
    let item = quoted_from_sub(&Lib::package("Silly").has("dagron").unwrap()).unwrap();
    assert_eq!((item.name(), item.captures()), ("quote::dagron", &["sound"][..]));
    Ok(())
}

#[test]
fn an_expression_is_evaluated_once_at_the_first_call() {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    let sum = quote_sub!(fn() -> usize = [a = RUNS.fetch_add(1, SeqCst) + 1, b: usize = a * 10,] { a + b });
    assert_eq!(RUNS.load(SeqCst), 0);
    assert_eq!([sum(), sum(), RUNS.load(SeqCst)], [11, 11, 1]);
}

#[test]
fn moved_variables_are_seen_by_expressions_and_survive_their_panic() {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    struct NotClone(Vec<u8>);
    let (data, size) = (NotClone(vec![1, 2]), 3);
    let describe = quote_sub!(fn() -> (u8, usize) = [
        data,
        size,
        padding = { assert!(RUNS.fetch_add(1, SeqCst) > 0); vec![data.0[1]; size] },
    ] { (data.0[0] + padding[0], padding.len() + size) });
    assert!(catch_unwind(AssertUnwindSafe(&*describe)).is_err());
    assert_eq!(describe(), (3, 6));
}

#[test]
fn a_question_mark_in_a_capture_fails_the_call_and_is_tried_again() {
    let mut texts = vec!["2", "two", ""];
    let scale = quote_sub!(fn(text: &str) -> Result<u8, ParseIntError> = [
        factor: u8 = texts.pop().unwrap().parse()?
    ] { Ok(text.parse::<u8>()? * factor) });
    assert_eq!(unquote_sub(&scale).unwrap_err().kind(), ErrorKind::GeneratorFailed);
    assert_eq!([scale("4"), scale("4"), scale("")], ["two".parse(), Ok(8), "".parse()]);
}

#[test]
fn captures_live_as_long_as_the_sub_even_if_the_body_ignores_them() {
    let tokens = Tokens::default();
    let (moved, source) = (tokens.token(), tokens.token());
    let holder =
        quote_sub!(fn() = [moved, mut made = Arc::clone(&source)] { made = made.clone(); });
    holder();
    assert_eq!(tokens.alive(), 2);
    drop(holder);
    assert_eq!(tokens.alive(), 0);
}

#[test]
fn calls_take_turns_at_state_that_need_not_be_sync() {
    let seen = Cell::new(0_u32);
    let count = quote_sub!(fn() -> u32 = [mut count = 0, seen] {
        let before = seen.get();
        thread::yield_now();
        seen.set(before + 1);
        count += 1;
        count.min(seen.get())
    });
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (0..500).map(|_| count()).max());
        }
    });
    assert_eq!(count(), 2001);
}

#[test]
fn re_entry_panics_and_leaves_the_state_usable() {
    quote_sub! { fn nest(again: bool) -> u8 = [mut calls = 0] { calls += 1; if again { nest(false) } else { calls } }; }
    let expected = "re-entry into a quoted sub whose `mut` captures are in use, in a cycle: \
                    `quote::nest` -> `quote::nest`";
    assert_eq!(panic_message(|| nest(true)), expected);
    assert_eq!(nest(false), 2);
}

#[test]
fn a_deadlock_of_two_stateful_subs_is_reported() {
    static INSIDE: Barrier = Barrier::new(2);
    quote_sub! { fn left(outer: bool) = [mut n = 0] { n += 1; if outer && n > 0 { INSIDE.wait(); right(false); } }; }
    quote_sub! { fn right(outer: bool) = [mut n = 0] { n += 1; if outer && n > 0 { INSIDE.wait(); left(false); } }; }
    let threads = [thread::spawn(|| left(true)), thread::spawn(|| right(true))];
    assert_eq!(threads.into_iter().filter_map(|thread| thread.join().err()).count(), 1);
}

#[test]
fn a_sub_without_state_may_recurse_and_borrow() {
    quote_sub! { fn fibonacci(n: u32) -> u32 = { if n < 2 { return n; } fibonacci(n - 1) + fibonacci(n - 2) }; }
    quote_sub! { fn cut<'a>((text, mut end): (&'a str, usize), _: &str) -> &'a str = { end += 1; &text[..end] }; }
    let nth =
        quote_sub!(fn(words: &mut [u8]) -> &mut u8 = [mut at = 0] { at += 1; &mut words[at] });
    assert_eq!((fibonacci(10), cut(("abc", 1), ""), *nth(&mut [1, 2])), (55, "ab", 2));
}

#[test]
fn a_string_sees_parameters_captures_and_macros() {
    let greeting = "hi";
    let greet = quote_sub!(fn(who: &str) -> String = [greeting] r#"let end = '!'; format!("{greeting} {who}{end}")"#);
    assert_eq!(greet("you"), "hi you!");
    assert!(quoted_from_sub(&greet).unwrap().code().starts_with("let end = '!'; format!"));
}

#[test]
fn code_is_the_text_as_written() {
    #[rustfmt::skip]
    let odd = quote_sub!(fn(n: u8) -> bool = { n%2==1 /* é */ });
    assert_eq!(quoted_from_sub(&odd).unwrap().code(), "n%2==1 /* é */");

    macro_rules! rules {
        ($name:ident, $expr:expr, $block:block, $text:literal) => {[
            quote_sub!(fn($name: u8) -> bool = { $expr }),
            quote_sub!(fn($name: u8) -> bool = $block),
            quote_sub!(fn($name: u8) -> bool = $text),
        ]};
    }
    for rule in rules!(n, n > 1, { n > 1 }, "n > 1") {
        assert_eq!((rule(2), quoted_from_sub(&rule).unwrap().code()), (true, "n > 1"));
    }
}

#[test]
fn no_install_only_names_the_sub() {
    let one: Sub<sig!(fn() -> u8)> =
        quote_sub!(#![no_install] "Uninstalled::one" as fn() -> u8 = "1");
    assert_eq!((one(), one.subname()), (1, "Uninstalled::one"));
    assert!(Lib::package("Uninstalled").has("one").is_none());
    assert_eq!(defer_info(&one).unwrap().options(), ["no_install"]);
}

#[test]
fn no_defer_evaluates_the_captures_in_place() -> Result<(), ParseIntError> {
    let text = String::from("4");
    let add = quote_sub!(#![no_defer] fn() -> u8 = [step: u8 = text.parse()?, mut sum = step] { sum += step; sum });
    assert!(quoted_from_sub(&add).unwrap().compiled().is_some());
    assert_eq!(([add(), add()], &*text), ([8, 12], "4"));
    Ok(())
}

#[test]
fn both_handles_share_their_state_and_their_info() -> Result<(), Error> {
    let lazy = quote_sub!(#![package = "Both"] "count" as fn() -> u8 = [mut r#in = 0] { r#in += 1; r#in })?;
    assert!(quoted_from_sub(&lazy).unwrap().compiled().is_none());
    let ready = unquote_sub(&lazy)?;
    let info = quoted_from_sub(&ready).unwrap();
    assert_eq!((info.name(), info.captures()), ("Both::count", &["in"][..]));
    assert_eq!([lazy(), ready(), info.compiled().unwrap()()], [1, 2, 3]);
    assert!(format!("{info:?}").contains("r#in += 1"));
    Ok(())
}

#[test]
fn other_subs_are_neither_quoted_nor_forced() -> Result<(), Error> {
    for other in [sub!(|| 1), defer_sub!(fn() -> i32 = { panic!("forced") })] {
        assert!(quoted_from_sub(&other).is_none());
        assert!(std::ptr::addr_eq(&*unquote_sub(&other)?, &*other));
    }
    Ok(())
}

#[test]
fn undefer_package_compiles_quoted_subs() -> Result<(), Error> {
    let one = quote_sub!(#![package = "Compiled"] async fn() -> u8 = [one = 1] { one });
    undefer_package("Compiled")?;
    assert_eq!(block_on(quoted_from_sub(&one).unwrap().compiled().unwrap()()), 1);
    Ok(())
}

#[tokio::test(flavor = "multi_thread")]
async fn async_bodies_borrow_and_take_turns_under_spawn() {
    quote_sub! {
        async fn log(line: &str) -> usize = [mut lines: Vec<String> = Vec::new()] {
            let before = lines.len();
            yield_now().await;
            lines.push(line.to_owned());
            before
        };
    }
    let prefix = String::from("> ");
    let strip =
        quote_sub!(async fn(line: &str) -> &str = [prefix] { line.trim_start_matches(&*prefix) });
    let skip = quote_sub!(async fn(line: &str) -> &str = [mut at = 0] "at += 1; &line[at % 2..]");
    let tasks = (0..50).map(|index| {
        let (strip, skip) = (strip.clone(), skip.clone());
        tokio::spawn(async move { log(skip(strip(&format!("> {index}")).await).await).await })
    });
    let mut positions: Vec<_> = join_all(tasks).await.into_iter().map(Result::unwrap).collect();
    positions.sort_unstable();
    assert_eq!(positions, (0..50).collect::<Vec<_>>());
}

#[test]
fn a_cancelled_call_hands_the_state_on() {
    let count = quote_sub!(async fn(stall: bool) -> u8 = [mut calls = 0] {
        calls += 1;
        if stall { pending().await } else { calls }
    });
    let (mut stalled, mut waiting) = (count(true), count(false));
    assert_eq!([(&mut stalled).now_or_never(), (&mut waiting).now_or_never()], [None, None]);
    drop(stalled);
    assert_eq!(block_on(waiting), 2);
}

#[test]
fn async_re_entry_panics() {
    quote_sub! { async fn dive() -> u8 = [mut depth = 0] { depth += 1; dive().await + depth }; }
    assert!(panic_message(|| block_on(dive())).ends_with("`quote::dive` -> `quote::dive`"));
}

#[test]
fn a_capture_may_await_and_be_cancelled() -> Result<(), Error> {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    async fn measure(text: &str) -> usize {
        if RUNS.fetch_add(1, SeqCst) == 0 { pending().await } else { text.len() }
    }
    let word = String::from("ab");
    let show = quote_sub!(async fn() -> String = [word, length = measure(word).await] { format!("{word}{length}") });
    assert_eq!(show().now_or_never(), None);
    assert_eq!(unquote_sub(&show).unwrap_err().kind(), ErrorKind::AsyncGenerator);
    assert_eq!(block_on(block_on(undefer_sub_async(&show))?()), "ab2");
    Ok(())
}

#[test]
fn values_take_generics_patterns_and_named_lifetimes() {
    fn latest<T: Send + 'static>(first: T) -> Sub<sig!(async fn(T) -> T)> {
        quote_sub!(async fn(next: T) -> T = [mut first] { std::mem::replace(&mut first, next) })
    }
    let sum = quote_sub!(async fn((mut a, b): (u8, u8), _: &str) -> Option<u8> = { a = a.checked_add(b)?; Some(a) });
    let left = quote_sub!(for<'a> fn(a: &'a str, _: &str) -> &'a str = "a");
    assert_eq!(
        (block_on(latest(1)(2)), block_on(sum((1, 2), "")), left("a", "b")),
        (1, Some(3), "a")
    );
}
