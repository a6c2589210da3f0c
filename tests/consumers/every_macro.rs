//! Every macro in each of its forms, sync and async. The crate that includes this file decides its
//! edition, and what `api` stands for.
//!
//! No lint is allowed here, so any that a macro raises fails the build.

use std::future::Future;
use std::num::ParseIntError;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use api::{
    Chain, Error, Flow, Lib, Middler, Next, Sub, call, capture_unroll, chain, curry, defer_sub,
    inlinify, install, install_sub, layer, middleware, o, package, pipeline, quote_sub,
    reinstall_sub, run, sig, sub, void, y,
};

/// Checks the result of each macro.
///
/// # Errors
///
/// If a look-up or an install fails.
pub fn run() -> Result<(), Error> {
    subs();
    by_name()?;
    installs()?;
    chains()?;
    pipelines();
    stacks()?;
    deferred()?;
    quoted()?;
    bare_shapes()?;
    conditional()?;
    api::check()?;
    println!("every macro works in {}", env!("CARGO_PKG_NAME"));
    Ok(())
}

/// No future here ever waits, so one poll stands in for an executor.
fn now<T>(future: impl Future<Output = T> + Send) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("the future waits"),
    }
}

async fn later<T>(value: T) -> T {
    std::future::ready(value).await
}

fn subs() {
    type Measure = sig!(async fn(&str) -> usize);
    let step = 1;
    let add: Sub<sig!(fn(u32) -> u32)> = sub!(|n: u32| n + step);
    let trim = sub!(str::trim as fn(&str) -> &str);
    let len: Sub<Measure> = sub!(async |text: &str| later(text.len()).await);
    let echo = sub!(later as async fn(u8) -> u8);
    sub!(|| {})();
    assert_eq!((add(1), trim(" a "), now(len("ab")), now(echo(3))), (2, "a", 2, 3));
}

fn by_name() -> Result<(), Error> {
    let lib = Lib::new()
        .with("pad", sub!(|text: &str, n: usize| text.len() + n))?
        .with("wait", sub!(async |text: &str, n: usize| later(text.len() + n).await))?
        .with("clear", sub!(|text: &mut String| text.clear()))?;

    run!(lib, "clear", &mut String::new())?;
    assert_eq!(run!(lib, "pad", "ab", 1_usize => usize)?, 3);
    assert_eq!(run!(lib, "pad" as fn(&str, usize) -> usize, "ab", 1)?, 3);
    assert_eq!(call!(lib, "pad", "ab", 1_usize => usize)?, 3);
    assert_eq!(void!(lib, "none" as fn(&str) -> usize)?("ab"), 0);
    void!(lib, "none" as fn(&str))?("ab");
    assert_eq!(curry!(lib, "pad" as fn(&str, usize) -> usize, "ab")?(1), 3);
    assert_eq!(curry!(lib, "pad" as fn(&str, usize) -> usize, "ab", 1)?(), 3);
    assert_eq!(o!(lib, "pad" as fn(&str, usize) -> usize, String::from("ab"))?(1), 3);
    assert_eq!(y!(lib, "pad" as fn(&str, usize) -> usize, |pad, n: usize| pad("ab", n))(1)?, 3);

    assert_eq!(now(run!(lib, "wait" as async fn(&str, usize) -> usize, "ab", 1)?), 3);
    assert_eq!(now(call!(lib, "wait" as async fn(&str, usize) -> usize, "ab", 1)?), 3);
    assert_eq!(now(void!(lib, "none" as async fn(&str) -> usize)?("ab")), 0);
    assert_eq!(now(curry!(lib, "wait" as async fn(&str, usize) -> usize, "ab")?(1)), 3);
    assert_eq!(now(o!(lib, "wait" as async fn(&str, usize) -> usize, String::from("ab"))?(1)), 3);
    let late = y!(lib.weak(), "wait" as async fn(&str, usize) -> usize, async |wait, n: usize| {
        wait("ab", n).await
    });
    assert_eq!(now(late(1))?, 3);
    Ok(())
}

package! {
    /// Functions of any signature.
    pub Text
}

