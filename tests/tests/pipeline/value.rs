//! The value form, and what a call does.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use sub_lib::{ErrorKind, Flow, Pipeline, PipelineError, pipeline, sub};

use crate::shop::{self, *};

#[test]
fn a_missing_pipe_is_found_by_check_and_set_later() {
    let mut checkout = pipeline! { <Order, Receipt, Refused>
        validate,
        price: |order| order.total = 3 * order.items,
        audit: _,
        charge,
    };
    let error = checkout.check().unwrap_err();
    assert_eq!((error.kind(), error.name()), (ErrorKind::MissingPipe, Some("audit")));
    assert_eq!(error.to_string(), "pipe `audit` is missing");

    checkout.set_pipe("audit", |_: &mut Order| {});
    checkout.check().unwrap();
    let result: Result<Option<Receipt>, PipelineError<Refused>> = checkout.call(&mut order(2));
    assert_eq!(result, Ok(Some(Receipt(6))));
}

#[test]
fn check_runs_nothing_and_names_each_missing_pipe_once() {
    let draft = pipeline! { <()> first: |_| panic!("ran"), a: _, b: _, a };
    let error = draft.check().unwrap_err();
    let names: Vec<_> = error.errors().iter().filter_map(|fault| fault.name()).collect();
    assert_eq!(names, ["a", "b"]);
}

#[test]
fn a_missing_pipe_fails_the_call_only_when_it_is_reached() {
    let draft = pipeline! { <Order, Receipt, Refused> gift, audit: _, ship };
    assert_eq!(draft.call(&mut order(1)), Ok(Some(Receipt(0))));

    let mut order = order(2);
    let error = draft.call(&mut order).unwrap_err();
    assert_eq!((error.pipe(), error.error()), ("audit", None));
    assert_eq!(error.to_string(), "pipe `audit` is missing");
    assert_eq!(order.log, ["gift"]);
}

#[test]
fn a_success_ends_the_call_early() {
    let mut order = order(1);
    assert_eq!(checkout().call(&mut order), Ok(Some(Receipt(0))));
    assert_eq!(order.log, ["validate", "price", "gift"]);
}

#[test]
fn with_no_success_the_result_is_none() {
    assert_eq!(
        pipeline! { <Order, Receipt, Refused> validate, gift }.call(&mut order(2)),
        Ok(None)
    );
    assert_eq!(pipeline! { <Order, Receipt, Refused> }.call(&mut order(2)), Ok(None));
}

#[test]
fn an_error_stops_the_call_and_names_its_pipe() {
    let mut order = order(0);
    let error = checkout().call(&mut order).unwrap_err();
    assert_eq!(order.log, ["validate"]);
    assert_eq!(error.pipe(), "validate");
    assert_eq!(error.to_string(), "pipe `validate` failed: no items");
    assert_eq!(error.into_error(), Some(Refused::Empty));
}

#[test]
fn any_displayable_error_converts_to_a_boxed_one() {
    fn run() -> Result<Option<()>, Box<dyn std::error::Error + Send + Sync>> {
        Ok(pipeline! { <(), (), String> fail: |_| Err::<(), _>("no".to_owned()) }.call(&mut ())?)
    }
    assert_eq!(run().unwrap_err().to_string(), "pipe `fail` failed: no");
}

#[test]
fn closures_need_no_annotations() {
    let inferred = pipeline! { <Order, Receipt, Refused>
        question_mark: |order| { validate(order)?; Ok(()) },
        flow: |_| Flow::Continue,
        block: { let each = 5; move |order| order.total = each * order.items },
        both: |order| Ok(Flow::Success(Receipt(order.total))),
        unwritten: |_| todo!(),
    };
    assert_eq!(inferred.call(&mut order(2)), Ok(Some(Receipt(10))));
}

#[test]
fn names_come_from_paths_labels_and_strings() {
    fn r#match(_: &mut Order) {}
    let add = |amount| move |order: &mut Order| order.total += amount;
    let local = add(1);
    let named = pipeline! { <Order, Receipt, Refused>
        shop::price, r#match, local, "add-two": add(2), loop: sub!(|order: &mut Order| order.total *= 2),
    };
    assert_eq!(named.order(), ["price", "match", "local", "add-two", "loop"]);
    let mut order = order(1);
    assert_eq!((named.call(&mut order), order.total), (Ok(None), 12));
}

#[test]
fn a_name_may_stand_twice() {
    let mut math = pipeline! { <u32> add: |n| *n += 1, double: |n| *n *= 2, add };
    let mut n = 1;
    math.call(&mut n).unwrap();
    assert_eq!(n, 5);
    math.set_pipe("add", |n: &mut u32| *n += 10).call(&mut n).unwrap();
    assert_eq!(n, 40);
}

#[test]
fn the_context_may_be_unsized_or_borrow() {
    let mut bytes = [3, 1, 2];
    pipeline! { <[u8]> sort: |bytes| bytes.sort_unstable() }.call(&mut bytes).unwrap();
    assert_eq!(bytes, [1, 2, 3]);

    let text = String::from(" padded ");
    let trim = pipeline! { <&str, usize> trim: |text| *text = text.trim(), len: |text| Flow::Success(text.len()) };
    assert_eq!(trim.call(&mut text.as_str()), Ok(Some(6)));
}

#[test]
fn a_pipeline_is_a_field_of_a_short_type_and_is_shared_by_threads() {
    struct Counter {
        steps: Pipeline<u32, u32, String>,
    }
    let calls = Arc::new(AtomicU32::new(0));
    let seen = Arc::clone(&calls);
    let counter = Counter {
        steps: pipeline! { <_, _, _> count: |n: &mut u32| *n = seen.fetch_add(1, Relaxed) },
    };
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope
                .spawn(|| (0..1000).for_each(|_| assert_eq!(counter.steps.call(&mut 0), Ok(None))));
        }
    });
    assert_eq!(calls.load(Relaxed), 4000);
}

#[test]
fn a_panicking_pipe_leaves_the_pipeline_usable() {
    let divide = pipeline! { <u32, u32> divide: |n| Flow::Success(12 / *n) };
    assert!(catch_unwind(AssertUnwindSafe(|| divide.call(&mut 0))).is_err());
    assert_eq!(divide.call(&mut 4), Ok(Some(3)));
}
