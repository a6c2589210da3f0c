//! `defer_sub!` with sync signatures, and the functions that inspect deferred subs.

use std::borrow::Cow;
use std::collections::HashSet;
use std::error::Error as _;
use std::num::ParseIntError;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

use sub_lib::{
    AnySub, Error, ErrorKind, Lib, Sub, defer_info, defer_sub, install, package, run, sig, sub,
    undefer_package, undefer_sub,
};
use sub_lib_tests::drops::Tokens;

/// A count of runs, and the handle that a generator raises it through.
fn counter() -> (Arc<AtomicUsize>, Arc<AtomicUsize>) {
    let count = Arc::new(AtomicUsize::new(0));
    (Arc::clone(&count), count)
}

fn is_undeferred(sub: &impl sub_lib::SubHandle) -> bool {
    defer_info(sub).unwrap().undeferred().is_some()
}

#[test]
fn the_three_forms() -> Result<(), Error> {
    fn load() -> HashSet<String> {
        HashSet::from(["sub".to_owned()])
    }
    defer_sub! { pub fn since_first() -> Duration = { let start = Instant::now(); move || start.elapsed() }; }
    let is_word =
        defer_sub!(fn(&str) -> bool = { let words = load(); move |word| words.contains(word) });
    let named = defer_sub!("Logger::uptime" as fn() -> u64 = { || 0 })?;

    assert!(since_first() <= since_first());
    assert!(is_word("sub") && !is_word("lib"));
    assert_eq!((named(), named.subname()), (0, "Logger::uptime"));
    assert_eq!(run!(Lib::package("Logger"), "uptime" => u64)?, 0);
    assert_eq!(
        (is_word.subname(), is_word.prototype()),
        ("defer::__ANON__", Some("fn(&str) -> bool"))
    );
    Ok(())
}

#[test]
fn the_block_runs_once_at_the_first_call() {
    let (runs, count) = counter();
    let add =
        defer_sub!(fn(usize) -> usize = { let run = count.fetch_add(1, SeqCst); move |n| n + run });
    assert_eq!(runs.load(SeqCst), 0);
    assert_eq!([add(1), add.clone()(2), add.into_fn()(3)], [1, 2, 3]);
    assert_eq!(runs.load(SeqCst), 1);
}

#[test]
fn a_block_returns_a_function_a_variable_or_a_sub() {
    let function = defer_sub!(fn(&str) -> &str = { str::trim });
    let variable = defer_sub!(fn(i32) -> i32 = { let double = |n| n * 2; double });
    let boxed = defer_sub!(fn(i32) -> i32 = { sub!(|n: i32| n + 1).into_fn() });
    let handle = defer_sub!(fn(i32) -> i32 = { sub! { |n: i32| -n } });
    assert_eq!((function(" a "), variable(2), boxed(2), handle(2)), ("a", 4, 3, -2));
}

#[test]
fn each_branch_may_end_in_its_own_closure() {
    let pick = |mode: u8| {
        defer_sub!(fn(&str) -> &str = {
            if mode == 0 {
                return |text| text;
            }
            match mode {
                1 => |text| text.trim_start(),
                2 if mode > 1 => str::trim_end,
                3 => if mode == 3 { |text| text.trim() } else { unreachable!() },
                _ => { panic!("no such mode"); }
            }
        })
    };
    assert_eq!([0, 1, 2, 3].map(|mode| pick(mode)(" a ")), [" a ", "a ", " a", "a"]);
}

#[test]
fn a_block_may_return_another_deferred_sub() -> Result<(), Error> {
    let (runs, count) = counter();
    let inner = defer_sub!(fn() -> u8 = { count.fetch_add(1, SeqCst); || 7 });
    let (first, second) = (inner.clone(), inner.clone());
    let called = defer_sub!(fn() -> u8 = { first.clone() });
    let forced = defer_sub!(fn() -> u8 = { second.clone() });

    let last = undefer_sub(&forced)?;
    assert!(is_undeferred(&inner));
    assert_eq!([last(), called(), inner()], [7; 3]);
    assert_eq!(runs.load(SeqCst), 1);
    Ok(())
}

