//! Whatever Rust takes as a function works under `#[layer]` and in the item form, with no lint.

#![deny(warnings, clippy::pedantic)]

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::ops::Add;

use futures::executor::block_on;
use sub_lib::{Lib, Middler, Next, Sub, install, layer, middleware, run, sig, sub};

#[layer]
fn pass<T, R>(value: T, next: Next) -> R {
    next.call(value)
}

#[test]
fn no_parameters_and_no_result() {
    #[layer]
    fn twice(next: Next) {
        next.call();
        next.call();
    }
    let calls = std::cell::Cell::new(0);
    middleware!(fn() = twice(), twice() => || calls.set(calls.get() + 1)).call();
    assert_eq!(calls.get(), 4);
}

#[test]
#[allow(clippy::many_single_char_names, clippy::too_many_arguments, clippy::type_complexity)]
fn twelve_parameters() {
    #[layer]
    async fn wide(
        a: u8,
        b: &str,
        c: &mut u8,
        d: u8,
        e: u8,
        f: u8,
        g: u8,
        h: u8,
        i: u8,
        j: u8,
        k: u8,
        l: &[u8],
        next: Next,
        extra: u8,
    ) -> usize {
        *c += extra;
        next.call(a, b, c, d, e, f, g, h, i, j, k, l).await
    }
    let inner = middleware!(async fn(u8, &str, &mut u8, u8, u8, u8, u8, u8, u8, u8, u8, &[u8]) -> usize =
        wide(1) => async |_, b, c, _, _, _, _, _, _, _, _, l| b.len() + usize::from(*c) + l.len());
    let mut middler = Middler::<
        sig!(async fn(u8, &str, &mut u8, u8, u8, u8, u8, u8, u8, u8, u8, &[u8]) -> usize),
    >::new();
    let head = middler.register(wide(10)).link(inner).unwrap();
    assert_eq!(block_on(head(0, "ab", &mut 0, 0, 0, 0, 0, 0, 0, 0, 0, &[0])), 14);
}

#[test]
fn next_may_be_declared_anew_by_its_raw_name() {
    #[layer]
    fn bump(n: u8, next: Next) -> u8 {
        let inner = next.call(n);
        let r#next = |n| n + 1;
        next(inner)
    }
    middleware! { fn run(n: u8) -> u8 = bump => |n| n * 2; }
    assert_eq!(run(2), 5);
}

