//! The checks of `middleware!`, which turn a mistake into one error in our words.
//!
//! Leaving out some detail, `middleware!(fn(i32) -> i32 = add(1), trim() => |n| n)` expands to
//! this:
//!
//! ```text
//! struct __Shape<Signature>(Signature);
//! impl<H: Handler<(i32,), i32>> Feeds<H> for __Shape<fn(i32) -> i32> {}
//!
//! let signed = Signed::of(__Shape);                             // checks `Shows`, `SendsArguments`
//! let position = signed.start();
//! let (position, first) = position.admit(list_of(add(1)));      // checks `Shares`, `Admits`
//! let (position, second) = position.admit(list_of(trim()));     // likewise
//! let list = first.then(second.then(end()));
//! signed.join(EndedList::new(list, position.closure(|n| n)))    // checks `Joins`
//! ```
//!
//! Most of these checks ask whether the shape [`Feeds`] some handler. `admit` asks it of one layer
//! alone, in front of the endpoint [`Anything`], and `join` of the whole stack. If `trim` takes a
//! `&str`, the second `admit` fails, and the error points at `trim()`.
//!
//! # Why there are decoys
//!
//! A check hands the checked value on, with the type `Out`. Its real impl says that `Out` is the
//! value's own type. If that were the only impl, rustc would infer `Out` from it even when its
//! bound fails, and carry on with the faulty layer. The one mistake would then be reported three
//! times: at `trim()`, at the endpoint, and at each `call` of the stack.
//!
//! So each check also has decoys: impls that never apply, and that name another `Out`. Now rustc
//! must test the candidates before it can infer `Out`. When none holds, it reports the check, `Out`
//! stays unknown, and rustc says nothing about the code that uses it.
//!
//! There are two decoys because the real impl can be ruled out before the value's type is known, as
//! when an async stack takes an `Rc`. A single decoy would then be the only candidate. Rustc would
//! infer `Out = Decoy`, and add an error that `Decoy` is no `LayerList`.

use std::marker::PhantomData;

use crate::middleware::call::{
    AsyncCall, AsyncHandler, DeclaredLayer, EndedList, Handler, Seal, SyncCall,
};
use crate::middleware::decoy::{Decoy, Impossible};

/// Says that the handler `H` takes every call of the signature for which the shape `Self` stands.
/// The macro writes the impl, since only it can spell the lifetimes of the arguments.
pub trait Feeds<H> {}

/// Says that the next layer must have the stack's own signature, because no layer so far has passed
/// on another.
pub struct Source<Shape>(Shape);

/// An endpoint for every signature, so that layers can be checked alone.
#[derive(Clone)]
pub enum Anything {}

impl<Args, R> Handler<Args, R> for Anything {
    const SEAL: Seal = Seal;

    fn handle(&self, _: Args) -> R {
        match *self {}
    }
}

impl<Args, R> AsyncHandler<Args, R> for Anything {
    const SEAL: Seal = Seal;

    fn handle(&self, _: Args) -> impl Future<Output = R> + Send {
        std::future::pending()
    }
}

/// As [`Anything`], but an async call's arguments must be `Send`.
pub enum AnythingSent {}

impl<Args, R> Handler<Args, R> for AnythingSent {
    const SEAL: Seal = Seal;

    fn handle(&self, _: Args) -> R {
        match *self {}
    }
}

impl<Args: Send, R> AsyncHandler<Args, R> for AnythingSent {
    const SEAL: Seal = Seal;

    fn handle(&self, _: Args) -> impl Future<Output = R> + Send {
        std::future::pending()
    }
}

/// Declares a check and its two decoys. `T` is the checked value, and `Signature` serves only the
/// message.
macro_rules! check {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        pub trait $name<Signature, T, Out> {
            fn pass(value: T) -> Out;
        }

        #[diagnostic::do_not_recommend]
        impl<Any, Signature, T: Impossible> $name<Signature, T, Decoy> for Any {
            fn pass(value: T) -> Decoy {
                value.absurd()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<Any, Signature, T: Impossible> $name<Signature, T, [Decoy; 0]> for Any {
            fn pass(value: T) -> [Decoy; 0] {
                value.absurd()
            }
        }
    };
}

/// Writes a real impl of the check `$name`, which hands a `$checked` on unchanged.
macro_rules! passes {
    ($name:ident, $checked:ty, [$($generics:tt)*] for $type:ty) => {
        #[diagnostic::do_not_recommend]
        impl<Signature, $($generics)*> $name<Signature, $checked, $checked> for $type {
            #[inline(always)]
            fn pass(value: $checked) -> $checked {
                value
            }
        }
    };
}

check! {
    /// Checks that one listed layer fits the signature at its position.
    #[diagnostic::on_unimplemented(
        message = "this layer does not fit the stack's signature, `{Signature}`",
        label = "expected a layer of that signature",
        note = "its parameters before `next` and its result must match, and it is `async` if and only if the stack is"
    )]
    Admits
}

passes!(Admits, List, [List, Shape: Feeds<EndedList<List, Anything>>] for Source<Shape>);
// After a layer that changes the signature, any layer is admitted. The types there are known only
// once the stack is whole, so `Joins` finds a misfit.
passes!(Admits, List, [List, Changer: DeclaredLayer] for Changer);