#[test]
fn a_failing_inner_sub_does_not_rerun_the_outer_block() {
    let (runs, count) = counter();
    let outer = defer_sub!(fn() -> Result<u8, &'static str> = {
        count.fetch_add(1, SeqCst);
        let mut tries = 0;
        defer_sub!(fn() -> Result<u8, &'static str> = try {
            tries += 1;
            if tries < 3 { Err("not yet") } else { || Ok(1) }
        })
    });
    assert_eq!(outer(), Err("not yet"));
    assert!(undefer_sub(&outer).is_err() && !is_undeferred(&outer));
    assert_eq!((outer(), runs.load(SeqCst)), (Ok(1), 1));
}

#[test]
fn a_failure_is_returned_and_not_remembered() {
    let mut texts = vec!["4", "four"];
    let scale = defer_sub!(fn(u8) -> Result<u8, ParseIntError> = try {
        let factor: u8 = texts.pop().unwrap().parse()?;
        move |n| Ok(n * factor)
    });
    assert_eq!(scale(2), "four".parse());
    assert_eq!([scale(2), scale(3)], [Ok(8), Ok(12)]);
}

#[test]
fn try_takes_aliases_borrows_and_errors_that_are_not_send() {
    defer_sub! {
        fn first<'a>(text: &'a str, _: &str) -> Result<&'a str, Box<dyn std::error::Error>> = try {
            let length = "1".parse()?;
            Ok(move |text, _| Ok(&text[..length]))
        };
    }
    let read = defer_sub!(fn() -> std::io::Result<u8> = try { Err(std::io::Error::other("gone")) });
    let lend = defer_sub!(fn(&str) -> Result<&str, &str> = try { Err("no") });
    assert_eq!(first(&String::from("ab"), "").unwrap(), "a");
    assert_eq!(read().unwrap_err().to_string(), "gone");
    assert_eq!(lend(&String::from("a")), Err("no"));
}

#[test]
fn a_panic_is_not_remembered() {
    let mut tries = 0;
    let answer = defer_sub!(fn() -> u8 = { tries += 1; assert!(tries > 1); move || tries });
    assert!(catch_unwind(AssertUnwindSafe(&*answer)).is_err());
    assert_eq!([answer(), answer()], [2, 2]);
}

#[test]
fn undefer_sub_reports_what_it_can_of_any_error_type() {
    #[derive(Debug)]
    struct OnlyDebug;
    struct Nothing;
    macro_rules! failure {
        ($ty:ty, $error:expr) => {{
            let name = format!("Failing::on_line_{}", line!());
            let sub = defer_sub!(name as fn() -> Result<(), $ty> = try { Err($error) }).unwrap();
            let error = undefer_sub(&sub).unwrap_err();
            assert_eq!((error.kind(), error.name()), (ErrorKind::GeneratorFailed, Some(&*name)));
            (error.to_string().replace(&name, "f"), error)
        }};
    }
    let (message, error) = failure!(ParseIntError, "".parse::<u8>().unwrap_err());
    assert_eq!(message, "the generator of `f` failed: cannot parse integer from empty string");
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert_eq!(failure!(u8, 7).0, "the generator of `f` failed: 7");
    assert_eq!(failure!(String, "a\nb".into()).0, r"the generator of `f` failed: a\nb");
    assert_eq!(failure!(OnlyDebug, OnlyDebug).0, "the generator of `f` failed: OnlyDebug");
    assert_eq!(failure!(Nothing, Nothing).0, "the generator of `f` failed");
}