#[test]
fn patterns_and_raw_names() {
    #[layer]
    fn r#move((x, mut y): (i32, i32), _: bool, r#in: Next, [dx, dy]: [i32; 2], _: u8) -> i32 {
        y += dy;
        r#in.call((x + dx, y), true)
    }
    middleware! { fn area((_, _): (i32, i32), _: bool) -> i32 = r#move([1, 2], 0) => |(x, y), _| x * y; }
    assert_eq!(area((1, 1), false), 6);
    assert_eq!(format!("{:?}", r#move([0, 0], 0)), r#"Middleware("move")"#);
}

#[test]
fn generics_in_settings_bounds_and_constants() {
    #[layer]
    fn add<T>(n: T, next: Next, amount: T) -> T
    where
        T: Add<Output = T>,
    {
        next.call(n + amount)
    }
    #[layer]
    fn map<T, R, F: Fn(T) -> T>(value: T, next: Next, change: &F) -> R {
        next.call(change(value))
    }
    #[layer]
    fn scale<const BY: u8, const ON: bool>(n: u8, next: Next) -> u8 {
        next.call(if ON { n * BY } else { n })
    }
    #[layer]
    fn first<I: Iterator, const N: usize>(mut items: [I; N], next: Next<fn(I::Item) -> u8>) -> u8 {
        items[0].next().map_or(0, |item| next.call(item))
    }
    let head = middleware!(fn([std::ops::Range<u8>; 1]) -> u8 =
        first(), add(1), map(|n| n * 2), scale::<5, true>() => |n| n);
    assert_eq!(head.call(std::array::from_fn(|_| 1..9)), 20);
    let mut middler = Middler::<sig!(fn(u8) -> u8)>::new();
    middler.register(add(1)).register(map(|n| n * 2)).register(scale::<5, false>());
    assert_eq!(middler.link(|n: u8| n).unwrap()(1), 4);
}

#[test]
fn impl_trait_and_dyn_trait() {
    #[layer]
    fn show(
        value: impl Debug,
        next: Next<fn(&dyn Display) -> String>,
        wrap: &impl Fn(&str) -> String,
    ) -> String {
        next.call(&wrap(&format!("{value:?}")))
    }
    #[layer]
    fn label(value: &dyn Display, next: Next, label: &(dyn Display + Send + Sync)) -> String {
        next.call(&format_args!("{label}{value}"))
    }
    let boxed: Box<dyn Display + Send + Sync> = Box::new('#');
    let inner = middleware!(fn(&dyn Display) -> String = label(boxed) => |value| value.to_string())
        .into_sub();
    assert_eq!(
        middleware!(fn(&str) -> String = show(str::to_uppercase) => inner).call("a"),
        "#\"A\""
    );
}

#[test]
fn lifetimes_of_every_kind() {
    #[layer]
    fn allow(word: &str, next: Next, known: &[&str], otherwise: &'static str) -> Cow<'_, str> {
        if known.contains(&word) { next.call(word) } else { otherwise.into() }
    }
    #[layer]
    fn longer<'a, 'b: 'a>(
        left: &'a str,
        right: &'b str,
        next: Next<fn(&'a str) -> Cow<'a, str>>,
    ) -> Cow<'a, str> {
        next.call(if left.len() < right.len() { right } else { left })
    }
    let local = String::from("long");
    let head = middleware!(for<'a> fn(&'a str, &'a str) -> Cow<'a, str> =
        longer(), allow([local.as_str()], "?") => |word| word[1..].into());
    assert_eq!([head.call("a", &local), head.call("other", "b")], ["ong", "?"]);
}

#[test]
#[allow(unknown_lints, mismatched_lifetime_syntaxes)]
fn a_cow_may_hide_its_lifetime() {
    #[layer]
    fn skip(bytes: &[u8], next: Next, count: &usize) -> Cow<str> {
        next.call(&bytes[*count..])
    }
    let head = middleware!(fn(&[u8]) -> Cow<str> = skip(1) => String::from_utf8_lossy);
    assert_eq!(head.into_sub()(b"ab"), "b");
}

#[test]
fn an_async_result_may_borrow_one_of_two_arguments() {
    #[layer]
    async fn strip<'a>(text: &'a str, prefix: &str, next: Next) -> &'a str {
        next.call(text.trim_start_matches(prefix), prefix).await
    }
    let head =
        middleware!(for<'a> async fn(&'a str, &str) -> &'a str = strip() => async |text, _| text);
    let rest = block_on(async { head.call("ab", &String::from("a")).await });
    assert_eq!(rest, "b");
}

#[test]
#[should_panic = "stopped"]
fn a_result_of_never() {
    #[layer]
    fn last(code: u8, next: Next) -> ! {
        next.call(code)
    }
    middleware!(fn(u8) -> ! = last() => |_| panic!("stopped")).call(1)
}

#[test]
fn the_value_form_takes_its_functions_generics() {
    type Pick<T> = sig!(fn(&[T]) -> Option<&T>);
    fn first<T: 'static>() -> Sub<Pick<T>> {
        middleware!(fn(&[T]) -> Option<&T> = pass() => <[T]>::first).into_sub()
    }
    assert_eq!(first()(&[1, 2]), Some(&1));
}