check! {
    /// Checks the whole stack, with its endpoint.
    #[diagnostic::on_unimplemented(
        message = "the end of this stack does not take what the layers pass on",
        label = "expected an endpoint of `{Signature}`, unless a layer passes on another signature",
        note = "an endpoint is a function, a closure, a `Sub` or a stack, and is `async` if and only if the stack is",
        note = "after a layer with a `Next<fn(..)>`, the endpoint and each layer between must have that signature, and it cannot be optional",
        note = "after a layer with an `OwnedNext`, each setting and the endpoint must be `Clone + 'static`; put it in an `Arc`"
    )]
    Joins
}

passes!(Joins, Code, [Code, Shape: Feeds<Code>] for Shape);

check! {
    /// [`Joins`], for an async stack, after [`SharesEndpoint`] and [`SendsAnswer`] have passed.
    #[diagnostic::on_unimplemented(
        message = "the end of this stack does not take what the layers pass on",
        label = "expected an async endpoint of `{Signature}`, unless a layer passes on another signature",
        note = "a tower service must be `Clone`, as a `Buffer` is; its future, or that of a function behind an `Arc`, must be `Send`",
        note = "after a layer with a `Next<fn(..)>`, the endpoint and each layer between must have that signature, and it cannot be optional",
        note = "after a layer with an `OwnedNext`, each setting and the endpoint must be `Clone + 'static`; put it in an `Arc`"
    )]
    JoinsAsync
}

passes!(JoinsAsync, Code, [Code, Shape: Feeds<Code>] for Shape);

check! {
    /// Checks that an async stack's future can borrow the endpoint.
    #[diagnostic::on_unimplemented(
        message = "this endpoint holds a value that is not `Sync`, so an async stack cannot share it between threads",
        label = "use `Arc` for `Rc`, and `Mutex` or an atomic for a cell",
        note = "use tower's `BoxCloneSyncService` for its `BoxCloneService`",
        note = "to stay on one thread, write a plain stack whose layers take an `OwnedNext` and return a local boxed future"
    )]
    SharesEndpoint
}

passes!(SharesEndpoint, Endpoint, [Endpoint: Sync] for ());

check! {
    /// Checks that the future of an endpoint can be part of the stack's. `Self` is that future.
    #[diagnostic::on_unimplemented(
        message = "the future of this endpoint is not `Send`",
        label = "it holds an `Rc`, a borrow of a cell or a lock's guard over an `.await`; use an `Arc`, or end the borrow first",
        note = "to see which value it is, pass one of its futures to a function that takes `impl Send`"
    )]
    SendsAnswer
}

passes!(SendsAnswer, Endpoint, [Endpoint, Answer: Send] for PhantomData<Answer>);

check! {
    /// Checks that the endpoint closure of an async stack gives a future.
    #[diagnostic::on_unimplemented(
        message = "the stack is async, but this closure gives `{T}`",
        label = "start the closure with `async`"
    )]
    Awaits
}

passes!(Awaits, Answer, [Answer: IntoFuture] for ());

check! {
    /// Checks that the signature shows its lifetimes. If it hides one, the shape feeds no handler.
    #[diagnostic::on_unimplemented(
        message = "a type in the signature `{Signature}` hides a lifetime",
        label = "write each lifetime, as in `Page<'_>`"
    )]
    Shows
}

passes!(Shows, Signed, [Signed, Shape: Feeds<Anything>] for Shape);

check! {
    /// Checks that an async stack's arguments can be part of its future.
    #[diagnostic::on_unimplemented(
        message = "an argument of the async signature `{Signature}` is not `Send`",
        label = "use `Arc` for `Rc`, and `Mutex` for `RefCell`",
        note = "to stay on one thread, write a plain stack whose layers take an `OwnedNext` and return a local boxed future"
    )]
    SendsArguments
}

passes!(SendsArguments, Signed, [Signed, Shape: Feeds<AnythingSent>] for Shape);

check! {
    /// Checks that an async stack's future can borrow a layer. `Self` is the kind of call.
    #[diagnostic::on_unimplemented(
        message = "a setting of this layer is not `Sync`, so an async stack cannot share it between threads",
        label = "use `Arc` for `Rc`, and `Mutex` or an atomic for a cell",
        note = "to stay on one thread, write a plain stack whose layers take an `OwnedNext` and return a local boxed future"
    )]
    Shares
}

passes!(Shares, Part, [Part, const N: usize] for SyncCall<N>);
passes!(Shares, Part, [Part: Sync, const N: usize] for AsyncCall<N>);

check! {
    /// Checks that the `static` of an item can keep a layer or the endpoint.
    #[diagnostic::on_unimplemented(
        message = "this part of the stack holds a value that is not `Send` and `Sync`",
        label = "use `Arc` for `Rc`, and `Mutex` or an atomic for a cell",
        note = "an item can be called from any thread; a plain `middleware!` value need not be"
    )]
    Keeps
}

passes!(Keeps, Part, [Part: Send + Sync] for ());
