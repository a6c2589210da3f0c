//! `chain!`: stage forms, options and function shapes.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::num::ParseIntError;

use sub_lib::{Chain, Lib, chain, install, run, sub};

fn add_uc(text: &str) -> String {
    format!("{text} {}", text.to_uppercase())
}

fn repeat(text: String, times: usize) -> String {
    text.repeat(times)
}

fn between(open: &str, text: &str, close: &str) -> String {
    format!("{open}{text}{close}")
}

fn subtract(a: i32, b: i32) -> i32 {
    a - b
}

thread_local!(static LOGGED: RefCell<Vec<u16>> = const { RefCell::new(Vec::new()) });

fn log(port: &u16) {
    LOGGED.with_borrow_mut(|logged| logged.push(*port));
}

chain! { fn port(text: &str) -> Result<u16, ParseIntError> = .trim(), .parse::<u16>()?, #[result = discard] log, Ok; }

#[test]
fn the_value_form_is_a_closure() {
    let shout = chain!(fn(&str) -> String = add_uc, repeat(2));
    assert_eq!(shout("hi"), "hi HIhi HI");
    assert_eq!(size_of_val(&shout), 0);
    assert_eq!(["a"].map(shout), ["a Aa A"]);
}

#[test]
fn a_question_mark_leaves_the_chain() {
    assert_eq!(port(" 80 "), Ok(80));
    assert!(port("eighty").is_err());
    assert_eq!(LOGGED.take(), [80]);
    let first = chain!(fn(Option<&str>) -> Option<char> = ?, .chars(), .next());
    assert_eq!((first(Some("ab")), first(None)), (Some('a'), None));
}

#[test]
fn a_question_mark_in_a_closure_is_the_closures_own() {
    let own = chain!(fn(&str) -> u8 = |text| Some(text.parse::<u8>().ok()? + 1), .unwrap_or(0));
    assert_eq!((own("1"), own("x")), (2, 0));
    let chains =
        chain!(fn(&str) -> Option<u8> = (|text| text.parse::<u8>().ok())?, |n| n + 1, Some);
    assert_eq!((chains("1"), chains("x")), (Some(2), None));
}

#[test]
fn bound_arguments_are_evaluated_at_each_call() {
    let times = &Cell::new(1);
    let echo = chain!(fn(String) -> String = repeat(times.replace(times.get() + 1)));
    assert_eq!([echo("a".into()), echo("a".into())], ["a", "aa"]);
}

#[test]
fn underscores_place_the_value() {
    let wrap = chain!(fn(&str) -> String = between("(", _, ")"), between("[", &_, "]"));
    assert_eq!(wrap("a"), "[(a)]");
    let take = chain!(fn(String) -> usize = std::mem::take(&mut _), String::len(&_),);
    assert_eq!(take("abc".into()), 3);
    assert_eq!(chain!(fn(i32) -> i32 = i32::wrapping_mul(_, _), subtract(1, _).abs())(3), 8);
}

#[test]
fn methods_fields_and_other_callees_are_stages() {
    struct Tools {
        prefix: String,
        hook: fn(String) -> String,
    }
    impl Tools {
        fn prefixed(&self, text: &str, separator: char) -> String {
            format!("{}{separator}{text}", self.prefix)
        }
    }
    let tools = Tools { prefix: "p".into(), hook: |text| text + "!" };
    let twice = sub!(|text: String| text.repeat(2));
    let all = chain!(fn((u8, &str)) -> String = .1, .trim().split_at(1).0, tools.prefixed('-'), tools.hook, twice);
    assert_eq!(all((0, " ab")), "p-a!p-a!");
}

#[test]
fn a_later_stage_may_borrow_an_earlier_result() {
    let words = chain!(fn(&str) -> usize = add_uc, .trim(), |text: &str| text.trim(), .split(' '), .count());
    assert_eq!(words("a b"), 4);
}

#[test]
fn the_first_stage_gets_all_the_arguments() {
    assert_eq!(chain!(fn(i32, i32) -> i32 = subtract, .abs())(1, 3), 2);
    assert_eq!(chain!(fn(i32, i32) -> i32 = |a, b| a * b)(2, 3), 6);
    assert_eq!(chain!(fn(i32, i32) -> i32 = |pair| pair.1)(2, 3), 3);
    assert_eq!(chain!(fn(i32, i32) -> i32 = .clamp(9))(1, 5), 5);
    assert_eq!(chain!(fn(&str, &str) -> String = between("<", _))("a", ">"), "<a>");
    assert_eq!(chain!(fn(&str, String) -> String = between(_, "-", &_))("a", "b".into()), "a-b");
    assert_eq!(chain!(fn() -> usize = String::new, .len())(), 0);
    assert_eq!(chain!(fn() -> u8 = || 7)(), 7);
    let twelve =
        chain!(fn(u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8) -> u8 = |all| all.0 + all.11);
    assert_eq!(twelve(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2), 3);
}

#[test]
fn several_values_travel_on_as_a_tuple() {
    let seen = &Cell::new(0);
    let note = |a: &i32, b: &i32| seen.set(a + b);
    let run = chain!(fn(i32, i32) -> i32 = #[result = discard] note, |(a, b)| (b, a), |a, b| subtract(a, b));
    assert_eq!((run(1, 5), seen.get()), (4, 6));
}

#[test]
fn discard_borrows_the_value_and_drops_the_result() {
    let seen = &RefCell::new(Vec::new());
    let note = |label: &str, text: &str| seen.borrow_mut().push(format!("{label} {text}"));
    let run = chain!(#![result = discard] fn(String) -> String =
        add_uc,
        note("first", _),
        #[result = replace] repeat(2),
        |text: &str| note("second", text),
        .len(),
    );
    assert_eq!(run("a".into()), "aa");
    assert_eq!(seen.take(), ["first a", "second aa"]);
    chain!(#![result = discard] fn(&str) = note("only", _))("b");
    assert_eq!(seen.take(), ["only b"]);
}

#[test]
fn discard_lets_a_stage_edit_in_place() {
    let run = chain!(#![result = discard] fn(Vec<u8>) -> Vec<u8> =
        .sort_unstable(), Vec::push(&mut _, 0), |list: &mut Vec<u8>| list.reverse());
    assert_eq!(run(vec![2, 1]), [0, 2, 1]);
}

#[test]
fn proceed_passes_none_on() {
    assert!(chain!(fn(Option<u8>) -> bool = #[on_undef = proceed] .is_none())(None));
}

#[test]
fn skip_passes_over_only_its_own_stage() {
    let run = chain!(#![on_undef = skip] fn(Option<String>) -> Option<usize> =
        .trim(),
        .strip_prefix('#'),
        #[on_undef = proceed] .or(Some("none")),
        str::len,
    );
    assert_eq!(run(Some(" #ab ".into())), Some(2));
    assert_eq!(run(Some("ab".into())), Some(4));
    assert_eq!(run(None), Some(4));
}

#[test]
fn blank_reaches_the_stage_that_sets_it() {
    let run =
        chain!(fn(Option<String>) -> Option<String> = #[on_undef = blank] between("[", &_, "]"));
    assert_eq!(run(None).as_deref(), Some("[]"));
    assert_eq!(run(Some("a".into())).as_deref(), Some("[a]"));
}

#[test]
fn on_undef_combines_with_discard_and_question_marks() {
    let skip = chain!(fn(Option<u16>) -> Option<u16> = #[on_undef = skip, result = discard] log);
    let blank =
        chain!(fn(Option<u16>) -> Option<u16> = #[on_undef = blank] #[result = discard] log);
    assert_eq!((skip(None), skip(Some(1)), blank(None)), (None, Some(1), Some(0)));
    assert_eq!(LOGGED.take(), [1, 0]);
    let parse = chain!(fn(Option<&str>) -> Result<Option<u8>, ParseIntError> = #[on_undef = skip] .parse::<u8>()?, Ok);
    assert_eq!((parse(Some("1")), parse(None)), (Ok(Some(1)), Ok(None)));
    assert!(parse(Some("x")).is_err());
}

#[test]
fn results_may_borrow_from_the_arguments() {
    fn second<T>() -> impl Fn(&[T]) -> Option<&T> {
        chain!(fn(&[T]) -> Option<&T> = .iter(), .nth(1))
    }
    let trim = chain!(fn(&str) -> &str = .trim_start(), str::trim_end);
    let lossy = chain!(fn(&[u8]) -> Cow<'_, str> = String::from_utf8_lossy);
    let after = chain!(for<'a> fn(&'a str, &str) -> &'a str = .strip_prefix(), .unwrap_or(""));
    let owned = String::from(" ab ");
    assert_eq!(trim(&owned), "ab");
    assert_eq!(lossy(owned.as_bytes()), " ab ");
    let rest = after(&owned, &String::from(" a"));
    assert_eq!(rest, "b ");
    assert_eq!(second()(&[1, 2]), Some(&2));
}

#[test]
fn captures_move_into_the_chain_and_serve_every_call() {
    fn suffixed(suffix: String) -> impl Fn(String) -> String {
        chain!(fn(String) -> String = move |text| text + &suffix)
    }
    let run = suffixed("!".into());
    assert_eq!(run(run("a".into())), "a!!");
    let mut total = 0;
    let mut add = chain!(fn(i32) -> i32 = |n| { total += n; total });
    assert_eq!([add(1), add(2)], [1, 3]);
}

#[test]
fn the_item_form_takes_any_signature() {
    struct Counter(usize);
    impl Counter {
        fn add(&mut self, n: usize) -> usize {
            self.0 += n;
            self.0
        }
        chain! { fn add_twice(&mut self, n: usize) -> usize = .add(), self.add(); }
        chain! { fn into_text(self) -> String = .0, .to_string(); }
    }
    chain! { fn shown<T>(value: T) -> usize where T: Display = .to_string(), .len(); }
    chain! { fn evens(all: impl IntoIterator<Item = u8>) -> impl Iterator<Item = u8> = .into_iter(), .filter(|n| n % 2 == 0); }
    chain! { fn sum((_, _): (i32, i32), _: i32) -> i32 = |(a, b), c| a + b + c; }
    chain! { fn padded(text: &str, width: usize) -> String = .repeat(), repeat(width); }
    chain! { fn longer<'a>(a: &'a str, b: &'a str) -> &'a str = std::cmp::max_by_key(|text| text.len()); }
    chain! { const fn cubed(n: i32) -> i32 = .abs(), i32::pow(3); }

    let mut counter = Counter(1);
    assert_eq!(counter.add_twice(2), 6);
    assert_eq!(counter.into_text(), "6");
    assert_eq!(shown(100), 3);
    assert_eq!(evens([1, 2, 4]).count(), 2);
    assert_eq!(sum((1, 2), 3), 6);
    assert_eq!(padded("a", 2), "aaaa");
    assert_eq!(longer("abc", "d"), "abc");
    assert_eq!(const { cubed(-2) }, 8);
}

chain! {
    /// Says it twice.
    #[install(into = "chain::items")]
    #[must_use]
    pub fn shout(text: &str) -> String = add_uc, repeat(2);
}

#[test]
fn an_installed_chain_is_a_sub_and_a_stage() {
    let lib = Lib::package("chain::items");
    assert_eq!(run!(lib, "shout", "a" => String).unwrap(), "a Aa A");
    assert_eq!(lib.has("shout").unwrap().doc(), Some("Says it twice."));
    let mut chain = Chain::<String>::new();
    chain.append_named(&lib, "shout").unwrap().append(chain!(fn(&str) -> &str = .split_at(3), .0));
    let outer =
        chain!(fn(&str) -> Result<usize, sub_lib::Error> = .to_owned(), chain.call()?, .len(), Ok);
    assert_eq!(outer("a").unwrap(), 3);
}

#[test]
fn a_call_allocates_nothing() {
    let run = chain!(fn(&str) -> Option<u64> = .trim(), .parse::<u64>().ok(), #[on_undef = skip] |n| n * 2);
    run("1");
    assert_eq!(allocation_counter::measure(|| assert_eq!(run(" 21"), Some(42))).count_total, 0);
}

#[test]
fn it_works_inside_macro_rules() {
    macro_rules! value {
        ($ty:ty: $($stage:expr),*) => { chain!(fn($ty) -> $ty = $($stage),*) };
    }
    macro_rules! item {
        ($name:ident($param:ident: $ty:ty) $mode:ident $($stages:tt)*) => {
            chain! { #![on_undef = $mode] fn $name($param: $ty) -> $ty = .pow(2), $($stages)*; }
        };
    }
    item!(square(n: Option<i32>) blank subtract(1));
    let __value = 10;
    assert_eq!(value!(i32: i32::abs, subtract(__value), |n| n * 2, subtract(1, _))(-1), 19);
    assert_eq!(square(None), Some(-1));
}

#[no_implicit_prelude]
#[allow(dead_code, reason = "they only stand in the way")]
mod bare {
    struct Option;
    struct Some;
    struct None;
    struct Box;
    mod core {}

    ::sub_lib::chain! {
        #![on_undef = skip]
        pub async fn double(n: ::std::option::Option<u8>) -> ::std::option::Option<u8> =
            ::std::future::ready.await, #[on_undef = blank] |n| n * 2;
    }

    pub fn trim(text: &str) -> &str {
        ::sub_lib::chain!(fn(&str) -> &str = .trim())(text)
    }

    #[::sub_lib::install(into = "chain::bare")]
    fn cut(text: &str, end: usize) -> &str {
        &text[..end]
    }
}

#[test]
fn it_needs_no_prelude() {
    assert_eq!(futures::executor::block_on(bare::double(Some(2))), Some(4));
    assert_eq!(bare::trim(" a"), "a");
}