package! {
    /// Functions of one signature.
    pub Measures: fn(&str) -> usize
}

package! {
    /// Async functions of one signature.
    pub Fetchers: async fn(&str) -> usize
}

package! {
    /// Functions that each have a weight.
    pub Weighted: fn(&str) -> usize, meta = u8
}

const WEIGHTED_NAME: &str = "length";

/// Goes into each kind of package.
#[install(crate = api, into = Weighted, as = self::WEIGHTED_NAME, meta = 2)]
#[install(crate = api)]
#[install(crate = api, into = "Named", as = "length-of")]
#[install(crate = api, into = Measures)]
#[install(crate = api, into = Counter, as = measure)]
#[must_use]
pub fn length(text: &str) -> usize {
    text.len()
}

/// Installs an async function.
#[install(crate = api, into = Fetchers)]
pub async fn fetch(text: &str) -> usize {
    later(text.len()).await
}

/// Has the shape of a stage with an argument.
#[install(crate = api, into = Text, meta = 1_u8)]
#[install(crate = api, into = "Repeating")]
#[must_use]
pub fn repeat(text: &str, #[arg(default = 2)] times: usize) -> String {
    text.repeat(times)
}

/// Can fail.
///
/// # Errors
///
/// If `text` is no number.
#[install(crate = api, into = Text, generics(u8))]
pub fn parse<T: std::str::FromStr>(text: &str) -> Result<T, T::Err> {
    text.parse()
}

#[install(crate = api, into = Text, plugin, reinstall)]
fn shout(text: &mut String) {
    text.push('!');
}

/// A type with installed methods.
#[derive(Debug)]
pub struct Counter(usize);

#[install(crate = api)]
impl Counter {
    /// Takes `&mut self`.
    #[install(as = add)]
    pub fn increase(&mut self, by: usize) {
        self.0 += by;
    }

    /// Is async.
    pub async fn total(&self) -> usize {
        later(self.0).await
    }

    #[install(skip)]
    fn zero() -> Self {
        Self(0)
    }
}

fn installs() -> Result<(), Error> {
    assert_eq!(Weighted.subs_with_meta::<u8>()?[0].1, &2);
    assert_eq!(run!(Lib::package(module_path!()), "length", "ab" => usize)?, 2);
    assert_eq!(run!(Lib::package("Named"), "length-of", "ab" => usize)?, 2);
    assert_eq!([Measures.get("length")?("ab"), Measures::length("ab")], [2, 2]);
    assert_eq!([now(Fetchers.get("fetch")?("ab")), now(Fetchers::fetch("ab"))], [2, 2]);
    assert_eq!((Text::parse("7"), Counter::measure("ab")), (Ok(7), 2));
    assert_eq!(Text.names(), ["parse", "repeat", "shout"]);

    let (lib, mut counter) = (Lib::of::<Counter>(), Counter::zero());
    call!(lib, "add", &mut counter, 2_usize)?;
    assert_eq!(now(call!(lib, "total" as async fn(&Counter) -> usize, &counter)?), 2);

    install_sub!(code = sub!(|| 1), as = "one")?;
    install_sub!(code = "one", into = "Copies", as = "uno")?;
    reinstall_sub!(code = sub!(async || later(2).await), into = "Copies", as = "uno")?;
    assert_eq!(now(run!(Lib::package("Copies"), "uno" as async fn() -> i32)?), 2);
    Ok(())
}

chain! {
    /// A chain as an item.
    ///
    /// # Errors
    ///
    /// If `text` is no number.
    #[install(crate = api, into = "Items")]
    pub fn port(text: &str) -> Result<u16, ParseIntError> =
        .trim(), #[result = discard] length, .parse::<u16>()?, Ok;
}

chain! {
    /// An async chain as an item.
    pub async fn doubled(text: &str) -> usize = repeat(2), fetch(&_).await, |n| n + 1;
}

