//! `Middler`: the same layers, at run time.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use futures::executor::block_on;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use sub_lib::{ErrorKind, Middler, Next, Sub, layer, middleware, sig, sub};
use sub_lib_tests::drops::Tokens;

type Numbers = Middler<sig!(fn(i32) -> i32)>;

#[layer]
fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount)
}

#[layer]
fn times(n: i32, next: Next, factor: i32) -> i32 {
    next.call(n * factor)
}

#[layer]
fn add_index(n: i32, next: Next) -> i32 {
    next.call(n * 10 + next.index() as i32)
}

#[test]
fn layers_and_makers_link_in_order() {
    let mut middler = Middler::<sig!(fn(i32) -> i32)>::new();
    middler.register(add(1)).register(times(10));
    middler.register_maker("log", |next, index| sub!(|n: i32| next(n) + index as i32));
    let head = middler.link(sub!(|n: i32| n)).unwrap();
    assert_eq!(head(0), 12);
    assert_eq!(middler.names(), ["add", "times", "log"]);
    assert_eq!(format!("{middler:?}"), r#"Middler { layers: ["add", "times", "log"] }"#);
}

#[test]
fn makers_run_at_each_link_last_first_and_never_in_a_call() {
    let (made, mut middler) = (Arc::new(Mutex::new(Vec::new())), Numbers::new());
    for name in ["a", "b"] {
        let made = Arc::clone(&made);
        middler.register(add(1)).register_maker(name, move |next, index| {
            made.lock().unwrap().push((name, index));
            next
        });
    }
    let heads = [middler.link(i32::abs).unwrap(), middler.link(|n: i32| -n).unwrap()];
    assert_eq!(heads.map(|head| head(1)), [3, -3]);
    assert_eq!(*made.lock().unwrap(), [("b", 3), ("a", 1), ("b", 3), ("a", 1)]);
}

#[test]
fn with_no_layers_the_endpoint_is_the_result() {
    let endpoint = sub!(|n: i32| n).set_subname("Math::same");
    let head = Numbers::default().link(endpoint.clone()).unwrap();
    assert_eq!(head.subname(), "Math::same");
    assert!(std::ptr::addr_eq(&*head, &*endpoint));
}

#[test]
fn edits_go_by_name_and_leave_linked_stacks_and_clones_alone() {
    let mut middler = Numbers::new();
    middler.register(add(1)).register(times(10)).register(add(2));
    let (before, copy) = (middler.link(|n: i32| n).unwrap(), middler.clone());
    middler.insert_before("times", add(3).named("early")).unwrap();
    middler.insert_after("times", add(4).named("late")).unwrap();
    middler.replace("times", times(2).named("double")).unwrap().remove("add").unwrap();
    assert_eq!(middler.names(), ["early", "double", "late", "add"]);
    assert_eq!((middler.link(|n: i32| n).unwrap()(1), before(1)), (14, 22));
    assert_eq!(copy.names(), ["add", "times", "add"]);
}

#[test]
fn an_unknown_name_changes_nothing_and_suggests_the_nearest() {
    let mut middler = Numbers::new();
    middler.register(times(2));
    let errors = [
        middler.insert_before("tmies", add(1)).unwrap_err(),
        middler.insert_after("tmies", add(1)).unwrap_err(),
        middler.replace("tmies", add(1)).unwrap_err(),
        middler.remove("tmies").unwrap_err(),
    ];
    for error in errors {
        assert_eq!((error.kind(), error.name()), (ErrorKind::UnknownName, Some("tmies")));
        assert_eq!(error.to_string(), "no layer `tmies` in this stack; did you mean `times`?");
    }
    assert_eq!(middler.names(), ["times"]);
}

#[test]
fn groups_and_other_middlers_register_and_positions_count_every_layer() {
    let (mut middler, mut more) = (Numbers::new(), Numbers::new());
    more.register_maker("two\nlines", |next, _| next).register(add_index);
    middler
        .register(add_index)
        .register(middleware!(fn(i32) -> i32 = add_index, add_index))
        .register(more);
    assert_eq!(middler.link(|n: i32| n).unwrap()(9), 90124);
    assert_eq!(
        middler.to_string(),
        "0  add_index\n1  add_index+add_index\n3  two\\nlines\n4  add_index\n"
    );
}

#[test]
fn stacks_link_to_stacks_and_fit_in_a_field() {
    struct App {
        head: Sub<sig!(fn(i32) -> i32)>,
    }
    let inner =
        Numbers::new().register(add(1)).link(middleware!(fn(i32) -> i32 = times(3) => |n| n));
    let app = App { head: Numbers::new().register(times(2)).link(inner.unwrap()).unwrap() };
    assert_eq!(middleware!(fn(i32) -> i32 = add(1) => app.head).call(0), 9);
}

#[test]
fn arguments_and_results_may_borrow() {
    #[layer]
    fn logged<'a>(log: &mut Vec<String>, text: &'a str, next: Next, label: &str) -> &'a str {
        log.push(format!("{label} {text}"));
        next.call(log, &text[1..])
    }
    #[layer]
    fn pass<T, U, R>(first: T, second: U, next: Next) -> R {
        next.call(first, second)
    }
    let mut middler = Middler::<sig!(for<'a> fn(&mut Vec<String>, &'a str) -> &'a str)>::new();
    middler.register(logged("one")).register(logged(String::from("two")));
    middler.register(middleware!(for<'a> fn(&mut Vec<String>, &'a str) -> &'a str = pass()));
    let head = middler
        .link(sub!(for<'a> |_log: &mut Vec<String>, text: &'a str| -> &'a str { text }))
        .unwrap();
    let mut log = Vec::new();
    assert_eq!(head(&mut log, "abc"), "c");
    assert_eq!(log, ["one abc", "two bc"]);
}

#[test]
fn a_generic_layer_and_a_plain_function_take_a_borrowing_signature() {
    #[layer]
    fn or_default<T: ?Sized, R: Default>(value: &T, skip: bool, next: Next) -> R {
        if skip { R::default() } else { next.call(value, skip) }
    }
    let mut middler = Middler::<sig!(fn(&str, bool) -> usize)>::new();
    let head = middler.register(or_default()).link(|text: &str, _: bool| text.len()).unwrap();
    assert_eq!((head("abc", false), head("abc", true)), (3, 0));
}

#[test]
fn a_panic_in_a_maker_or_a_layer_leaves_everything_usable() {
    let mut middler = Numbers::new();
    middler.register(add(1)).register_maker("broken", |_, _| panic!("no layer today"));
    assert!(catch_unwind(AssertUnwindSafe(|| middler.link(i32::abs))).is_err());
    let head = middler.remove("broken").unwrap().link(|n: i32| 6 / n).unwrap();
    assert!(catch_unwind(AssertUnwindSafe(|| head(-1))).is_err());
    assert_eq!(head(1), 3);
}

#[test]
fn settings_live_as_long_as_a_middler_or_a_stack_holds_them() {
    #[layer]
    fn hold(n: i32, next: Next, _token: &()) -> i32 {
        next.call(n)
    }
    let (tokens, mut middler) = (Tokens::default(), Numbers::new());
    let head = middler.register(hold(tokens.token())).link(i32::abs).unwrap();
    middler.replace("hold", hold(tokens.token())).unwrap();
    assert_eq!(tokens.alive(), 2);
    drop(head);
    assert_eq!(tokens.alive(), 1);
    drop(middler);
    assert_eq!(tokens.alive(), 0);
}

#[test]
fn a_linked_call_allocates_nothing() {
    let mut middler = Numbers::new();
    for amount in 1..=8 {
        middler.register(add(amount));
    }
    let head = middler.link(i32::abs).unwrap();
    assert_eq!(head(0), 36);
    assert_eq!(allocation_counter::measure(|| assert_eq!(head(1), 37)).count_total, 0);
}

#[test]
fn the_most_layers_run_on_a_small_thread() {
    #[layer]
    async fn add_later(n: i32, next: Next) -> i32 {
        next.call(n + 1).await
    }
    let run = || {
        let (mut plain, mut made) = (Numbers::new(), Numbers::new());
        let mut later = Middler::<sig!(async fn(i32) -> i32)>::new();
        for _ in 0..512 {
            plain.register(add(1));
            made.register_maker("add", |next, _| sub!(|n: i32| next(n + 1)));
            later.register(add_later());
        }
        let awaited = block_on(later.link(async |n: i32| n).unwrap()(0));
        [plain.link(i32::abs).unwrap()(0), made.link(i32::abs).unwrap()(0), awaited]
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap();
    assert_eq!(thread.join().unwrap(), [512; 3]);
}

#[test]
fn more_layers_are_refused_before_any_maker_runs() {
    let mut middler = Numbers::new();
    middler.register_maker("never", |_, _| unreachable!());
    for _ in 0..256 {
        middler.register(middleware!(fn(i32) -> i32 = add(1), add(1)));
    }
    let error = middler.link(i32::abs).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
    assert_eq!(
        error.to_string(),
        "cannot link 513 layers: they nest on the thread's stack, so the limit is 512"
    );
    assert_eq!(middler.remove("never").unwrap().link(i32::abs).unwrap()(0), 512);
}

#[test]
fn the_macro_and_the_middler_give_the_same_result_and_effects() {
    type Log = Vec<(usize, u32)>;
    #[layer]
    fn step(log: &mut Log, n: u32, next: Next, (calls, key): (u8, u32)) -> u32 {
        log.push((next.index(), n));
        let result = (0..calls).fold(n, |n, _| next.call(log, n ^ key).rotate_left(3));
        log.push((next.index(), result));
        result
    }
    fn end(log: &mut Log, n: u32) -> u32 {
        log.push((usize::MAX, n));
        n.wrapping_mul(31)
    }
    let config = Config { failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let cases = (prop::array::uniform4((0..3_u8, any::<u32>())), any::<u32>());
    let agree = |([a, b, c, d], n): ([(u8, u32); 4], u32)| {
        let fixed =
            middleware!(fn(&mut Log, u32) -> u32 = step(a), step(b), step(c), step(d) => end);
        let mut middler = Middler::<sig!(fn(&mut Log, u32) -> u32)>::new();
        middler
            .register(step(a))
            .register(middleware!(fn(&mut Log, u32) -> u32 = step(b), step(c)));
        let linked = middler.register(step(d)).link(end).unwrap();
        let (mut expected, mut found) = (Log::new(), Log::new());
        prop_assert_eq!(fixed.call(&mut expected, n), linked(&mut found, n));
        prop_assert_eq!(expected, found);
        Ok(())
    };
    runner.run(&cases, agree).unwrap();
}
