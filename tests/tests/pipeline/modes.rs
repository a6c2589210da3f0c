//! The three modes, and nesting.

use std::convert::Infallible;

use sub_lib::on_success::{Return, Throw, Value};
use sub_lib::{Pipeline, PipelineError, Success, Thrown, pipeline};

use crate::shop::*;

fn success(pipe: &str, total: u32) -> Success<Receipt> {
    Success { pipe: pipe.into(), value: Receipt(total) }
}

#[test]
fn the_option_and_the_method_give_the_same_modes() {
    let value = pipeline! { #![on_success = value] <Order, Receipt, Refused> price, charge };
    let returns = pipeline! { #![on_success = return] <Order, Receipt, Refused> price, charge };
    let throws = pipeline! { #![on_success = throw] <Order, Receipt, Refused> price, charge };
    for value in [value.clone(), throws.clone().on_success(Value)] {
        assert_eq!(value.call(&mut order(2)), Ok(Some(Receipt(6))));
    }
    for returns in [returns, value.clone().on_success(Return)] {
        assert_eq!(returns.call(&mut order(2)), Ok(Some(success("charge", 6))));
    }
    for throws in [throws, value.on_success(Throw)] {
        assert_eq!(throws.call(&mut order(2)), Err(Thrown::Success(success("charge", 6))));
    }
}

#[test]
fn every_mode_stops_at_an_error_and_gives_none_without_a_success() {
    let base = pipeline! { <Order, Receipt, Refused> validate, ship };
    let (returns, throws) = (base.clone().on_success(Return), base.clone().on_success(Throw));
    let error = || base.call(&mut order(0)).unwrap_err();
    assert_eq!(returns.call(&mut order(0)), Err(error()));
    assert_eq!(throws.call(&mut order(0)), Err(Thrown::Error(error())));
    assert_eq!(returns.call(&mut order(1)), Ok(None));
    assert_eq!(throws.call(&mut order(1)), Ok(None));
}

#[test]
fn a_question_mark_carries_a_thrown_success_outward() {
    fn pay_or_ship(
        order: &mut Order,
    ) -> Result<Option<Infallible>, Thrown<Receipt, PipelineError<Refused>>> {
        pipeline! { #![on_success = throw] <Order, Receipt, Refused> gift }.call(order)?;
        ship(order);
        Ok(None)
    }
    let thrown = pay_or_ship(&mut order(1)).unwrap_err();
    assert_eq!(thrown.to_string(), "pipe `gift` succeeded");

    let outer = pipeline! { <Order, Receipt, Refused> pay_or_ship, price, charge };
    assert_eq!(outer.call(&mut order(1)), Ok(Some(Receipt(0))));
    assert_eq!(outer.call(&mut order(2)), Ok(Some(Receipt(6))));
}

#[test]
fn only_throw_ends_the_outer_pipeline() {
    fn ships(mut outer: Pipeline<Order, Receipt, Refused>) -> (Option<Receipt>, bool) {
        outer.set_order(["inner", "ship"]).set_pipe("ship", ship);
        let mut order = order(2);
        (outer.call(&mut order).unwrap(), order.log.contains(&"ship"))
    }
    let (returns, throws) = (checkout().on_success(Return), checkout().on_success(Throw));
    assert_eq!(ships(pipeline! { <_, _, _> inner: checkout() }), (None, true));
    assert_eq!(ships(pipeline! { <_, _, _> inner: checkout().as_code() }), (None, true));
    assert_eq!(ships(pipeline! { <_, _, _> inner: returns }), (None, true));
    assert_eq!(ships(pipeline! { <_, _, _> inner: throws.as_code() }), (Some(Receipt(6)), false));
    assert_eq!(ships(pipeline! { <_, _, _> inner: throws }), (Some(Receipt(6)), false));
}

#[test]
fn a_thrown_success_keeps_its_pipe_and_stops_at_the_first_pipeline_that_does_not_throw() {
    let inner = checkout().on_success(Throw);
    let middle = pipeline! { #![on_success = throw] <Order, Receipt, Refused> inner, ship };
    let outer = pipeline! { #![on_success = return] <Order, Receipt, Refused> middle, ship };
    assert_eq!(outer.call(&mut order(2)), Ok(Some(success("charge", 6))));
    assert_eq!(pipeline! { <Order, String, Refused> outer }.call(&mut order(2)), Ok(None));
}

#[test]
fn a_nested_error_gives_its_path_and_the_same_typed_error() {
    let outer = pipeline! { <Order, Receipt, Refused> sale: pipeline! { <Order, Receipt, Refused> pay: checkout() } };
    let error = outer.call(&mut order(50)).unwrap_err();
    assert_eq!((error.pipe(), error.path()), ("charge", vec!["sale", "pay", "charge"]));
    assert_eq!(error.to_string(), "pipe `charge` in `pay` in `sale` failed: too dear");
    assert_eq!(error.error(), Some(&Refused::TooDear));
}

#[test]
fn check_looks_into_nested_pipelines() {
    let outer = pipeline! { <()> inner: pipeline! { <()> audit: _ } };
    assert_eq!(outer.check().unwrap_err().to_string(), "pipe `audit` in `inner` is missing");
}

#[test]
fn items_have_the_three_modes_and_nest_in_both_forms() {
    pipeline! { fn value(order: &mut Order) -> Result<Option<Receipt>, Refused> = validate, gift; }
    pipeline! {
        #![on_success = return]
        fn returns(order: &mut Order) -> Result<Option<Success<Receipt>>, Refused> = value, throws, ship;
    }
    pipeline! {
        #![on_success = throw]
        fn throws(order: &mut Order) -> Result<Option<Infallible>, Thrown<Receipt, Refused>> = price, charge;
    }
    assert_eq!(throws(&mut order(50)), Err(Thrown::Error(Refused::TooDear)));
    assert_eq!(returns(&mut order(1)), Ok(Some(success("charge", 3))));
    assert_eq!(returns(&mut order(0)), Err(Refused::Empty));

    let outer = pipeline! { <Order, Receipt, Refused> value, returns, throws, ship };
    assert_eq!(outer.call(&mut order(1)), Ok(Some(Receipt(3))));
    assert_eq!(outer.call(&mut order(0)).unwrap_err().pipe(), "value");
}