#[test]
fn a_bare_or_absent_name_joins_the_package() -> Result<(), Error> {
    let plain = defer_sub!("bare" as fn() = { || () })?;
    let bare = defer_sub!(#![package = "Chosen"] "bare" as fn() = { || () })?;
    let absent = defer_sub!(#![package = "Chosen"] fn() = { || () });
    let full = defer_sub!(#![package = "Chosen"] "Own::full" as fn() = { || () })?;
    let names = [&plain, &bare, &absent, &full].map(Sub::subname);
    assert_eq!(names, ["defer::bare", "Chosen::bare", "Chosen::__ANON__", "Own::full"]);
    assert_eq!(Lib::package("Chosen").names(), ["bare"]);
    Ok(())
}

#[test]
fn the_block_may_capture_the_variable_that_names_the_sub() -> Result<(), Error> {
    let name = String::from("Captured::name");
    let own_name = defer_sub!(
        name as fn() -> String = {
            let name = name.clone();
            move || name.clone()
        }
    )?;
    assert_eq!(own_name(), "Captured::name");
    Ok(())
}

#[test]
fn a_taken_name_is_an_error_and_the_first_stays() -> Result<(), Error> {
    defer_sub!("Taken::one" as fn() -> u8 = { || 1 })?;
    let error = defer_sub!("Taken::one" as fn() -> u8 = { || 2 }).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NameTaken);
    assert_eq!(run!(Lib::package("Taken"), "one" => u8)?, 1);
    Ok(())
}

#[test]
fn undeferring_keeps_what_was_installed_meanwhile() -> Result<(), Error> {
    let old = defer_sub!("Meanwhile::version" as fn() -> u8 = { || 1 })?;
    Lib::package("Meanwhile").reinstall("version", sub!(|| 2_u8));
    assert_eq!(undefer_sub(&old)?(), 1);
    assert_eq!(run!(Lib::package("Meanwhile"), "version" => u8)?, 2);
    Ok(())
}

#[test]
fn undefer_sub_generates_without_calling() -> Result<(), Error> {
    let (calls, count) = counter();
    let lazy =
        defer_sub!(fn() = { let count = count.clone(); move || { count.fetch_add(1, SeqCst); } });
    let ready: AnySub = undefer_sub(&AnySub::from(&lazy))?;
    assert!(is_undeferred(&lazy));
    assert_eq!((calls.load(SeqCst), ready.location()), (0, lazy.location()));
    ready.downcast::<sig!(fn())>()?();
    assert_eq!(calls.load(SeqCst), 1);
    Ok(())
}

#[test]
fn an_ordinary_sub_is_left_as_it_is() -> Result<(), Error> {
    let plain = sub!(|| 1);
    assert!(defer_info(&plain).is_none());
    assert!(std::ptr::addr_eq(&*undefer_sub(&plain)?, &*plain));
    Ok(())
}

#[test]
fn defer_info_answers_from_either_handle() -> Result<(), Error> {
    let lazy =
        defer_sub!(#![package = "Info"] "next" as fn(i32) -> i32 = { |n| n+1 /* one more */ })?;
    assert!(!is_undeferred(&lazy));
    let ready = undefer_sub(&lazy)?;
    for handle in [lazy.clone(), ready, lazy.set_subname("other")] {
        let info = defer_info(&handle).unwrap();
        assert_eq!((info.name(), info.package()), ("Info::next", "Info"));
        assert_eq!(info.source(), "|n| n+1 /* one more */");
        assert_eq!(info.options(), [r#"package = "Info""#]);
        assert_eq!(info.undeferred().unwrap()(1), 2);
        assert!(format!("{info:?}").contains("is_undeferred: true"));
    }
    Ok(())
}

mod items {
    use super::*;

    package!(pub Typed: fn(u8) -> u8);

    defer_sub! {
        /// Adds one.
        #[install(into = Typed, as = "alias")]
        #[install]
        #[inline]
        pub fn next(n: u8) -> u8 = { |n| n + 1 };
    }
    defer_sub! { pub fn hidden() -> u8 = { || 0 }; }
    defer_sub! { #[cfg(any())] pub fn hidden() -> Missing = { missing }; }

    #[install]
    fn ordinary() {}

    #[test]
    fn a_block_may_return_an_installed_item() -> Result<(), Error> {
        package!(Inner: fn(&str) -> &str);
        defer_sub! { #[install(into = Inner)] fn fixed(_: &str) -> &str = { |_| "fixed" }; }
        let outer = defer_sub!(fn(&str) -> &str = { Inner.get("fixed").unwrap() });
        let last = undefer_sub(&outer)?;
        assert!(is_undeferred(&Inner.get("fixed")?));
        assert_eq!(last(""), "fixed");
        Ok(())
    }

    #[test]
    fn an_item_is_reached_by_name_only_through_install() -> Result<(), Error> {
        let package = Lib::package(module_path!());
        assert_eq!(package.names(), ["next", "ordinary"]);
        assert!(defer_info(&package.has("ordinary").unwrap()).is_none());

        let alias = Typed.get("alias")?;
        let info = defer_info(&package.has("next").unwrap()).unwrap();
        assert_eq!((info.name(), info.source()), ("defer::items::next", "|n| n + 1"));
        assert!(info.undeferred().is_none());
        let ready = undefer_sub(&alias)?;
        assert!(info.undeferred().is_some() && is_undeferred(&ready));
        assert_eq!((ready.doc(), ready(1), next(2), hidden()), (Some("Adds one."), 2, 3, 0));
        Ok(())
    }
}

mod one_call_site {
    use sub_lib::{install as publish, quote_sub};

    use super::*;

    /// Every function here has the same name and the same location.
    macro_rules! handlers {
        ($name:ident: $($text:literal),*) => {$(
            const _: () = {
                defer_sub! {
                    #[publish(into = "Deferred", as = $text)]
                    #[tracing::instrument]
                    #[install(into = "Stacked", as = $text)]
                    fn $name($name: u8) -> Result<u8, ParseIntError> =
                        try { let n: u8 = $text.parse()?; move |step| Ok(n + step) };
                }
            };
            const _: () = {
                quote_sub! {
                    #[tracing::instrument]
                    #[publish(into = "Quoted", as = $text)]
                    async fn $name() -> Result<u8, ParseIntError> = [n = $text.parse::<u8>()?] { Ok(n) };
                }
            };
            const _: () = {
                #[install(into = "Ordinary", as = $text)]
                fn $name() -> u8 {
                    defer_sub! { fn inner() -> u8 = { || 1 }; }
                    inner()
                }
            };
        )*};
    }
    handlers!(handler: "1", "broken", "3");

    #[test]
    fn each_install_leads_to_its_own_item() {
        for package in ["Deferred", "Stacked", "Quoted"].map(Lib::package) {
            let generates = |name| undefer_sub(&package.has(name).unwrap()).is_ok();
            assert_eq!(["1", "broken", "3"].map(generates), [true, false, true]);
        }
    }

    #[test]
    fn an_ordinary_function_from_the_same_place_is_not_deferred() {
        for name in ["1", "broken", "3"] {
            assert!(defer_info(&Lib::package("Ordinary").has(name).unwrap()).is_none());
        }
    }
}

mod eager {
    use super::*;

    static RUNS: AtomicUsize = AtomicUsize::new(0);

    defer_sub! { fn here() = { RUNS.fetch_add(1, SeqCst); || () }; }
    defer_sub! { #![package = "defer::eager::below"] fn below() = { RUNS.fetch_add(10, SeqCst); || () }; }

    #[test]
    fn undefer_package_covers_exactly_that_package() -> Result<(), Error> {
        let value = defer_sub!(fn() = { RUNS.fetch_add(100, SeqCst); || () });
        undefer_package("defer::eag")?;
        assert_eq!(RUNS.load(SeqCst), 0);
        undefer_package(module_path!())?;
        assert_eq!(RUNS.load(SeqCst), 101);
        for function in [&here as &dyn Fn(), &below, &*value] {
            function();
        }
        assert_eq!(RUNS.load(SeqCst), 111);
        Ok(())
    }
}

#[test]
fn a_shared_inner_sub_is_tried_and_reported_once() {
    let (runs, count) = counter();
    let inner = defer_sub!(#![package = "Shared"] fn() -> Result<(), u8> = try {
        count.fetch_add(1, SeqCst);
        Err(1)
    });
    let _outer = defer_sub!(#![package = "Shared"] fn() -> Result<(), u8> = { inner.clone() });
    assert_eq!(undefer_package("Shared").unwrap_err().errors().len(), 1);
    assert_eq!(runs.load(SeqCst), 1);
}

#[test]
fn captures_are_freed_with_the_generator_and_code_with_the_last_handle() -> Result<(), Error> {
    let (of_block, of_code) = (Tokens::default(), Tokens::default());
    let (spent, kept) = (of_block.token(), of_code.token());
    let lazy = defer_sub!(fn() -> usize = {
        let (_, kept) = (Arc::clone(&spent), Arc::clone(&kept));
        move || Arc::strong_count(&kept)
    });
    let ready = undefer_sub(&lazy)?;
    assert_eq!((of_block.alive(), of_code.alive()), (0, 1));
    drop((lazy, ready));
    assert_eq!(of_code.alive(), 0);
    Ok(())
}

#[test]
fn the_destructor_of_a_capture_may_call_the_sub() -> Result<(), Error> {
    struct CallsOnDrop(Arc<AtomicUsize>);
    impl Drop for CallsOnDrop {
        fn drop(&mut self) {
            self.0.store(run!(Lib::package("OnDrop"), "seven" => usize).unwrap(), SeqCst);
        }
    }
    let (seen, count) = counter();
    let guard = CallsOnDrop(count);
    defer_sub!(
        "OnDrop::seven" as fn() -> usize = {
            let _ = &guard;
            || 7
        }
    )?();
    assert_eq!(seen.load(SeqCst), 7);
    Ok(())
}

#[test]
fn a_generator_may_declare_a_parameters_name_as_a_raw_one() {
    defer_sub! { fn double(n: u8) -> u8 = { |r#n| n * 2 }; }
    defer_sub! { fn triple(n: u8) -> u8 = { let r#n = 3; move |given| given * n }; }
    assert_eq!([double(1), triple(1)], [2, 3]);
}

#[test]
fn items_take_patterns_lifetimes_and_a_place_in_an_impl() {
    struct Point(i32, i32);
    impl Point {
        defer_sub! { fn sum(Point(x, y): &Point, mut scale: i32, _unused: u8) -> i32 = { |p, s, _| (p.0 + p.1) * s }; }
    }
    defer_sub! { fn r#match<'a, 'b>(a: &'a str, b: &'b str) -> Cow<'a, str> where 'b: 'a = { |a, _| a.into() }; }
    defer_sub! { extern "C" fn factorial(n: u64) -> u64 = { |n| if n == 0 { 1 } else { n * factorial(n - 1) } }; }
    defer_sub! { fn never() -> ! = { || panic!("called") }; }
    defer_sub! { fn apply(f: &dyn Fn(&str) -> usize, out: &mut Vec<usize>) = { |f, out| out.push(f("ab")) }; }

    let mut lengths = Vec::new();
    apply(&str::len, &mut lengths);
    assert_eq!((Point::sum(&Point(1, 2), 2, 0), factorial(4), lengths), (6, 24, vec![2]));
    assert_eq!(r#match("a", "b"), "a");
    assert!(catch_unwind(|| never()).is_err());
}

#[test]
fn a_value_may_use_the_generics_around_it_and_twelve_parameters() {
    fn constant<T: Clone + Send + Sync + 'static>(value: T) -> Sub<sig!(fn() -> T)> {
        defer_sub!(fn() -> T = { let value = value.clone(); move || value.clone() })
    }
    let last = defer_sub!(fn(u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8,) -> u8 = {
        |_, _, _, _, _, _, _, _, _, _, _, last| last
    },);
    assert_eq!((constant("a")(), last(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)), ("a", 12));
}
