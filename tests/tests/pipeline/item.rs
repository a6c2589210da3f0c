//! The item form, over the shapes that a function can have.

use std::fmt::{Debug, Display};
use std::sync::LazyLock;

use sub_lib::{Flow, Pipeline, PipelineError, pipeline, sub};

use crate::shop::*;

pipeline! { pub fn quick(order: &mut Order) -> Result<Option<Receipt>, Refused> = validate, charge; }

#[test]
fn an_item_is_an_ordinary_function_with_the_pipes_own_error() {
    let pointer: fn(&mut Order) -> Result<Option<Receipt>, Refused> = quick;
    assert_eq!(pointer(&mut order(1)), Ok(Some(Receipt(0))));
    let mut empty = order(0);
    assert_eq!(quick(&mut empty), Err(Refused::Empty));
    assert_eq!(empty.log, ["validate"]);
}

#[test]
fn an_item_declared_with_a_pipeline_error_names_the_pipe_and_can_hold_a_value() {
    static INNER: LazyLock<Pipeline<Order, Receipt, Refused>> = LazyLock::new(checkout);
    pipeline! {
        fn named(order: &mut Order) -> Result<Option<Receipt>, PipelineError<Refused>> =
            first: |order| { validate(order)?; Ok(()) },
            inner: |order| INNER.call(order),
    }
    assert_eq!(named(&mut order(0)).unwrap_err().to_string(), "pipe `first` failed: no items");
    assert_eq!(named(&mut order(50)).unwrap_err().path(), ["inner", "charge"]);
}

#[test]
fn references_are_reborrowed_and_owned_values_lent() {
    fn greet(out: &mut String, word: &str, name: &str, times: &mut u32) {
        *times += 1;
        out.push_str(&format!("{word} {name} {times};"));
    }
    pipeline! {
        fn twice(out: &mut String, word: &str, name: String, mut times: u32) -> Result<Option<u32>, ()> =
            greet, greet, swapped: |times, name, word, out| Flow::Success(*out + (times.len() + name.len() + word.len()) as u32),
    }
    let mut out = String::new();
    assert_eq!(twice(&mut out, "hi", "Al".to_owned(), 0), Ok(Some(22)));
    assert_eq!(out, "hi Al 1;hi Al 2;");
}

#[test]
fn a_pipe_may_be_any_callable_expression() {
    fn read_only(order: &Order) -> Flow<u32> {
        Flow::Success(order.total)
    }
    pipeline! {
        fn mixed(order: &mut Order) -> Result<Option<u32>, Refused> =
            a_sub: sub!(|order: &mut Order| order.total += 1),
            block: { let more = 10; move |order| order.total += more },
            typed: |order: &Order| -> Result<(), Refused> { if order.items == 0 { return Err(Refused::Empty) } Ok(()) },
            block,
            read_only;
    }
    assert_eq!(mixed(&mut order(1)), Ok(Some(21)));
    assert_eq!(mixed(&mut order(0)), Err(Refused::Empty));
}

#[test]
fn results_may_borrow_or_be_opaque() {
    pipeline! {
        fn first_word(text: &str) -> Result<Option<&str>, &str> =
            empty: |text| if text.is_empty() { Err(text) } else { Ok(()) },
            split: |text| text.split(' ').next().map_or(Flow::Continue, Flow::Success);
    }
    pipeline! { fn shown() -> Result<Option<impl Display>, ()> = seven: || Flow::Success(7); }
    assert_eq!(first_word(&String::from("one two")), Ok(Some("one")));
    assert_eq!(shown().unwrap().unwrap().to_string(), "7");
}

#[test]
fn generics_and_where_clauses_pass_through() {
    pipeline! {
        fn find<'a, T, E, const N: usize>(items: &'a [T; N], test: impl Fn(&T) -> Result<bool, E>) -> Result<Option<&'a T>, E>
        where
            T: Debug,
        = first: |items, test| Ok(if test(&items[0])? { Flow::Success(&items[0]) } else { Flow::Continue }),
          last: |items, _| Flow::Success(&items[N - 1]);
    }
    assert_eq!(find(&[1, 2, 3], |n| Ok::<_, ()>(*n == 2)), Ok(Some(&3)));
    assert_eq!(find(&[1], |_| Err("no")), Err("no"));
}

#[test]
fn a_pattern_hands_on_the_whole_value_and_a_disabled_parameter_none() {
    fn sum(pair: &(u8, u8), last: &u8) -> Flow<u8> {
        Flow::Success(pair.0 + pair.1 + last)
    }
    type Outcome = Result<Option<u8>, ()>;
    pipeline! { fn total((a, b): (u8, u8), #[cfg(any())] absent: u8, _: u8) -> Outcome = sum; }
    assert_eq!(total((1, 2), 3), Ok(Some(6)));
}

#[test]
fn methods_hand_on_their_receiver() {
    struct Till(u32);
    trait Close {
        fn count(&self) -> Flow<u32>;
        pipeline! { fn close(&self) -> Result<Option<u32>, ()> = Self::count; }
    }
    impl Close for Till {
        fn count(&self) -> Flow<u32> {
            Flow::Success(self.0)
        }
    }
    impl Till {
        fn add(&mut self, amount: &u32) {
            self.0 += amount;
        }
        pipeline! { fn ring(&mut self, amount: u32) -> Result<Option<()>, ()> = Self::add, fee: |till, _| till.0 += 1; }
        pipeline! { fn empty(mut self) -> Result<Option<u32>, ()> = halve: |till| till.0 /= 2, Self::count; }
    }
    let mut till = Till(0);
    assert_eq!(till.ring(5), Ok(None));
    assert_eq!(till.close(), Ok(Some(6)));
    assert_eq!(till.empty(), Ok(Some(3)));
}
