//! Pipelines and libraries.

use std::sync::Arc;

use futures::executor::block_on;
use sub_lib::on_success::{Return, Throw};
use sub_lib::{
    AsyncPipeline, Error, ErrorKind, Flow, Lib, Pipeline, PipelineError, pipeline, run, sig, sub,
};

use crate::shop::*;

type Outcome = Result<Option<Receipt>, PipelineError<Refused>>;

fn call(lib: &Lib, name: &str, items: u32) -> Outcome {
    run!(lib, name, &mut order(items) => Outcome).unwrap()
}

#[test]
fn install_pipeline_installs_a_snapshot_and_replaces_only_when_told() -> Result<(), Error> {
    let (lib, mut edited) = (Lib::new(), checkout());
    edited.install_pipeline(&lib, "checkout")?;
    edited.remove("charge")?;
    assert_eq!(edited.install_pipeline(&lib, "checkout").unwrap_err().kind(), ErrorKind::NameTaken);
    assert_eq!(call(&lib, "checkout", 2), Ok(Some(Receipt(6))));

    let old = edited.reinstall_pipeline(&lib, "checkout").unwrap();
    assert_eq!((old.sub_name(), old.location().file()), ("checkout", file!()));
    assert_eq!(call(&lib, "checkout", 2), Ok(None));
    Ok(())
}

#[test]
fn install_new_makes_and_installs_in_one_step() -> Result<(), Error> {
    type Checkout = Pipeline<Order, Receipt, Refused>;
    let lib = Lib::new();
    Checkout::install_new(&lib, "free", |new| {
        new.set_order(["charge"]).set_pipe("charge", charge);
    })?;
    assert!(Checkout::install_new(&lib, "free", |_| {}).is_err());
    assert_eq!(call(&lib, "free", 2), Ok(Some(Receipt(0))));
    assert!(Checkout::reinstall_new(&lib, "free", |_| {}).is_some());
    assert_eq!(call(&lib, "free", 2), Ok(None));
    Ok(())
}

#[test]
fn a_failed_load_reports_every_fault_and_changes_nothing() -> Result<(), Error> {
    let lib = Lib::new()
        .with("price", sub!(|order: &mut Order| order.total = 1))?
        .with("gift", sub!(|n: u8| n))?
        .with("charges", sub!(|_: &mut Order| {}))?;
    let mut kept = checkout();
    kept.remove("validate")?;
    let error = kept.load_from_package(&lib).unwrap_err();
    let [wrong, unknown] = error.errors() else { panic!("{error}") };
    assert_eq!(wrong.kind(), ErrorKind::WrongSignature);
    let expected = "sub `gift` in this library is no pipe of this pipeline: expected `fn(&mut Order)` returning `()`, \
                    `Result<(), Refused>`, `Flow<Receipt>` or `Result<Flow<Receipt>, Refused>`, found `fn(u8) -> u8`";
    assert!(wrong.to_string().starts_with(expected), "{wrong}");
    assert_eq!(unknown.to_string(), "no sub `charge` in this library; did you mean `charges`?");
    assert_eq!(kept.call(&mut order(2)), Ok(Some(Receipt(6))));
    Ok(())
}

#[test]
fn a_saved_call_uses_a_reinstalled_pipe_of_any_shape_but_a_loaded_pipeline_does_not()
-> Result<(), Error> {
    let (lib, mut loaded) = (Lib::new(), checkout());
    checkout().save_to_package(&lib)?;
    assert_eq!(lib.names(), ["call", "charge", "gift", "price", "validate"]);
    assert_eq!(run!(lib, "validate", &mut order(0) => Result<(), Refused>)?, Err(Refused::Empty));
    assert_eq!(lib.has("price").unwrap().subname(), "pipeline::shop::price");
    for items in [0, 1, 2, 50] {
        assert_eq!(call(&lib, "call", items), checkout().call(&mut order(items)));
    }
    loaded.load_from_package(&lib)?;
    lib.reinstall("price", sub!(|_: &mut Order| Flow::Success(Receipt(99))));
    assert_eq!(call(&lib, "call", 2), Ok(Some(Receipt(99))));
    assert_eq!(loaded.call(&mut order(2)), Ok(Some(Receipt(6))));
    Ok(())
}

#[test]
fn a_saved_call_says_why_a_pipe_is_gone() -> Result<(), Error> {
    let lib = Lib::new();
    checkout().save_to_package(&lib)?;
    lib.remove("gift");
    let message = |items| call(&lib, "call", items).unwrap_err().to_string();
    assert_eq!(message(2), "pipe `gift` is missing: no sub `gift` in this library");
    assert_eq!(message(0), "pipe `validate` failed: no items");
    lib.install("gift", sub!(|| ()))?;
    assert!(message(2).contains("is no pipe of this pipeline"));
    Ok(())
}

#[test]
fn a_saved_call_does_not_keep_its_library_alive() -> Result<(), Error> {
    let (lib, token) = (Lib::new(), Arc::new(3));
    let held = Arc::clone(&token);
    pipeline! { <Order, Receipt, Refused> price: |order| order.total = *held }
        .save_to_package(&lib)?;
    let call = lib.get::<sig!(fn(&mut Order) -> Outcome)>("call")?;
    assert_eq!(call(&mut order(1)), Ok(None));
    drop(lib);
    assert_eq!(Arc::strong_count(&token), 1);
    assert!(call(&mut order(1)).unwrap_err().to_string().ends_with("its library was dropped"));
    Ok(())
}

