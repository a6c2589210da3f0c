//! Changing a pipeline at run time.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use sub_lib::{ErrorKind, Flow, Pipeline, Thrown, pipeline};

use crate::shop::*;

fn log_of(pipeline: &Pipeline<Order, Receipt, Refused>) -> Vec<&'static str> {
    let mut order = order(2);
    pipeline.call(&mut order).unwrap();
    order.log
}

#[test]
fn a_new_pipeline_infers_its_types_from_its_pipes() {
    let mut built = Pipeline::new();
    built.set_pipe("charge", charge).set_order(["price", "charge"]).set_pipe("price", price);
    assert_eq!(built.call(&mut order(2)), Ok(Some(Receipt(6))));
}

#[test]
fn a_pipe_outside_the_order_keeps_its_code_and_does_not_run() {
    let mut edited = checkout();
    edited.set_pipe("ship", ship).set_order(["gift", "later", "price"]).remove("later").unwrap();
    assert_eq!(log_of(&edited), ["gift", "price"]);
    edited.set_order(vec![String::from("ship"), String::from("validate"), String::from("ship")]);
    assert_eq!(log_of(&edited), ["ship", "validate", "ship"]);
}

#[test]
fn inserts_go_before_the_first_place_and_after_the_last() -> Result<(), sub_lib::Error> {
    let mut edited = pipeline! { <Order, Receipt, Refused> ship, price, ship };
    edited.insert_before("ship", "validate", validate)?.insert_after("ship", "gift", gift)?;
    assert_eq!(log_of(&edited), ["validate", "ship", "price", "ship", "gift"]);
    edited.remove("ship")?;
    assert_eq!(log_of(&edited), ["validate", "price", "gift"]);
    assert!(edited.pipe("ship").is_none());
    Ok(())
}

#[test]
fn a_failed_edit_names_the_cause_and_changes_nothing() {
    let mut edited = checkout();
    let unknown = edited.insert_after("prise", "ship", ship).unwrap_err();
    assert_eq!(unknown.kind(), ErrorKind::UnknownName);
    assert_eq!(
        unknown.to_string(),
        "no pipe `prise` in this pipeline's order; did you mean `price`?"
    );
    assert_eq!(
        edited.insert_before("gift", "price", ship).unwrap_err().kind(),
        ErrorKind::NameTaken
    );
    assert_eq!(edited.remove("ship").unwrap_err().name(), Some("ship"));
    assert_eq!(edited.to_string(), checkout().to_string());
    assert_eq!(log_of(&edited), log_of(&checkout()));
}

#[test]
fn clones_and_snapshots_do_not_see_later_edits() {
    let mut edited = checkout();
    let (clone, code) = (edited.clone(), edited.as_code());
    edited.set_pipe("price", |order: &mut Order| order.total = 1);
    assert_eq!(edited.call(&mut order(2)), Ok(Some(Receipt(1))));
    assert_eq!(clone.call(&mut order(2)), Ok(Some(Receipt(6))));
    assert_eq!(code(&mut order(2)), Ok(Some(Receipt(6))));
    assert_eq!(code.location().file(), file!());
    assert_eq!(
        code.prototype(),
        Some("fn(&mut Order) -> Result<Option<Receipt>, PipelineError<Refused>>")
    );
}

#[test]
fn a_pipes_state_survives_the_first_edit() {
    let calls = AtomicU32::new(0);
    let mut counter = pipeline! { <(), u32> count: |_| Flow::Success(calls.fetch_add(1, Relaxed)) };
    let unedited = counter.clone();
    assert_eq!(counter.call(&mut ()), Ok(Some(0)));
    counter.insert_before("count", "rest", |(): &mut ()| {}).unwrap();
    assert_eq!(counter.call(&mut ()), Ok(Some(1)));
    assert_eq!(unedited.call(&mut ()), Ok(Some(2)));
}

#[test]
fn a_pipe_can_be_called_wrapped_and_moved() {
    let mut edited = checkout();
    let old = edited.pipe("charge").unwrap();
    assert_eq!(old.sub_name(), "charge");
    assert!(matches!(old(&mut order(2)), Err(Thrown::Success(_))));
    assert_eq!(
        pipeline! { <Order, Receipt, Refused> moved: old.clone() }.call(&mut order(2)),
        Ok(Some(Receipt(0)))
    );

    edited.set_pipe("charge", move |order: &mut Order| {
        order.total += 1;
        old(order)
    });
    assert_eq!(edited.call(&mut order(2)), Ok(Some(Receipt(7))));
    assert!(pipeline! { <()> audit: _ }.pipe("audit").is_none());
}

#[test]
fn a_replaced_or_removed_pipe_is_freed_at_once() {
    let token = Arc::new(());
    let holding = || {
        let token = Arc::clone(&token);
        move |(): &mut ()| assert!(Arc::strong_count(&token) > 1)
    };
    let mut edited = pipeline! { <()> a: holding(), b: holding(), a, c: holding() };
    assert_eq!(Arc::strong_count(&token), 4);
    edited.set_pipe("a", |(): &mut ()| {});
    assert_eq!(Arc::strong_count(&token), 3);
    edited.remove("b").unwrap();
    assert_eq!(Arc::strong_count(&token), 2);
    drop(edited);
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_panic_while_dropping_a_pipe_leaves_the_edit_whole() {
    struct Bomb(u32);
    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("dropped {}", self.0);
        }
    }
    let armed = |bomb: Bomb| move |_: &mut u32| assert!(std::hint::black_box(&bomb).0 > 0);
    let mut edited = pipeline! { <u32> a: armed(Bomb(1)), b: armed(Bomb(2)), a };
    assert!(
        catch_unwind(AssertUnwindSafe(|| _ = edited.set_pipe("a", |n: &mut u32| *n += 1))).is_err()
    );
    assert!(catch_unwind(AssertUnwindSafe(|| _ = edited.remove("b"))).is_err());
    let mut n = 0;
    assert_eq!((edited.call(&mut n), n, edited.to_string()), (Ok(None), 2, "a -> a".to_owned()));
}

#[test]
fn listings_show_the_order_and_escape_names() {
    let mut draft = pipeline! { <Order, Receipt, Refused> validate, "au\ndit": _ };
    draft.set_pipe("ship", ship).set_pipe("gift", gift);
    assert_eq!(draft.to_string(), r"validate -> au\ndit (missing); not in the order: gift, ship");
    assert_eq!(
        format!("{draft:?}"),
        r#"Pipeline { order: ["validate", "au\ndit"], missing: ["au\ndit"], not_in_order: ["gift", "ship"] }"#,
    );
    assert_eq!(draft.call(&mut order(1)).unwrap_err().to_string(), r"pipe `au\ndit` is missing");
    assert_eq!(Pipeline::<()>::new().to_string(), "(empty)");
}

#[test]
fn replace_swaps_a_pipe_and_refuses_a_name_that_would_not_run() {
    let mut job = sub_lib::pipeline! { <u32> charge: |total| *total -= 5, audit: _ };
    let error = job.replace("chrage", |_: &mut u32| {}).unwrap_err();
    assert_eq!(
        error.to_string(),
        "no pipe `chrage` in this pipeline's order; did you mean `charge`?"
    );
    assert!(job.pipe("chrage").is_none());

    job.replace("charge", |total: &mut u32| *total += 1).unwrap();
    job.replace("audit", |total: &mut u32| *total *= 2).unwrap();
    let mut total = 1;
    job.call(&mut total).unwrap();
    assert_eq!(total, 4);
}