fn chains() -> Result<(), Error> {
    let sum = chain!(fn(usize, usize) -> String = |a, b| a + b, repeat("a", _));
    let optional = chain!(#![on_undef = skip] fn(Option<&str>) -> Option<usize> =
        .strip_prefix('#'), #[result = discard] length, #[on_undef = blank] length);
    let awaited = chain!(async fn(&str) -> usize = .trim(), fetch.await, later.await);
    assert_eq!((port(" 80"), now(doubled("ab")), now(awaited(" a"))), (Ok(80), 5, 1));
    assert_eq!(
        (sum(1, 1).as_str(), optional(Some("#a")), optional(None)),
        ("aa", Some(1), Some(0))
    );

    let lent = chain!(fn(&str) -> usize = repeat(2), str::trim, repeat(2), length);
    assert_eq!(lent(" a"), 6);

    let mut built = Chain::<String>::new();
    built.append_args(repeat, (2,)).append_named(&Text, "shout")?;
    assert_eq!(built.call("a".to_owned())?, "aa!");
    Ok(())
}

fn validate(n: &mut u32) -> Result<(), String> {
    *n = n.checked_sub(1).ok_or("zero")?;
    Ok(())
}

async fn finish(n: &mut u32) -> Flow<u32> {
    Flow::Success(later(*n).await)
}

pipeline! {
    /// A pipeline as an item.
    ///
    /// # Errors
    ///
    /// If `n` is zero.
    #[install(crate = api, into = "Items")]
    pub fn quick(n: &mut u32) -> Result<Option<u32>, String> = validate, done: |n| Flow::Success(*n);
}

pipeline! {
    /// An async pipeline as an item.
    ///
    /// # Errors
    ///
    /// If `n` is zero.
    pub async fn slow(n: &mut u32) -> Result<Option<u32>, String> = validate, finish;
}

fn pipelines() {
    let plain = pipeline! { <u32, u32, String> validate, done: |n| Flow::Success(*n), audit: _ };
    let awaited = pipeline! { #![on_success = return] async <u32, u32, String>
        validate, double: async |n| *n *= later(2).await, finish,
    };
    assert_eq!((quick(&mut 2), now(slow(&mut 2))), (Ok(Some(1)), Ok(Some(1))));
    assert_eq!(plain.call(&mut 2), Ok(Some(1)));
    assert_eq!(now(awaited.call(&mut 2)).unwrap().unwrap().value, 2);
}

/// A layer with a setting that is cloned.
#[layer(crate = api)]
pub fn add(n: usize, next: Next, amount: usize) -> usize {
    next.call(n + amount)
}

/// A generic layer that passes on another signature.
#[layer(crate = api)]
pub fn measured<R>(text: &str, next: Next<fn(usize) -> R>) -> R {
    next.call(text.len())
}

/// A layer whose `next` goes to another thread, where there are threads.
#[layer(send, crate = api)]
pub fn elsewhere(n: usize, next: api::OwnedNext) -> usize {
    if cfg!(target_family = "wasm") {
        return next.call(n);
    }
    std::thread::spawn(move || next.call(n)).join().unwrap_or_default()
}

/// An async layer with a setting that is lent.
#[layer(crate = api)]
pub async fn without(text: &str, next: Next, prefix: &str) -> usize {
    next.call(text.trim_start_matches(prefix)).await
}

middleware! {
    /// A stack as an item.
    #[install(crate = api, into = "Items")]
    #[must_use]
    pub fn padded(text: &str) -> usize = measured(), add(1) => |n| n;
}

middleware! {
    /// An async stack as an item.
    pub async fn bare(text: &str) -> usize = without("v") => fetch;
}

middleware! {
    /// A group of layers as an item.
    pub fn add_three(n: usize) -> usize = add(1), add(2);
}

fn stacks() -> Result<(), Error> {
    let group = middleware!(fn(usize) -> usize = add(1), add_three());
    let plain = middleware!(fn(usize) -> usize = Some(elsewhere()), group => |n| n * 2);
    let awaited =
        middleware!(async fn(&str) -> usize = without("v") => async |text| fetch(text).await);
    assert_eq!((padded("ab"), now(bare("v1"))), (3, 1));
    assert_eq!((plain.call(0), now(awaited.call("v1"))), (8, 1));

    let mut middler = Middler::<sig!(async fn(&str) -> usize)>::new();
    middler.register(without("w"));
    assert_eq!(now(middler.link(awaited)?("wv1")), 1);
    Ok(())
}

defer_sub! {
    /// A deferred item.
    #[install(crate = api, into = "Items")]
    #[must_use]
    pub fn is_word(word: &str) -> bool = {
        let words = ["a", "b"];
        move |word| words.contains(&word)
    };
}

defer_sub! {
    #![package = "Lazy"]
    /// A deferred async item whose generator can fail.
    ///
    /// # Errors
    ///
    /// If the generator does.
    pub async fn scaled(n: u32) -> Result<u32, ParseIntError> = try {
        let factor: u32 = later("3").await.parse()?;
        async move |n| Ok(n * factor)
    };
}

fn deferred() -> Result<(), Error> {
    let plain = defer_sub!(fn(&str) -> usize = { length });
    let named = defer_sub!(
        "Lazy::seven" as fn() -> Result<u8, ParseIntError> = try {
            let seven = "7".parse()?;
            move || Ok(seven)
        }
    )?;
    let awaited = defer_sub!(async fn(&str) -> usize = {
        let extra = later(1).await;
        async move |text| text.len() + extra
    });
    assert_eq!((is_word("a"), now(scaled(2))), (true, Ok(6)));
    assert_eq!((plain("ab"), named(), now(awaited("ab"))), (2, Ok(7), 3));
    Ok(())
}

quote_sub! {
    /// A quoted item with state.
    #[install(crate = api, into = "Items")]
    #[must_use]
    pub fn ticket() -> u32 = [mut last = 0] { last += 1; last };
}

quote_sub! {
    /// A quoted item that can be inlined with another limit.
    #[must_use]
    pub fn fits(text: &str) -> bool = [limit: usize = 2] { text.len() <= limit };
}

quote_sub! {
    /// A quoted async item.
    pub async fn summed(n: u32) -> u32 = [mut sum: u32 = 0] { sum += later(n).await; sum };
}

fn quoted() -> Result<(), Error> {
    let min = 18;
    let adult = quote_sub!(fn(age: u32) -> bool = [min] { age >= min });
    let next = quote_sub!("Math::next" as fn(n: i32) -> i32 = "n + 1")?;
    let eager = quote_sub!(#![no_install, no_defer] "Math::min" as fn() -> u32 = [n = min] { n });
    let awaited =
        quote_sub!(async fn(text: &str) -> usize = [n = later(1).await] { text.len() + n });
    assert_eq!((ticket(), fits("abc"), now(summed(2))), (1, false, 2));
    assert_eq!((adult(18), next(1), eager(), now(awaited("ab"))), (true, 2, 18, 3));

    capture_unroll!(x = 1, mut y: i32 = 1);
    y += x;
    assert_eq!(inlinify!(|x, y| x + y + z, (x, y), [z = 3]), 6);
    assert_eq!(inlinify!("z + 1", (), [z = 3]), 4);
    assert!(inlinify!(fits, ("abc"), [limit = 3]));
    assert_eq!(now(inlinify!(summed, (1), [sum = 9])), 10);
    assert_eq!(now(inlinify!(async |n: u8| later(n).await, (1))), 1);
    assert_eq!(Lib::package("Items").names(), ["is_word", "padded", "port", "quick", "ticket"]);
    Ok(())
}

// The shapes that are most likely to draw a lint: no parameters, no result, and owned values.

fn nothing() {}

async fn idle() {
    later(()).await;
}

fn consume(text: String) -> Vec<u8> {
    text.into_bytes()
}

#[layer(crate = api)]
fn through(next: Next) {
    next.call();
}

#[layer(crate = api)]
async fn through_async(next: Next) {
    next.call().await;
}

#[layer(crate = api)]
fn suffixed(text: String, next: Next, suffix: String) -> Vec<u8> {
    next.call(text + &suffix.into_boxed_str())
}

chain! { #[install(crate = api)] fn unit_chain() = nothing; }
chain! { #[install(crate = api)] fn owned_chain(text: String) -> usize = consume, .len(); }
pipeline! { #[install(crate = api)] fn unit_pipeline() -> Result<Option<()>, ()> = nothing; }
pipeline! { async fn idle_pipeline() -> Result<Option<()>, ()> = nothing, idle; }
middleware! { #[install(crate = api)] fn unit_stack() = through() => nothing; }
middleware! { async fn idle_stack() = through_async() => idle; }
middleware! { fn owned_stack(text: String) -> Vec<u8> = suffixed("!".to_owned()) => consume; }
defer_sub! { #[install(crate = api)] fn unit_deferred() = { nothing }; }
defer_sub! { async fn idle_deferred() = { idle }; }
defer_sub! { fn owned_deferred(text: String) -> Vec<u8> = { |text| consume(text + "!") }; }
quote_sub! { #[install(crate = api)] fn unit_quoted() = { nothing(); }; }
quote_sub! { async fn idle_quoted() = { idle().await; }; }
quote_sub! { fn owned_quoted(text: String) -> Vec<u8> = [end: &str = "!"] { consume(text + end) }; }

fn bare_shapes() -> Result<(), Error> {
    let lib = Lib::package(module_path!()).with("idle", sub!(idle as async fn()))?;
    for name in ["unit_chain", "unit_stack", "unit_deferred", "unit_quoted"] {
        run!(lib, name)?;
        curry!(lib, name as fn())?();
        y!(lib, name as fn(), |found| found())()?;
    }
    now(curry!(lib, "idle" as async fn())?());
    now(void!(lib, "idle" as async fn())?());
    now(y!(lib, "idle" as async fn(), async |found| found().await)())?;

    chain!(fn() = nothing)();
    middleware!(fn() = through() => nothing).call();
    defer_sub!(fn() = { || assert_eq!(length("a"), 1) })();
    quote_sub!(fn() = { nothing(); })();
    inlinify!(unit_quoted, ());
    now(chain!(async fn() = idle.await)());
    now(async {
        idle_stack().await;
        idle_deferred().await;
        idle_quoted().await;
    });
    assert_eq!([unit_pipeline(), now(idle_pipeline())], [Ok(None); 2]);
    assert_eq!(owned_chain("a".to_owned()), 1);
    for owned in [owned_stack, owned_deferred, owned_quoted] {
        assert_eq!(owned("a".to_owned()), b"a!");
    }
    Ok(())
}

#[install(into = "Conditional", crate = api)]
fn kept(#[cfg(false)] absent: Absent, #[cfg(true)] n: u8) -> u8 {
    n
}

#[layer(crate = api)]
fn raised(n: u8, next: Next, #[cfg(true)] by: u8) -> u8 {
    next.call(n + by)
}

chain! { #[cfg_attr(true, inline)] fn gated_chain(n: u8) -> u8 = #[cfg(not(true))] absent; }
pipeline! { fn gated_pipeline(n: u8) -> Result<Option<()>, ()> = #[cfg(not(true))] absent; }
defer_sub! {
    fn gated_deferred(#[cfg(true)] n: u8) -> u8 = {
        #[cfg(true)]
        { |n| n + 1 }
        #[cfg(not(true))]
        { absent }
    };
}

fn conditional() -> Result<(), Error> {
    type Step = Sub<sig! { fn(#[cfg(true)] u8) -> u8 }>;

    capture_unroll!(
        #[cfg(true)]
        one = 1_u8,
        #[cfg(not(true))]
        one = absent
    );
    let step: Step = sub!(|#[cfg(true)] n: u8| n + one);
    let stack = middleware!(fn(u8) -> u8 = #[cfg(true)] raised(1) => gated_chain);
    assert_eq!([step(1), stack.call(1), gated_deferred(1)], [2; 3]);
    assert_eq!(gated_pipeline(1), Ok(None));
    assert_eq!(run!(Lib::package("Conditional"), "kept", #[cfg(true)] one => u8)?, 1);
    Ok(())
}