#[test]
fn a_failed_save_installs_nothing() -> Result<(), Error> {
    let lib = Lib::new().with("gift", sub!(|| ()))?;
    let kind = |result: Result<(), Error>| result.unwrap_err().kind();
    assert_eq!(kind(checkout().save_to_package(&lib)), ErrorKind::NameTaken);
    assert_eq!(
        kind(pipeline! { <Order> ship, audit: _ }.resave_to_package(&lib)),
        ErrorKind::MissingPipe
    );
    assert_eq!(
        kind(pipeline! { <Order> ship, call: price }.resave_to_package(&lib)),
        ErrorKind::NameTaken
    );
    assert_eq!(lib.names(), ["gift"]);
    checkout().resave_to_package(&lib)?;
    assert_eq!(call(&lib, "call", 1), Ok(Some(Receipt(0))));
    Ok(())
}

#[test]
fn nested_pipelines_subs_and_repeated_names_are_saved() -> Result<(), Error> {
    let lib = Lib::new();
    let outer = pipeline! { <Order, Receipt, Refused>
        ship: sub!(ship as fn(&mut Order)).set_subname("Dock::ship"),
        value: checkout(),
        returns: checkout().on_success(Return),
        other_success: pipeline! { <Order, u8, Refused> done: |_| Flow::Success(1) },
        ship,
        throws: checkout().on_success(Throw),
    };
    outer.save_to_package(&lib)?;
    assert_eq!(lib.has("ship").unwrap().subname(), "Dock::ship");
    for items in [0, 2] {
        let (mut saved, mut direct) = (order(items), order(items));
        assert_eq!(run!(lib, "call", &mut saved => Outcome)?, outer.call(&mut direct));
        assert_eq!(saved, direct);
    }
    Ok(())
}

#[tokio::test(flavor = "multi_thread")]
async fn async_pipelines_are_installed_saved_and_loaded() -> Result<(), Error> {
    let lib = Lib::new();
    let saved = pipeline! { async <Order, Receipt, Refused> validate, price: async |order| price(order), charge };
    saved.save_to_package(&lib)?;
    saved.install_pipeline(&lib, "snapshot")?;
    lib.reinstall("price", sub!(|order: &mut Order| order.total = 1));
    let mut loaded = AsyncPipeline::<Order, Receipt, Refused>::new();
    loaded.set_order(saved.order()).load_from_package(&lib)?.resave_to_package(&lib)?;
    assert_eq!(block_on(loaded.call(&mut order(2))), Ok(Some(Receipt(1))));

    for (name, total) in [("call", 1), ("snapshot", 6)] {
        let code = lib.get::<sig!(async fn(&mut Order) -> Outcome)>(name)?;
        assert_eq!(
            tokio::spawn(async move { code(&mut order(2)).await }).await.unwrap(),
            Ok(Some(Receipt(total)))
        );
    }
    assert_eq!(checkout().load_from_package(&lib).unwrap_err().kind(), ErrorKind::WrongSignature);
    Ok(())
}

#[test]
fn a_forks_saved_call_runs_the_forks_pipes() -> Result<(), Error> {
    type Plain = Result<Option<()>, PipelineError<std::convert::Infallible>>;
    let price = |lib: &Lib, name: &str| {
        let mut total = 0_u32;
        run!(lib, name, &mut total => Plain).unwrap().map(|_| total).unwrap()
    };
    let base = Lib::new();
    pipeline! { <u32> price: |total| *total = 1 }.save_to_package(&base)?;
    base.install("alias", base.has("call").unwrap().set_subname("Shop::alias"))?;
    let importer = Lib::new().with("call", base.has("call").unwrap())?;

    let customer = base.fork();
    customer.reinstall("price", sub!(|total: &mut u32| *total = 2));
    let branch = customer.fork();
    branch.reinstall("price", sub!(|total: &mut u32| *total = 3));
    assert_eq!(
        [&base, &customer, &branch, &importer.fork()].map(|lib| price(lib, "call")),
        [1, 2, 3, 1]
    );
    assert_eq!(branch.has("alias").unwrap().subname(), "Shop::alias");

    let weak = customer.weak();
    drop((base, customer));
    assert!(weak.upgrade().is_none());
    assert_eq!((price(&branch, "call"), price(&branch, "alias")), (3, 3));
    Ok(())
}

#[test]
fn a_forks_saved_async_call_runs_the_forks_pipes() -> Result<(), Error> {
    type Plain = Result<Option<()>, PipelineError<std::convert::Infallible>>;
    let base = Lib::new();
    pipeline! { async <u32> price: |total| *total = 1 }.save_to_package(&base)?;
    let (customer, mut total) = (base.fork(), 0);
    drop(base);
    customer.reinstall("price", sub!(async |total: &mut u32| *total = 2));
    block_on(run!(customer, "call" as async fn(&mut u32) -> Plain, &mut total)?).unwrap();
    assert_eq!(total, 2);
    Ok(())
}
