//! What lets a sub of an erased signature serve as a stage.
//!
//! A macro that sees the signature names a [`StageProbe`] of it. If the signature has a stage's shape, the
//! probe has an inherent constant; if not, the compiler falls back to that of [`NoStage`].
//!
//! The choice of an impl ignores lifetimes, so a probe must not fail on one after it is chosen. Hence
//! its types have every lifetime `'static`, and it demands nothing of the sub's own type. That type is
//! rebuilt here from the parts, and compared at run time: a sub that differs is just no stage.

use std::any::Any;
use std::marker::PhantomData;

use super::options::{Rules, blank};
use super::passing::{CallWithValue, FurtherParam, FurtherParams, Input, View};
use super::results::{Present, Replaces, Runs, Same, Settles, StageResult, Sure};
use super::spec::{Arguments, Decode};
use super::step::{BoundStage, Fitted};
use crate::error::Error;
use crate::sub::AnySub;
use crate::sub::passing::{Exclusive, Owned, Shared};
use crate::support::every_arity;

/// What a macro attaches to the `Origin` of a sub that has a stage's shape.
#[derive(Clone, Copy)]
pub struct Adapter {
    /// For a result that replaces the value, and for one that keeps it. With `()` as the value, a
    /// sub is both, so one probe for the two would be ambiguous.
    pub binds: [Option<Bind>; 2],
    /// A `fn() -> Option<T>`, if the stage's `T` has a default.
    pub blank: Option<&'static (dyn Any + Send + Sync)>,
}

/// Fills the [`Socket`] if the sub is a stage of that chain, unless the arguments are faulty.
pub type Bind = fn(&AnySub, &Arguments, socket: &mut dyn Any) -> Result<(), Error>;

/// The place for a stage in a chain whose type the adapter does not know.
pub(super) struct Socket<In: 'static, Out: 'static = In> {
    pub(super) rules: Rules<In>,
    pub(super) fitted: Option<Fitted<In, Out>>,
}

/// A function that takes a value in the way `V` and the further parameters `A`, and returns `R`.
pub struct StageProbe<V, A, R: ?Sized, Effect, Inferred>(PhantomData<(V, A, Effect, Inferred, R)>);

/// A closure whose result is not written, and may be the next value.
pub struct Guess<V, A>(PhantomData<(V, A)>);

/// The value that a function takes in the way `V`.
pub struct Blank<V>(PhantomData<V>);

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
    /// The whole in one constant, which is quicker to compile.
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

/// Tries the signatures that a function with this first parameter can have.
pub trait Binds: Runs {
    fn bind<A, R, Effect, Out, M>(
        sub: &AnySub,
        args: &Arguments,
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
        args: &Arguments,
        socket: &mut dyn Any,
    ) -> Result<(), Error>
    where
        A: Signatures,
        R: StageResult<Self, Effect, Out, M> + 'static,
        Effect: 'static,
        Out: From<X::Owner> + Into<Option<X::Owner>> + 'static,
        M: 'static,
    {
        // A probe's `&'static str` may be that, or the `&str` of a result that borrows.
        if sub.code::<A::Owning<Self, R>>().is_some() {
            bind::<A::Owning<Self, R>, Self, A, Out, (Effect, M)>(sub, args, socket)
        } else {
            bind::<A::Lending<X, R, Effect, Out, M>, Self, A, Out, (Effect, M)>(sub, args, socket)
        }
    }
}

/// The markers of a result that is the next value as it stands.
type Unchanged = (Sure, (Present, Same));

fn bind<F, V, A, Out, M>(sub: &AnySub, args: &Arguments, socket: &mut dyn Any) -> Result<(), Error>
where
    F: Settles<V, A, Out, M> + Send + Sync + ?Sized + 'static,
    V: Runs,
    A: Signatures,
    Out: From<V::Value> + Into<Option<V::Value>> + 'static,
    M: 'static,
{
    let Some(sub) = sub.typed::<F>() else {
        return Ok(());
    };
    let bound = || A::decode(args).map(|args| BoundStage::<_, V, A, Out, M>::new(sub, args));
    // No chain has a socket whose `Out` differs from its `In`.
    if let Some(socket) = socket.downcast_mut::<Socket<V::Value, Out>>() {
        socket.fitted = Some(bound()?.whole(socket.rules.discards));
    } else if let Some(socket) = socket.downcast_mut::<Socket<Option<V::Value>>>() {
        socket.fitted = Some(bound()?.inner(socket.rules));
    }
    Ok(())
}

/// Further parameters that a spec can supply, and the signatures that end in them.
pub trait Signatures: FurtherParams + Sized {
    /// The result borrows nothing.
    type Owning<V: Input, R: 'static>: for<'a> CallWithValue<'a, V, Self, Output = R>
        + Send
        + Sync
        + ?Sized
        + 'static;

    /// The result borrows from the value.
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

    fn decode(args: &Arguments) -> Result<Self::Stored, Error>;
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

            fn decode(args: &Arguments) -> Result<Self::Stored, Error> {
                args.check_count($count - 1)?;
                let [$($value),*] = std::array::from_fn::<usize, { $count - 1 }, _>(|index| index);
                Ok(($($way::Stored::decode(args, $value)?,)*))
            }
        }
    };
}

every_arity!(signatures);
