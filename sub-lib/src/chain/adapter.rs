//! Lets a sub serve as a stage after its signature has been erased.
//!
//! `from_spec` gets an `AnySub`, so the compiler cannot work out its shape there as it does for
//! `append`. The macro that made the sub did see the signature, and attached an [`Adapter`] to it.
//! For `#[install] fn trim(text: &str) -> &str`:
//!
//! 1. The macro names a constant of `StageProbe<Shared<str>, (), &'static str, Replaces, _>`. That
//!    is a stage's shape, so the compiler finds the inherent constant. For any other shape it falls
//!    back to the `None` of [`NoStage`].
//! 2. `from_spec` makes an empty [`Socket`] of the chain's type, and calls the adapter's [`Bind`].
//! 3. That function downcasts the sub to its `dyn Fn` type and the socket to a `Socket<String>`. If
//!    both succeed, it decodes the further arguments and puts the stage into the socket.
//!
//! The compiler chooses an impl without regard to lifetimes, and an error about them after that
//! would break the user's build. So every lifetime in a probe is `'static`, and the probe demands
//! nothing of the sub's own type. [`Signatures`] rebuilds that type from the parts, and a sub whose
//! type turns out to differ is just no stage. `stage.rs` has a legend of the type parameters.

use std::any::Any;
use std::marker::PhantomData;

use super::options::{Rules, blank};
use super::passing::{CallWithValue, FurtherParam, FurtherParams, Input, View};
use super::results::{Present, Replaces, Runs, Same, Settles, StageResult, Sure};
use super::spec::{Decode, SpecArguments};
use super::step::{BoundStage, Fitted};
use crate::error::Error;
use crate::sub::AnySub;
use crate::sub::passing::{Exclusive, Owned, Shared};
use crate::support::every_arity;

/// What a macro attaches to the `Origin` of a sub that has a stage's shape.
#[derive(Clone, Copy)]
pub struct Adapter {
    /// The ways to bind the sub, tried in order: as a stage that replaces the value, and as one
    /// that keeps it. With `()` as the value a sub is both, so one probe for the two would be
    /// ambiguous.
    pub binds: [Option<Bind>; 2],
    /// A `fn() -> Option<T>`, if the stage's `T` has a default.
    pub blank: Option<&'static (dyn Any + Send + Sync)>,
}

/// Fills the [`Socket`] if the sub is a stage of that chain, and otherwise leaves it empty. It
/// fails only if the further arguments are faulty.
pub type Bind = fn(&AnySub, &SpecArguments, socket: &mut dyn Any) -> Result<(), Error>;

/// The place for a stage in a chain whose type the adapter does not know.
pub(super) struct Socket<In: 'static, Out: 'static = In> {
    pub(super) rules: Rules<In>,
    pub(super) fitted: Option<Fitted<In, Out>>,
}

/// Asks whether a function is a stage, given that it takes the value in the way `V` and its further
/// arguments in the ways `A`, and returns `R`. The macro writes `_` for `Inferred`, which becomes
/// `(Out, M)` for a stage and `()` otherwise.
pub struct StageProbe<V, A, R: ?Sized, Effect, Inferred>(PhantomData<(V, A, Effect, Inferred, R)>);

/// The probe for a closure whose result type is not written. It supposes that the closure returns
/// the value's own type; the downcast in `bind` finds out whether that is so.
pub struct Guess<V, A>(PhantomData<(V, A)>);

/// Asks whether the value that a stage takes in the way `V` has a default, for `on_undef = blank`.
pub struct Blank<V>(PhantomData<V>);

/// Supplies the constants of a probe whose inherent impls do not apply.
pub trait NoStage {
    const ADAPTER: Option<&'static (dyn Any + Send + Sync)> = None;
    const BIND: Option<Bind> = None;
    const BLANK: Option<&'static (dyn Any + Send + Sync)> = None;
}

impl<V, A, R: ?Sized, Effect> NoStage for StageProbe<V, A, R, Effect, ()> {}
impl<V, A> NoStage for Guess<V, A> {}
impl<V> NoStage for Blank<V> {}

impl<V, A, R, Effect, Out, M> StageProbe<V, A, R, Effect, (Out, M)>
where
    V: Binds,
    A: Signatures,
    R: StageResult<V, Effect, Out, M> + 'static,
    Effect: 'static,
    Out: From<V::Value> + Into<Option<V::Value>> + 'static,
    M: 'static,
{
    pub const BIND: Option<Bind> = Some(V::bind::<A, R, Effect, Out, M>);
}

impl<V, A, R, Effect, Out, M> StageProbe<V, A, R, Effect, (Out, M)>
where
    V: Binds<Value: Default>,
    A: Signatures,
    R: StageResult<V, Effect, Out, M> + 'static,
    Effect: 'static,
    Out: From<V::Value> + Into<Option<V::Value>> + 'static,
    M: 'static,
{
    /// A whole [`Adapter`], which compiles faster than one that the macro builds from its parts.
    pub const ADAPTER: Option<&'static (dyn Any + Send + Sync)> =
        Some(&Adapter { binds: [Self::BIND, None], blank: Blank::<V>::BLANK });
}

impl<V: Binds, A: Signatures> Guess<V, A>
where
    V::Value: StageResult<V, Replaces, V::Value, Unchanged>,
{
    pub const BIND: Option<Bind> = Some(V::bind::<A, V::Value, Replaces, V::Value, Unchanged>);
}

impl<V: Input<Value: Default>> Blank<V> {
    pub const BLANK: Option<&'static (dyn Any + Send + Sync)> =
        Some(&(blank as fn() -> Option<V::Value>));
}

