//! Pipelines and `#[install]`.

use futures::executor::block_on;
use sub_lib::{
    AsyncPipeline, Error, Flow, Lib, Pipeline, install, package, pipeline, run, sig, sub,
};

use crate::shop::{self, Order, Receipt, Refused, order};

package!(Steps);
package!(Hooks: fn(&mut Order));

#[install(into = Steps)]
fn validate(order: &mut Order) -> Result<(), Refused> {
    shop::validate(order)
}

/// Three a piece.
#[install(into = Steps)]
#[install(into = Hooks)]
fn price(order: &mut Order) {
    shop::price(order);
}

#[install(into = Steps)]
fn gift(order: &mut Order) -> Flow<Receipt> {
    shop::gift(order)
}

#[install(into = Steps)]
fn charge(order: &mut Order) -> Result<Flow<Receipt>, Refused> {
    shop::charge(order)
}

#[install(into = Steps)]
async fn settle(order: &mut Order) -> Result<Flow<Receipt>, Refused> {
    shop::charge(order)
}

pipeline! {
    /// Checks and charges.
    #[install(into = Steps)]
    fn quick(order: &mut Order) -> Result<Option<Receipt>, Refused> = validate, charge;
}

pipeline! {
    #[install(into = Steps, as = "price", reinstall)]
    #[cfg(any())]
    fn disabled(order: &mut Order) -> Result<Option<Receipt>, Refused> = no_such_pipe;
}

#[install(into = "pipeline::Overridden", as = "slow")]
fn first_draft() {}

pipeline! {
    #[install(into = "pipeline::Overridden", reinstall)]
    async fn slow(order: &mut Order) -> Result<Option<Receipt>, Refused> = price, settle;
}

#[test]
fn plain_functions_of_all_four_shapes_load() -> Result<(), Error> {
    let mut loaded = Pipeline::<Order, Receipt, Refused>::new();
    loaded.set_order(["validate", "price", "gift", "charge"]).load_from_package(&Steps)?;
    for items in [0, 1, 2, 50] {
        assert_eq!(loaded.call(&mut order(items)), shop::checkout().call(&mut order(items)));
    }
    let copy = Lib::new();
    loaded.save_to_package(&copy)?;
    assert_eq!(copy.has("price").unwrap().doc(), Some("Three a piece."));
    Ok(())
}

#[test]
fn async_and_plain_functions_load_into_an_async_pipeline() -> Result<(), Error> {
    let mut loaded = AsyncPipeline::<Order, Receipt, Refused>::new();
    loaded.set_order(["price", "settle"]).load_from_package(&Steps)?;
    assert_eq!(block_on(loaded.call(&mut order(2))), Ok(Some(Receipt(6))));
    Ok(())
}

#[test]
fn a_typed_package_loads() -> Result<(), Error> {
    let mut order = order(2);
    pipeline! { <Order> price: _ }.load_from_package(&Hooks)?.call(&mut order).unwrap();
    assert_eq!(order.total, 6);
    Ok(())
}

#[test]
fn an_installed_item_is_called_by_name_and_loads_as_a_pipe() -> Result<(), Error> {
    assert_eq!(
        run!(Steps, "quick", &mut order(0) => Result<Option<Receipt>, Refused>)?,
        Err(Refused::Empty)
    );
    assert_eq!(Steps.has("quick").unwrap().doc(), Some("Checks and charges."));
    let mut outer = pipeline! { <Order, Receipt, Refused> quick: _, price: _, charge: _ };
    assert_eq!(outer.load_from_package(&Steps)?.call(&mut order(2)), Ok(Some(Receipt(6))));
    Ok(())
}

#[test]
fn an_item_can_reinstall() -> Result<(), Error> {
    type Slow = sig!(async fn(&mut Order) -> Result<Option<Receipt>, Refused>);
    let slow = Lib::package("pipeline::Overridden").get::<Slow>("slow")?;
    assert_eq!(block_on(slow(&mut order(2))), Ok(Some(Receipt(6))));
    Ok(())
}

#[test]
fn a_sub_made_for_a_package_is_named_after_it() -> Result<(), Error> {
    let lib = Lib::package("pipeline::Saved");
    pipeline! { <Order> ship: sub!(|_: &mut Order| {}) }.save_to_package(&lib)?;
    assert_eq!(lib.has("call").unwrap().subname(), "pipeline::Saved::call");
    Ok(())
}
