//! `chain!` lends the value to a function that takes a reference, and leaves every other call as it is.

use std::any::type_name;
use std::borrow::Cow;
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{LazyLock, Mutex, MutexGuard};

use futures::executor::block_on;
use futures::future::LocalBoxFuture;
use sub_lib::{Sub, chain, sig, sub};

fn lower(text: &str) -> String {
    text.to_lowercase()
}

fn squeeze(text: &str) -> Cow<'_, str> {
    if text.contains("  ") { text.replace("  ", " ").into() } else { text.into() }
}

fn pad(text: &str, width: usize) -> String {
    format!("{text:.<width$}")
}

fn after(prefix: &str, text: &str) -> String {
    format!("{prefix}{text}")
}

fn keep(text: &str, wanted: impl Fn(char) -> bool) -> String {
    text.chars().filter(|&letter| wanted(letter)).collect()
}

fn count<T>(items: &[T]) -> usize {
    items.len()
}

fn referent<T: ?Sized>(_: &T) -> &'static str {
    type_name::<T>()
}

/// Checks the item form and the value form, which reach a function in different ways.
macro_rules! both_forms {
    (($from:ty) -> $to:ty = [$($stages:tt)*], $given:expr => $expected:expr) => {{
        chain! { fn item(given: $from) -> $to = $($stages)*; }
        let value: fn($from) -> $to = chain!(fn($from) -> $to = $($stages)*);
        assert_eq!(item($given), $expected);
        assert_eq!(value($given), $expected);
    }};
}

