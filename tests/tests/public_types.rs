//! Every public type is `Debug`, and keeps the auto traits with which it was released.
//!
//! A change to a private field can take an auto trait away, and so break a user's program. Such a
//! loss makes this file fail to compile.

use std::cell::Cell;
use std::convert::Infallible;
use std::fmt::Debug;
use std::marker::PhantomPinned;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;

use sub_lib::{
    AnySub, AsyncPipeline, Chain, DeferInfo, Error, ErrorKind, Exporter, Flow, Lib, Middler, Next,
    OwnedNext, PipeName, Pipeline, PipelineError, QuoteInfo, StageOptions, StageSpec, Sub, Success,
    Thrown, TypedLib, WeakLib, layer, middleware, on_success, sig,
};
use tower::{Layer, service_fn};

/// It has no auto trait, so a type that takes it as a parameter shows that it does not depend on any.
type Awkward = (Rc<Cell<u8>>, PhantomPinned);

fn thread_safe<T: Debug + Send + Sync + Unpin>() {}

fn also_unwind_safe<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}

/// For the types that only a macro can name. These give the `Debug` text.
fn thread_safe_value(value: impl Debug + Send + Sync + Unpin) -> String {
    format!("{value:?}")
}

fn unwind_safe_value(
    value: impl Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe,
) -> String {
    format!("{value:?}")
}

const _: &[fn()] = &[
    thread_safe::<AnySub>,
    thread_safe::<AsyncPipeline<Awkward, Awkward, Awkward>>,
    thread_safe::<Chain<Awkward>>,
    thread_safe::<DeferInfo>,
    thread_safe::<Error>,
    thread_safe::<Exporter>,
    thread_safe::<Lib>,
    thread_safe::<Middler<Awkward>>,
    thread_safe::<OwnedNext<Awkward, ()>>,
    thread_safe::<Pipeline<Awkward, Awkward, Awkward>>,
    thread_safe::<QuoteInfo>,
    thread_safe::<Sub<sig!(fn(Awkward) -> Awkward)>>,
    thread_safe::<TypedLib<Awkward>>,
    thread_safe::<WeakLib>,
    also_unwind_safe::<ErrorKind>,
    also_unwind_safe::<Flow<u8>>,
    also_unwind_safe::<sub_lib::Parameter>,
    also_unwind_safe::<PipeName>,
    also_unwind_safe::<PipelineError<u8>>,
    also_unwind_safe::<StageOptions<Awkward>>,
    also_unwind_safe::<StageSpec>,
    also_unwind_safe::<Success<u8>>,
    also_unwind_safe::<Thrown<u8, u8>>,
    also_unwind_safe::<on_success::Return>,
    also_unwind_safe::<on_success::Throw>,
    also_unwind_safe::<on_success::Value>,
];

#[layer]
fn show_next(n: u8, next: Next) -> String {
    format!("{next:?} {}", next.call(n))
}

#[layer]
async fn typed(n: u8, next: Next) -> u8 {
    next.call(n).await
}

#[layer]
async fn generic<Request, R>(request: Request, next: Next) -> R {
    next.call(request).await
}

#[test]
fn layers_and_stacks() {
    fn has_every_auto_trait<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    has_every_auto_trait::<Next<Awkward, ()>>();

    let stack = middleware!(fn(u8) -> String = show_next() => |n| n.to_string());
    assert_eq!(stack.call(7), "Next { index: 0 } 7");
    assert!(thread_safe_value(stack).starts_with("Stack"));
    assert!(unwind_safe_value(typed()).starts_with("Middleware"));
}

#[test]
fn tower_layers_and_services() {
    let inner = service_fn(async |n: u8| Ok::<_, Infallible>(n));
    let middler = Middler::<sig!(async fn(u8) -> u8)>::new().into_tower().unwrap();
    let services = [
        unwind_safe_value(typed().into_tower().layer(inner)),
        unwind_safe_value(generic().into_tower().layer(inner)),
        thread_safe_value(middler.layer(inner)),
    ];
    assert!(services.iter().all(|text| text.starts_with("TowerService")));
    assert!(unwind_safe_value(typed().into_tower()).starts_with("TowerLayer"));
    assert!(unwind_safe_value(generic().into_axum()).starts_with("AxumLayer"));
    assert!(thread_safe_value(middler).starts_with("TowerLayer"));
}
