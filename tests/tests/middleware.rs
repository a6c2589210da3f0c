//! `#[layer]` and `middleware!`, for plain functions.

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sub_lib::{Handler, Lib, Next, Sub, layer, middleware, run, sig, sub};
use sub_lib_tests::drops::Tokens;

#[layer]
fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount)
}

#[layer]
fn times(n: i32, next: Next, factor: i32) -> i32 {
    next.call(n * factor)
}

#[layer]
fn repeat(n: i32, next: Next, count: usize) -> i32 {
    (0..count).fold(n, |n, _| next.call(n))
}

#[layer]
fn record<T: Debug, R: Debug>(value: T, next: Next, log: &RefCell<Vec<String>>) -> R {
    log.borrow_mut().push(format!("{} in {value:?}", next.index()));
    let result = next.call(value);
    log.borrow_mut().push(format!("{} out {result:?}", next.index()));
    result
}

#[layer]
fn trim<R>(text: &str, next: Next) -> R {
    next.call(text.trim())
}

#[layer]
fn parse<T: std::str::FromStr, R>(text: &str, next: Next<fn(T) -> R>) -> Option<R> {
    Some(next.call(text.parse().ok()?))
}

#[test]
fn the_first_listed_is_outermost() {
    let head = middleware!(fn(i32) -> i32 = add(1), times(10) => |n| n);
    assert_eq!(head.call(0), 10);
    let log = RefCell::default();
    middleware!(fn(i32) -> i32 = record(&log), add(1), record(&log), => |n| n * 2,).call(1);
    assert_eq!(*log.borrow(), ["0 in 1", "2 in 2", "2 out 4", "0 out 4"]);
}

#[test]
fn next_may_be_called_never_once_or_many_times() {
    for count in [0, 1, 5] {
        let calls = Cell::new(0);
        let head = middleware!(fn(i32) -> i32 = repeat(count) => |n| {
            calls.set(calls.get() + 1);
            n + 1
        });
        assert_eq!((head.call(0), calls.get()), (count as i32, count));
    }
}

#[test]
fn with_no_layers_the_endpoint_answers() {
    assert_eq!(middleware!(fn(i32) -> i32 = => i32::abs).call(-3), 3);
}

#[test]
fn an_endpoint_is_a_function_a_closure_a_sub_or_a_stack() {
    fn hidden() -> impl Handler<(i32,), i32> {
        middleware!(fn(i32) -> i32 = times(2) => |n| n)
    }
    let (double, closure) = (sub!(|n: i32| n * 2), |n| n * 2);
    let inner = middleware!(fn(i32) -> i32 = times(2) => |n| n);
    let results = [
        middleware!(fn(i32) -> i32 = add(1) => closure).call(1),
        middleware!(fn(i32) -> i32 = add(1) => &double).call(1),
        middleware!(fn(i32) -> i32 = add(1) => double).call(1),
        middleware!(fn(i32) -> i32 = add(1) => &inner).call(1),
        middleware!(fn(i32) -> i32 = add(1) => Arc::new(inner.clone())).call(1),
        middleware!(fn(i32) -> i32 = add(1) => inner).call(1),
        middleware!(fn(i32) -> i32 = add(1) => hidden()).call(1),
        middleware!(fn(i32) -> i32 = add(-5) => i32::abs).call(1),
    ];
    assert_eq!(results, [4; 8]);
}

#[test]
fn without_an_endpoint_it_is_a_layer_and_positions_run_on() {
    let log = RefCell::default();
    let pair = middleware!(fn(i32) -> i32 = add(1), record(&log));
    let nested = middleware!(fn(i32) -> i32 = times(2), pair.clone());
    let head = middleware!(fn(i32) -> i32 = nested, pair => |n| n);
    assert_eq!(head.call(5), 12);
    assert_eq!(*log.borrow(), ["2 in 11", "4 in 12", "4 out 12", "2 out 12"]);
}

#[test]
fn a_stack_as_endpoint_counts_from_zero() {
    let log = RefCell::default();
    let inner = middleware!(fn(i32) -> i32 = record(&log) => |n| n);
    middleware!(fn(i32) -> i32 = add(1), add(1) => inner).call(0);
    assert_eq!(*log.borrow(), ["0 in 2", "0 out 2"]);
}

