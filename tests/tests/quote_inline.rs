//! `inlinify!` and `capture_unroll!`.

use std::num::ParseIntError;

use allocation_counter::measure;
use futures::executor::block_on;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sub_lib::{capture_unroll, inlinify, quote_sub};

mod rules {
    use sub_lib::quote_sub;

    fn bonus() -> i32 {
        100
    }

    quote_sub! { pub fn score(n: i32) -> i32 = [factor: i32 = 2, offset: i32 = factor + 1] { n * factor + offset + bonus() }; }
    quote_sub! { pub fn count() -> u8 = [mut calls: u8 = 0] { calls += 1; calls }; }
    quote_sub! { pub fn strip(text: &str) -> &str = [prefix: &str = "#"] { text.trim_start_matches(prefix) }; }
    quote_sub! { pub fn negate(n: i32) -> i32 = "-n"; }
    quote_sub! { pub async fn size(text: &str) -> usize = [extra: usize = 0] { text.len() + extra }; }
    quote_sub! { pub async fn tally(n: u8) -> u8 = [mut sum: u8 = 0] { sum += n; sum }; }
    quote_sub! { #[cfg(any())] pub fn count() -> u8 = [calls: Missing = 0] { calls }; }
}

#[test]
fn a_closure_or_a_string_is_spliced() {
    let local = 10;
    assert_eq!(inlinify!(|x, y| x + y + z, (1, 2), [z = 3]), 6);
    assert_eq!(inlinify!("|x, y| x + y + z + local", (1, 2,), [z = 3,],), 16);
    assert_eq!(inlinify!("let y = z * 2; y + 1", (), [z = 3]), 7);
    assert_eq!(inlinify!(|(a, b)| a.max(b).len(), (("a", "bc"))), 2);
    assert_eq!(inlinify!(|| local), 10);
}

#[test]
fn arguments_are_coerced_reborrowed_and_evaluated_once() {
    let mut list = vec![1];
    let borrowed = &mut list;
    *inlinify!(|list: &mut [u8]| &mut list[0], (borrowed)) += 1;
    borrowed.push(5);
    assert_eq!(inlinify!(|n| n + n, (list.pop().unwrap())), 10);
    assert_eq!(inlinify!(|text: &str| text.len(), (String::from(" a").trim())), 1);
    assert_eq!(list, [2]);
}

#[test]
fn return_and_question_mark_leave_only_the_inlined_code() {
    let early = inlinify!(
        |n: i32| {
            if n < 0 {
                return 0;
            }
            n
        },
        (-5)
    );
    let parsed =
        inlinify!(|text| -> Result<u8, ParseIntError> { Ok(text.parse::<u8>()? + 1) }, ("x"));
    assert_eq!((early, parsed), (0, "x".parse()));
}

#[test]
fn the_callers_variables_are_never_overwritten() {
    let (x, y, z) = (1, 2, 3);
    let seen = inlinify!(|mut x, y| { x += 10; z += 1; (x, y, z) }, (y, x + z), [mut z = 50]);
    assert_eq!((seen, (x, y, z)), ((12, 4, 51), (1, 2, 3)));
}

#[test]
fn an_item_keeps_its_own_names_and_has_its_captures_rebound() {
    use rules::score as renamed;
    let (bonus, factor) = (|| 0, 10);
    assert_eq!(inlinify!(rules::score, (1)), 105);
    assert_eq!(inlinify!(renamed, (factor), [offset = bonus()]), 120);
    assert_eq!(inlinify!(crate::rules::score, (1), [factor]), 121);
    assert_eq!(inlinify!(rules::strip, (&String::from("--a")), [prefix = "-"]), "a");
    assert_eq!(
        (inlinify!(rules::negate, (1)), rules::score(1), rules::strip("#a")),
        (-1, 105, "a")
    );
}

#[test]
fn an_inlined_item_has_state_of_its_own() {
    assert_eq!(
        [rules::count(), inlinify!(rules::count, ()), inlinify!(rules::count, (), [calls = 10])],
        [1, 1, 11]
    );
    assert_eq!(rules::count(), 2);
}

#[test]
fn an_item_inside_a_function_is_inlined_without_allocating() {
    quote_sub! { fn next(n: u8) -> u8 = [mut step: u8 = 1] { step *= 2; n + step }; }
    assert_eq!(measure(|| assert_eq!(inlinify!(next, (1), [step = 2]), 5)).count_total, 0);
    assert_eq!(next(1), 3);
}

#[test]
fn async_code_gives_a_future() {
    let (word, kept) = (String::from("ab"), String::from("c"));
    let closure =
        inlinify!(async |text: &str, n| text.len() + n + z + kept.len(), (&word, 1), [z = 2]);
    let failing =
        inlinify!(async |text| -> Result<u8, ParseIntError> { Ok(text.parse::<u8>()? + 1) }, ("x"));
    assert_eq!((block_on(closure), block_on(failing)), (6, "x".parse()));
    assert_eq!(block_on(inlinify!(rules::size, (&word), [extra = 1])), 3);
    assert_eq!(
        [block_on(inlinify!(rules::tally, (1), [sum = 5])), block_on(rules::tally(1))],
        [6, 1]
    );
    assert_eq!(block_on(rules::size(&kept)), 1);
}

#[test]
fn capture_unroll_declares_each_variable_in_order() {
    let list = vec![1];
    capture_unroll!(x = 1, y = 2);
    capture_unroll!(mut list, total: u64 = x + y,);
    capture_unroll!();
    list.push(total);
    assert_eq!(list, [1, 3]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn inlined_and_quoted_code_agree(n in -999..999, factor in -999..999, offset in -999..999) {
        let quoted = quote_sub!(fn(n: i32) -> i32 = [factor, offset] "n * factor + offset + 100");
        prop_assert_eq!(inlinify!(rules::score, (n), [factor, offset]), quoted(n));
        prop_assert_eq!(inlinify!("|n| n * factor + offset + 100", (n), [factor, offset]), quoted(n));
    }
}
