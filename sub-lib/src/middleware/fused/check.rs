//! The checks of `middleware!`, each of which gives one error in our words.
//!
//! Each trait hands its value on as `Out`, and has a second impl that never applies. With two
//! candidates the compiler tests both before it chooses, so a mistake is reported on this trait and
//! not deep inside the list; and `Out` stays unknown, so nothing that follows is reported as well.

use crate::middleware::call::{AsyncHandler, DeclaredLayer, EndedList, Handler, Seal};
use crate::middleware::decoy::{Decoy, Impossible};

/// A shape whose every call the handler `H` takes.
pub trait Feeds<H> {}

/// Stands for the stack's own signature, until a layer passes on another.
pub struct Source<Shape>(Shape);

/// An endpoint for every signature, so that layers can be checked alone.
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

/// Declares a check of a `T`, and its impls that never apply.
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

        // A lone decoy would be chosen, where the real impl is ruled out before `T` is known.
        #[diagnostic::do_not_recommend]
        impl<Any, Signature, T: Impossible> $name<Signature, T, [Decoy; 0]> for Any {
            fn pass(value: T) -> [Decoy; 0] {
                value.absurd()
            }
        }
    };
}

/// Lets a `$checked` pass the check `$name`.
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
    #[diagnostic::on_unimplemented(
        message = "this layer does not fit the stack's signature, `{Signature}`",
        label = "expected a layer of that signature",
        note = "its parameters before `next` and its result must match, and it is `async` if and only if the stack is",
        note = "an async layer's settings must be `Sync`"
    )]
    Admits
}

passes!(Admits, List, [List, Shape: Feeds<EndedList<List, Anything>>] for Source<Shape>);
// After a change of signature, only the check of the whole stack knows the types.
passes!(Admits, List, [List, Changer: DeclaredLayer] for Changer);

check! {
    #[diagnostic::on_unimplemented(
        message = "the end of this stack does not take what the layers pass on",
        label = "expected an endpoint of `{Signature}`, unless a layer passes on another signature",
        note = "an endpoint is a function, a closure, a `Sub` or a stack, and is `async` if and only if the stack is",
        note = "after a layer with a `Next<fn(..)>`, the endpoint and each layer between must have that signature"
    )]
    Joins
}

passes!(Joins, Code, [Code, Shape: Feeds<Code>] for Shape);

check! {
    #[diagnostic::on_unimplemented(
        message = "the stack is async, but this closure gives `{T}`",
        label = "start the closure with `async`"
    )]
    Awaits
}

passes!(Awaits, Answer, [Answer: IntoFuture] for ());

check! {
    #[diagnostic::on_unimplemented(
        message = "a type in the signature `{Signature}` hides a lifetime",
        label = "write each lifetime, as in `Page<'_>`"
    )]
    Shows
}

passes!(Shows, Signed, [Signed, Shape: Feeds<Anything>] for Shape);