#[test]
fn a_layer_without_settings_needs_no_parentheses() {
    assert_eq!(middleware!(fn(&str) -> usize = trim => |text| text.len()).call(" ab "), 2);
}

#[test]
fn a_layer_may_pass_on_another_signature() {
    let head =
        middleware!(fn(&str) -> Option<i32> = trim(), parse::<i32>(), add(1) => |n| n.pow(2));
    assert_eq!((head.call(" 2 "), head.call("x")), (Some(9), None));
    let inferred = middleware!(fn(&str) -> Option<bool> = parse() => u8::is_power_of_two);
    assert_eq!(inferred.into_sub()("64"), Some(true));
}

#[test]
fn a_changed_signature_may_borrow_from_the_layer() {
    #[layer]
    fn split<R>(line: String, next: Next<fn(&str, &[&str]) -> R>) -> Option<R> {
        let words: Vec<_> = line.split(' ').collect();
        let (first, rest) = words.split_first()?;
        Some(next.call(first, rest))
    }
    let front = middleware!(fn(String) -> Option<usize> = split());
    let head =
        middleware!(fn(String) -> Option<usize> = front => |name, rest| name.len() + rest.len());
    assert_eq!(head.call("echo a b".to_owned()), Some(6));
}

#[test]
fn a_generic_layer_passes_borrows_through() {
    let log = RefCell::default();
    let head = middleware!(fn(&str) -> &str = record(&log) => |text| text.trim());
    for text in [" a ", "b "].map(String::from) {
        assert_eq!(head.call(&text), text.trim());
    }
    assert_eq!(log.borrow()[1], r#"0 out "a""#);
}

#[test]
fn a_reference_setting_takes_whatever_borrows_as_its_type() {
    #[layer]
    fn without(text: &str, next: Next, prefix: &str, calls: &AtomicUsize) -> &str {
        calls.fetch_add(1, Relaxed);
        next.call(text.trim_start_matches(prefix))
    }
    let (shared, local) = (Arc::new(AtomicUsize::new(0)), AtomicUsize::new(0));
    let head = middleware!(fn(&str) -> &str =
        without("a", &local),
        without(String::from("b"), Arc::clone(&shared)),
        without(Arc::<str>::from("c"), AtomicUsize::new(0)),
        => str::trim
    );
    assert_eq!((head.call("abcd"), head.call("cab")), ("d", "ab"));
    assert_eq!((local.load(Relaxed), shared.load(Relaxed)), (2, 2));
}

#[test]
fn a_value_setting_is_cloned_for_each_call() {
    #[layer]
    fn append(item: u8, next: Next<fn(Vec<u8>) -> usize>, mut list: Vec<u8>) -> usize {
        list.push(item);
        next.call(list)
    }
    let head = middleware!(fn(u8) -> usize = append(vec![1, 2]) => |list| list.len());
    assert_eq!([head.call(3), head.call(4)], [3, 3]);
}

#[test]
fn settings_are_evaluated_once_in_order_and_freed_with_the_stack() {
    #[layer]
    fn hold(n: i32, next: Next, _token: &()) -> i32 {
        next.call(n)
    }
    let (tokens, count) = (Tokens::default(), Cell::new(0));
    let counted = || count.replace(count.get() + 1) + 1;
    let head = middleware!(fn(i32) -> i32 = add(counted()), hold(tokens.token()), times(counted()) => |n| n);
    assert_eq!([head.call(0), head.call(0), count.get()], [2, 2, 2]);
    let head = head.into_sub();
    assert_eq!(tokens.alive(), 1);
    drop(head);
    assert_eq!(tokens.alive(), 0);
}

#[test]
fn next_is_known_by_its_type_and_can_be_handed_on() {
    fn helper(text: &str, inner: &impl for<'a> Handler<(&'a str,), usize>) -> usize {
        inner.handle((&text.repeat(2),))
    }
    #[layer]
    fn doubled(next: &str, inner: sub_lib::Next) -> usize {
        assert_eq!(format!("{inner:?}"), "Next { index: 0 }");
        helper(next, &inner)
    }
    assert_eq!(middleware!(fn(&str) -> usize = doubled() => str::len).call("abc"), 6);
    assert_eq!(helper("abc", &|text: &str| text.len()), 6);
}