#[test]
fn a_function_that_takes_a_reference_is_lent_the_value() {
    both_forms!((&str) -> String = [lower, squeeze, str::trim, pad(6)], " A  B " => "a b...");
    both_forms!((String) -> String = [lower, after(&format!("{}:", 1), _)], "A".into() => "1:a");
    both_forms!((String) -> String = [pad(1 | 2)], "a".into() => "a..");
    both_forms!((Vec<u8>) -> usize = [count], vec![1, 2] => 2);
    both_forms!(([u8; 3]) -> usize = [count], [0; 3] => 3);
    both_forms!((&str) -> bool = [PathBuf::from, Path::is_relative], "a" => true);
    both_forms!((u8) -> String = [u8::to_string], 7 => "7");
    both_forms!((u8) -> &'static str = [referent], 7 => "u8");
    both_forms!((String) -> String = [self::keep(|letter| letter != 'a')], "ab".into() => "b");
    chain! { fn digits(text: String) -> String = keep(|letter| letter.is_numeric()); }
    assert_eq!(digits("a1".into()), "1");
}

#[test]
fn options_and_suffixes_apply_to_a_lent_call() {
    both_forms!((String) -> Option<u8> = [str::parse, Result::ok], "7".into() => Some(7));
    both_forms!((String) -> Option<String> = [str::strip_prefix('#')?, lower, Some], "#A".into() => Some("a".into()));
    both_forms!(
        (Option<String>) -> Option<String> =
            [#[on_undef = skip] str::trim, #[on_undef = blank] lower, #[on_undef = blank] pad(2)],
        Some(" A ".into()) => Some("a.".into())
    );

    async fn size(text: &str) -> usize {
        text.len()
    }
    async fn join(text: String, more: &str) -> String {
        text + more
    }
    // The future borrows a temporary of its own call.
    let later = chain!(async fn(&str) -> usize = lower, join(&lower("")).await, size.await);
    assert_eq!(block_on(later("ab")), 2);
}

#[test]
fn inference_and_coercions_are_those_of_a_plain_call() {
    fn shown(value: Box<dyn ToString>) -> String {
        value.to_string()
    }
    fn longer<T: AsRef<str>>(first: T, second: T) -> usize {
        first.as_ref().len().max(second.as_ref().len())
    }
    fn apply<R>(value: u8, function: impl Fn(u8) -> R) -> (R, impl Fn(u8) -> R) {
        (function(value), function)
    }
    both_forms!((u8) -> String = [Box::new, shown], 7 => "7");
    both_forms!((u8) -> u64 = [Into::into, u32::swap_bytes, From::from], 0 => 0);
    both_forms!((&str) -> Option<usize> = [lower, .len(), Some], "ab" => Some(2));
    both_forms!((&Vec<u8>) -> usize = [|list| list, count], &vec![1] => 1);
    both_forms!((&String) -> usize = [|text| text, longer("abc", _)], &String::new() => 3);
    both_forms!((&mut u8) -> &'static str = [|n| n, referent], &mut 1 => "u8");
    both_forms!((u8) -> u32 = [apply(|n| n.into()), .0], 7 => 7);
}

#[test]
fn a_variable_is_called_as_before() {
    type Trim = Sub<sig!(fn(&str) -> &str)>;
    static TRIM: LazyLock<Trim> = LazyLock::new(|| sub!(str::trim as fn(&str) -> &str));
    let (mut calls, word) = (0, String::from("!"));
    let mut counted = |text: &str| {
        calls += 1;
        text.repeat(calls)
    };
    let mut counting = chain!(fn(&str) -> String = TRIM, lower, counted);
    assert_eq!([counting(" A"), counting("b")], ["a", "bb"]);

    let both = |text: String, more: String| text + &more;
    let owned = String::from("?");
    assert_eq!(chain!(fn(&str) -> String = lower, both(owned))("A"), "a?");

    let once = move |text: String| text + &{ word };
    assert_eq!(chain!(fn(&str) -> String = lower, once)("A"), "a!");

    let later = async |text: &str| text.len();
    assert_eq!(block_on(chain!(async fn(&str) -> usize = lower, later.await)("ab")), 2);

    fn first(n: u8, step: &mut dyn FnMut(u8) -> u8) -> u8 {
        step(n)
    }
    chain! {
        fn twice(n: u8, step: &mut dyn FnMut(u8) -> u8) -> u8 = first, step;
    }
    assert_eq!(twice(1, &mut |n| n * 3), 9);
}

struct Noisy<'a>(u8, &'a RefCell<Vec<u8>>);

impl Drop for Noisy<'_> {
    fn drop(&mut self) {
        self.1.borrow_mut().push(self.0);
    }
}

#[test]
fn a_moved_value_ends_in_its_stage_and_a_lent_one_with_the_chain() {
    fn lent<'a>(value: &Noisy<'a>) -> Noisy<'a> {
        Noisy(value.0 + 1, value.1)
    }
    fn moved(value: Noisy<'_>) -> Noisy<'_> {
        lent(&value)
    }
    chain! { fn run(first: Noisy<'_>) = moved, lent, lent, moved, drop; }
    let log = RefCell::default();
    run(Noisy(1, &log));
    assert_eq!(*log.borrow(), [1, 4, 5, 3, 2]);
}

#[test]
fn a_call_that_is_left_early_drops_its_temporaries_before_the_value() {
    fn nothing(_: &Noisy<'_>) -> Option<u8> {
        None
    }
    fn take(_: Noisy<'_>, n: u8) -> Option<u8> {
        Some(n)
    }
    let log = &RefCell::default();
    let plain = chain!(fn(Noisy<'_>) -> Option<u8> = take(nothing(&Noisy(1, log))?));
    let skipping = chain!(fn(Option<Noisy<'_>>) -> Option<u8> =
        #[on_undef = skip] take(nothing(&Noisy(3, log))?));
    assert_eq!([plain(Noisy(2, log)), skipping(Some(Noisy(4, log)))], [None, None]);
    assert_eq!(*log.borrow(), [1, 2, 3, 4]);
}

#[test]
fn a_moved_value_does_not_keep_an_async_chain_from_being_send() {
    fn unwrap(shared: Rc<u8>) -> u8 {
        *shared
    }
    fn run(future: impl Future<Output = u8> + Send) -> u8 {
        block_on(future)
    }
    chain! { async fn item(n: u8) -> u8 = Rc::new, unwrap, std::future::ready.await; }
    let value = chain!(async fn(u8) -> u8 = Rc::new, unwrap, item.await);
    assert_eq!(run(value(7)), 7);
}

#[test]
fn an_async_chain_captures_a_borrowed_function_as_a_call_does() {
    fn run<F: Future>(mut step: impl FnMut(&'static str) -> F) -> F::Output {
        block_on(step("ab"))
    }
    let size: &dyn Fn(&str) -> usize = &str::len;
    assert_eq!(run(chain!(async fn(&'static str) -> usize = lower, size)), 2);
}

#[test]
fn an_async_closure_is_a_stage_behind_any_references() {
    let mut total = 1;
    let mut add = async |n: u8| {
        total += n;
        total
    };
    let exclusive = &mut add;
    assert_eq!(block_on(chain!(async fn(u8) -> u8 = exclusive.await)(1)), 2);

    let twice_shared = &&async |text: &str| text.len();
    assert_eq!(block_on(chain!(async fn(&str) -> usize = lower, twice_shared.await)("ab")), 2);

    let mixed = &mut &async |text: &str| text.len();
    assert_eq!(block_on(chain!(async fn(&str) -> usize = lower, mixed.await)("abc")), 3);
}

#[test]
fn an_argument_may_define_its_type_in_any_block() {
    fn pair<F: Fn(u8) -> u8>(n: u8, function: F) -> (u8, F) {
        (n, function)
    }
    macro_rules! successor {
        () => {
            |n| n + 1
        };
    }
    let ready = std::hint::black_box(true);
    let in_const =
        chain!(fn(u8) -> u8 = pair(const { fn same(n: u8) -> u8 { n } same }), |(n, f)| f(n));
    let in_if =
        chain!(fn(u8) -> u8 = pair(if ready { successor! {} } else { return 0 }), |(n, f)| f(n));
    assert_eq!([in_const(1), in_if(1)], [1, 2]);

    let lent =
        chain!(fn(String) -> String = after(&if ready { format!("{}", 1) } else { lower("") }, _));
    assert_eq!(lent("a".into()), "1a");
}

#[test]
#[expect(non_local_definitions, reason = "the `impl` is what is tested")]
fn an_impl_in_an_argument_is_defined_once() {
    struct Id;
    let label =
        chain!(fn(&str) -> String = after(&format!("{}", { impl Id { const N: u8 = 7; } Id::N })));
    assert_eq!(label("a"), "a7");
}

#[test]
#[deny(clippy::significant_drop_tightening)]
fn a_stage_may_return_a_guard() {
    fn lock(shared: &Mutex<u8>) -> MutexGuard<'_, u8> {
        shared.lock().unwrap()
    }
    assert_eq!(chain!(fn(u8) -> u8 = Mutex::new, lock, |guard| *guard)(7), 7);
}

#[test]
fn a_raw_name_is_the_same_variable() {
    fn first(n: u8, step: &mut dyn FnMut(u8) -> u8) -> u8 {
        step(n)
    }
    chain! { fn twice(n: u8, r#step: &mut dyn FnMut(u8) -> u8) -> u8 = first, step; }
    assert_eq!(twice(1, &mut |n| n + 1), 3);
}

#[test]
fn a_trait_object_still_shortens_its_lifetime() {
    fn greet(out: &mut dyn std::fmt::Write) -> bool {
        out.write_str("hi").is_ok()
    }
    chain! {
        fn write(out: &mut Option<Box<dyn std::fmt::Write>>) -> Option<bool> = .as_deref_mut(), #[on_undef = skip] greet;
    }
    assert_eq!(write(&mut Some(Box::new(String::new()))), Some(true));
}

#[test]
fn a_panic_is_located_at_its_stage() {
    #[track_caller]
    fn line(_: &str) -> u32 {
        std::panic::Location::caller().line()
    }
    let start = line!();
    chain! {
        fn item(text: &str) -> u32 =
            lower,
            line();
    }
    let value = chain!(fn(&str) -> u32 =
        lower,
        line());
    assert_eq!([item("a"), value("a")], [start + 4, start + 8]);
}

#[test]
fn a_constant_that_has_a_destructor_is_a_stage() {
    #[expect(
        clippy::declare_interior_mutable_const,
        reason = "it stands for any constant with a destructor"
    )]
    const NEXT: LazyLock<fn(u8) -> u8> = LazyLock::new(|| |n| n + 1);
    #[expect(clippy::borrow_interior_mutable_const, reason = "the same")]
    let next = chain!(fn(u8) -> u8 = NEXT);
    assert_eq!(next(1), 2);
}

#[test]
fn a_borrowed_stage_whose_argument_awaits_keeps_the_future_send() {
    fn run(future: impl Future<Output = u8> + Send) -> u8 {
        block_on(future)
    }
    fn sum(add: &(impl Fn(u8, u8) -> u8 + Sync)) -> u8 {
        run(chain!(async fn(u8) -> u8 = add(std::future::ready(2).await))(1))
    }
    assert_eq!(sum(&|a, b| a + b), 3);
}

#[test]
fn the_future_of_a_borrowed_stage_may_leave_the_chain() {
    fn boxed<'a>(step: &'a impl AsyncFn(u8) -> u8) -> impl Fn(u8) -> LocalBoxFuture<'a, u8> {
        chain!(fn(u8) -> LocalBoxFuture<'a, u8> = step, Box::pin)
    }
    assert_eq!(block_on(boxed(&async |n| n + 1)(1)), 2);
}

#[test]
fn a_stage_may_be_named_like_a_part_of_a_parameters_type() {
    fn string(text: &str, keep: impl Fn(&char) -> bool) -> String {
        text.chars().filter(keep).collect()
    }
    chain! { fn digits(text: std::string::String) -> String = string(|c| c.is_ascii_digit()); }
    assert_eq!(digits("a1".to_owned()), "1");
}

/// Clippy reads this file too, and must find nothing that it would not find in the plain calls.
#[test]
fn a_unit_value_and_a_reborrow_are_passed_as_in_a_call() {
    fn under<T>(value: T, name: impl AsRef<Path>) -> (T, PathBuf) {
        (value, name.as_ref().to_owned())
    }
    let name: Rc<str> = "a".into();
    assert_eq!(chain!(fn(u8) -> ((), PathBuf) = |_| (), under(&*name))(1), ((), "a".into()));
}