#[test]
fn a_generic_item_links_once_for_each_instance() {
    #[layer]
    fn suffix<T>(value: T, next: Next, suffix: &str) -> String {
        next.call(value) + suffix
    }
    middleware! {
        fn typed<T>(value: T) -> String where T: Display = suffix(std::any::type_name::<T>()) => |value| value.to_string();
    }
    middleware! { fn shown(value: impl Debug) -> impl Display = pass() => |value| format!("{value:?}"); }
    assert_eq!([typed(1_u8), typed(2_i64), typed(3_u8)], ["1u8", "2i64", "3u8"]);
    assert_eq!(shown("a").to_string(), "\"a\"");
}

#[test]
fn the_item_form_makes_methods() {
    #[layer]
    fn checked<'a>(list: &'a Names, at: usize, next: Next) -> &'a str {
        if at < list.0.len() { next.call(list, at) } else { "" }
    }
    struct Names(Vec<String>);
    impl Names {
        middleware! { fn get(&self, at: usize) -> &str = checked() => |list, at| &list.0[at]; }
        middleware! { async fn count(self) -> usize = => async |list| list.0.len(); }
        middleware! { fn with(name: &str) -> Self = pass() => |name| Self(vec![name.into()]); }
    }
    let names = Names::with("a");
    assert_eq!([names.get(0), names.get(1)], ["a", ""]);
    assert_eq!(block_on(names.count()), 1);
}

#[test]
fn attributes_combine_in_any_order() {
    #[cfg(test)]
    #[inline]
    #[layer]
    #[tracing::instrument(skip(next))]
    #[expect(unused_variables)]
    /// Docs go with the function that users call.
    fn traced(n: u8, next: Next, unused: u8) -> u8 {
        next.call(n)
    }
    #[layer]
    #[cfg(not(test))]
    fn traced(absent: Absent) {}
    middleware! {
        #[install(into = "Middleware::Shapes")]
        fn installed(n: u8) -> u8 = traced(0) => sub!(|n: u8| n + 1);
    }
    assert_eq!(run!(Lib::package("Middleware::Shapes"), "installed", 1_u8 => u8).unwrap(), 2);
}

/// Public, documented, and named like a module.
pub mod hygiene {
    #![no_implicit_prelude]
    #![deny(missing_docs, missing_debug_implementations)]
    #![forbid(unsafe_code, non_camel_case_types)]
    #![allow(dead_code)]

    use ::sub_lib as renamed;

    struct Result;
    struct Box;
    struct Ok;
    struct Send;
    struct Settings;
    struct Signature;
    mod core {}
    mod std {}
    mod log {
        pub const STEP: u8 = 1;
    }

    macro_rules! declare {
        ($name:ident, $later:ident, $type:ty, $next:ty, $end:expr, $body:block) => {
            /// A layer.
            #[renamed::layer(crate = renamed)]
            pub fn $name(n: $type, next: $next, by: &u8) -> $type {
                next.call(n + by + $body)
            }

            /// An async one.
            #[renamed::layer(crate = renamed)]
            pub async fn $later(n: $type, next: $next) -> $type {
                next.call(n).await
            }

            renamed::middleware! {
                /// Both.
                pub async fn both(n: $type) -> $type = $later();
            }

            renamed::middleware! {
                /// A stack.
                #[must_use]
                pub fn stack(n: $type) -> $type = $name(10) => $end;
            }
        };
    }

    declare!(log, later, u8, renamed::Next, |n| n.pow(2), { log::STEP });

    #[::core::prelude::v1::test]
    fn macros_need_no_prelude() {
        let inner = renamed::middleware!(async fn(u8) -> u8 = later() => async |n| stack(n));
        let head = renamed::middleware!(async fn(u8) -> u8 = both() => inner).into_sub();
        ::core::assert_eq!(::futures::executor::block_on(head(1)), 144);
    }
}

#[test]
fn a_body_may_give_next_another_meaning() {
    #[layer]
    fn shadowing(n: i32, next: Next) -> i32 {
        let next = |n| next.call(n) + [10].into_iter().next().unwrap();
        next(n)
    }
    assert_eq!(middleware!(fn(i32) -> i32 = shadowing() => |n| n).call(1), 11);
}