#[test]
fn into_sub_gives_the_type_that_sig_names() {
    let head = middleware!(fn(text: &str) -> usize = trim() => str::len);
    assert_eq!(
        format!("{head:?}"),
        r#"Stack { prototype: "fn(text: &str) -> usize", layers: ["trim"] }"#
    );
    let erased: Sub<sig!(fn(&str) -> usize)> = head.into_sub();
    assert_eq!(erased.subname(), "middleware::__ANON__");
    assert_eq!(erased.prototype(), Some("fn(text: &str) -> usize"));
    assert_eq!(erased.clone().into_fn()(" a"), 1);
    let lib = Lib::new().with("length", erased).unwrap();
    assert_eq!(run!(lib, "length", " ab " => usize).unwrap(), 2);
}

#[test]
fn sixty_four_layers_build() {
    let head = sub_lib_tests::sixty_four!([fn(i32) -> i32 =] add(1), [=> |n| n]);
    assert_eq!(head.into_sub()(0), 64);
}

#[test]
fn a_call_reborrows_and_coerces_as_a_function_does() {
    #[layer]
    fn twice(out: &mut String, text: &str, next: Next) {
        next.call(out, &text.to_uppercase());
        next.call(out, text);
    }
    let head = middleware!(fn(&mut String, &str) = twice() => String::push_str);
    let out = &mut String::new();
    head.call(out, &String::from("a"));
    head.call(out, "b");
    assert_eq!(out, "AaBb");
}

#[test]
fn a_call_allocates_nothing() {
    middleware! { fn item(n: i32) -> i32 = add(1), times(2) => |n| n; }
    assert_eq!(item(0), 2);
    let counted = allocation_counter::measure(|| {
        let head = middleware!(fn(i32) -> i32 =
            add(1), times(2), add(1), times(2), add(1), times(2), add(1), times(2) => item);
        assert_eq!(head.call(0), 62);
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn the_item_form_links_once_at_the_first_call() {
    static LINKS: AtomicUsize = AtomicUsize::new(0);
    middleware! {
        /// Docs and attributes are kept.
        #[inline]
        pub fn total(n: i32) -> i32 = add(LINKS.fetch_add(1, Relaxed) as i32 + 1), times(10) => |n| n;
    }
    assert_eq!(LINKS.load(Relaxed), 0);
    std::thread::scope(|scope| {
        for n in 0..8 {
            scope.spawn(move || assert_eq!(total(n), (n + 1) * 10));
        }
    });
    assert_eq!(LINKS.load(Relaxed), 1);
}

#[test]
fn the_item_form_without_an_endpoint_declares_a_layer() {
    middleware! { fn scaled(n: i32) -> i32 = add(1), times(10); }
    assert_eq!(middleware!(fn(i32) -> i32 = scaled(), scaled() => |n| n).call(0), 110);
}

#[test]
fn a_panic_while_linking_is_not_remembered() {
    static TRIES: AtomicUsize = AtomicUsize::new(0);
    fn amount() -> i32 {
        assert!(TRIES.fetch_add(1, Relaxed) > 0, "not yet");
        1
    }
    middleware! { fn flaky(n: i32) -> i32 = add(amount()) => |n| n; }
    assert!(std::panic::catch_unwind(|| flaky(1)).is_err());
    assert_eq!(flaky(1), 2);
}

#[test]
#[should_panic = "`looped` is called by its own settings"]
fn a_stack_that_needs_itself_to_link_panics_instead_of_hanging() {
    middleware! { fn looped(n: i32) -> i32 = add(looped(0)) => |n| n; }
    looped(1);
}

#[test]
fn an_item_may_call_itself_through_its_endpoint() {
    middleware! { fn countdown(n: i32) -> i32 = add(-1) => |n| if n > 0 { countdown(n) + 1 } else { 1 }; }
    assert_eq!(countdown(5), 5);
}