/// Supplies the [`Bind`] of a function that takes its value in the way `Self`.
pub trait Binds: Runs {
    fn bind<A, R, Effect, Out, M>(
        sub: &AnySub,
        args: &SpecArguments,
        socket: &mut dyn Any,
    ) -> Result<(), Error>
    where
        A: Signatures,
        R: StageResult<Self, Effect, Out, M> + 'static,
        Effect: 'static,
        Out: From<Self::Value> + Into<Option<Self::Value>> + 'static,
        M: 'static,
    {
        bind::<A::Owning<Self, R>, Self, A, Out, (Effect, M)>(sub, args, socket)
    }
}

impl<T: 'static> Binds for Owned<T> {}
impl<T: 'static> Binds for Exclusive<T> {}

impl<X: View + ?Sized> Binds for Shared<X> {
    fn bind<A, R, Effect, Out, M>(
        sub: &AnySub,
        args: &SpecArguments,
        socket: &mut dyn Any,
    ) -> Result<(), Error>
    where
        A: Signatures,
        R: StageResult<Self, Effect, Out, M> + 'static,
        Effect: 'static,
        Out: From<X::Owner> + Into<Option<X::Owner>> + 'static,
        M: 'static,
    {
        // In a probe, `&'static str` stands both for itself and for a `&str` that borrows from the
        // value. Only the sub's real type tells which.
        if sub.code::<A::Owning<Self, R>>().is_some() {
            bind::<A::Owning<Self, R>, Self, A, Out, (Effect, M)>(sub, args, socket)
        } else {
            bind::<A::Lending<X, R, Effect, Out, M>, Self, A, Out, (Effect, M)>(sub, args, socket)
        }
    }
}

/// The `M` of a stage that returns the value's own type, in no `Option` or `Result`.
type Unchanged = (Sure, (Present, Same));

/// Does the work of a [`Bind`], supposing that the sub is a `Sub<F>`.
fn bind<F, V, A, Out, M>(
    sub: &AnySub,
    args: &SpecArguments,
    socket: &mut dyn Any,
) -> Result<(), Error>
where
    F: Settles<V, A, Out, M> + Send + Sync + ?Sized + 'static,
    V: Runs,
    A: Signatures,
    Out: From<V::Value> + Into<Option<V::Value>> + 'static,
    M: 'static,
{
    let Some(code) = sub.typed::<F>() else {
        return Ok(());
    };
    // A chain's socket has `In = Out`, so this also turns down a stage that takes a `T` and returns
    // an `Option<T>`. Such a stage can only take what is inside an `Option`, which is the next
    // case.
    if let Some(socket) = socket.downcast_mut::<Socket<V::Value, Out>>() {
        let (args, discards) = (A::decode(args, sub)?, socket.rules.discards);
        socket.fitted = Some(match code.as_static() {
            // A `Sub` would ask at each call where its code is.
            Some(code) => BoundStage::<_, V, A, Out, M>::new(code, args).whole(discards),
            None => BoundStage::<_, V, A, Out, M>::new(code, args).whole(discards),
        });
    } else if let Some(socket) = socket.downcast_mut::<Socket<Option<V::Value>>>() {
        let stage = BoundStage::<_, V, A, Out, M>::new(code, A::decode(args, sub)?);
        socket.fitted = Some(stage.inner(socket.rules));
    }
    Ok(())
}

/// Further parameters that a spec can supply, and the signatures that end in them.
pub trait Signatures: FurtherParams + Sized {
    /// The `dyn Fn` type of a stage whose result borrows nothing.
    type Owning<V: Input, R: 'static>: for<'a> CallWithValue<'a, V, Self, Output = R>
        + Send
        + Sync
        + ?Sized
        + 'static;

    /// The `dyn Fn` type of a stage whose result borrows from the value.
    type Lending<X, R, Effect, Out, M>: Settles<Shared<X>, Self, Out, (Effect, M)>
        + Send
        + Sync
        + ?Sized
        + 'static
    where
        X: View + ?Sized,
        R: StageResult<Shared<X>, Effect, Out, M> + 'static,
        Effect: 'static,
        Out: 'static,
        M: 'static;

    fn decode(args: &SpecArguments, sub: &AnySub) -> Result<Self::Stored, Error>;
}

macro_rules! signatures {
    (0) => {};
    ($count:tt $first:tt $([$param:ident $value:ident $own:lifetime $way:ident $stored:ident])*) => {
        impl<$($way: FurtherParam<Stored: Decode>),*> Signatures for ($($way,)*) {
            type Owning<V: Input, R: 'static> = dyn for<'first, $($own),*> Fn(
                V::Passed<'first>, $($way::Passed<$own, 'first>),*
            ) -> R + Send + Sync;

            type Lending<X, R, Effect, Out, M> = dyn for<'first, $($own),*> Fn(
                &'first X, $($way::Passed<$own, 'first>),*
            ) -> R::Lent<'first> + Send + Sync
            where
                X: View + ?Sized,
                R: StageResult<Shared<X>, Effect, Out, M> + 'static,
                Effect: 'static,
                Out: 'static,
                M: 'static;

            fn decode(args: &SpecArguments, sub: &AnySub) -> Result<Self::Stored, Error> {
                let [$($value),*] = std::array::from_fn::<usize, { $count - 1 }, _>(|index| index);
                args.decode(sub, $count - 1, |_args| Ok(($($way::Stored::decode(_args, $value)?,)*)))
            }
        }
    };
}

every_arity!(signatures);
