//! What a stage may return, and what that does to the running value.
//!
//! Each of four traits takes one wrapping off the result, and adds a marker to `M` that says what
//! it found. For a stage that takes a `&str` and returns a `Result<Option<&str>, E>`:
//!
//! | Trait | Sees | Decides |
//! |---|---|---|
//! | [`StageResult`] | `Result<Option<&str>, E>` | the stage [`MayFail`] |
//! | [`StageSuccess`] | `Option<&str>` | it is not `()`, so its `Effect` is that it [`Replaces`] the value |
//! | [`Replacement`] | `Option<&str>` | there is a value only [`Maybe`], so `Out` is `Option<String>` |
//! | [`NextValue`] | `&str` | it is [`Text`], which becomes a `String` |
//!
//! The compiler infers the markers. They keep impls apart that would otherwise overlap, such as
//! those for any `T` and for a `Result`. `stage.rs` has a legend of the other type parameters.

use std::borrow::{Borrow, Cow};
use std::ops::Range;

use super::passing::{CallWithValue, FurtherParams, Input, View};
use crate::error::{BoxedCause, Error, ErrorKind, Escaped, IntoCause};
use crate::sub::passing::{Exclusive, Owned, Shared};

/// In an `M`: the result has the value's own type.
pub struct Same;

/// In an `M`: the result is a `&str` or a `Cow<str>`, and the value is a `String`.
pub struct Text;

/// In an `M`: the result is not wrapped in an `Option`.
pub struct Present;

/// In an `M`: the result is wrapped in an `Option`.
pub struct Maybe;

/// In an `M`: the result is not wrapped in a `Result`.
pub struct Sure;

/// In an `M`: the result is wrapped in a `Result`.
pub struct MayFail;

/// The `Effect` of a stage whose result is the next value.
pub struct Replaces;

/// The `Effect` of a stage that borrows the value and returns `()`.
pub struct Keeps;

/// What a stage that borrowed the value makes of it. `Out` is `T` or `Option<T>`.
pub enum Change<T, Out> {
    Keep,
    To(Out),
    /// The result is a part of the value, which can be cut down in place instead of copied.
    Narrow(Range<usize>, fn(T, Range<usize>) -> T),
}

/// The addresses of the value that a stage borrowed. A result that lies within them is a part of
/// it.
type Extent = Range<usize>;

fn extent_of<X: ?Sized>(view: &X) -> Extent {
    let start = std::ptr::from_ref(view).cast::<u8>().addr();
    start..start + size_of_val(view)
}

/// A result that can become the next value of a chain of `T`.
pub trait NextValue<T, M>: Sized {
    /// The same type, but borrowing for `'a` if it borrows at all. The traits below pass this on,
    /// so that an adapter can spell `for<'a> Fn(&'a str) -> &'a str` when it knows only
    /// `&'static str`.
    type Lent<'a>: NextValue<T, M>;

    fn into_value(self) -> T;

    fn into_change<Out: From<T>>(self, _lent: Extent) -> Change<T, Out> {
        Change::To(self.into_value().into())
    }
}

impl<T> NextValue<T, Same> for T {
    type Lent<'a> = T;

    fn into_value(self) -> T {
        self
    }
}

impl NextValue<String, Text> for &str {
    type Lent<'a> = &'a str;

    fn into_value(self) -> String {
        self.to_owned()
    }

    fn into_change<Out: From<String>>(self, lent: Extent) -> Change<String, Out> {
        let part = extent_of(self);
        if self.is_empty() {
            Change::Narrow(0..0, narrow)
        } else if lent.start <= part.start && part.end <= lent.end {
            Change::Narrow(part.start - lent.start..part.end - lent.start, narrow)
        } else {
            Change::To(self.to_owned().into())
        }
    }
}

fn narrow(mut text: String, part: Range<usize>) -> String {
    text.truncate(part.end);
    text.drain(..part.start);
    text
}

impl NextValue<String, Text> for Cow<'_, str> {
    type Lent<'a> = Cow<'a, str>;

    fn into_value(self) -> String {
        self.into_owned()
    }

    fn into_change<Out: From<String>>(self, lent: Extent) -> Change<String, Out> {
        match self {
            Cow::Borrowed(text) => NextValue::<_, Text>::into_change(text, lent),
            Cow::Owned(text) => Change::To(text.into()),
        }
    }
}

/// A [`NextValue`], or an `Option` of one; `Out` is `T` or `Option<T>` to match.
pub trait Replacement<T, Out, M> {
    type Lent<'a>: Replacement<T, Out, M>;

    fn into_out(self) -> Out;
    fn into_change(self, lent: Extent) -> Change<T, Out>;
}

impl<T, R: NextValue<T, M>, M> Replacement<T, T, (Present, M)> for R {
    type Lent<'a> = R::Lent<'a>;

    fn into_out(self) -> T {
        self.into_value()
    }

    fn into_change(self, lent: Extent) -> Change<T, T> {
        NextValue::into_change(self, lent)
    }
}

impl<T, R: NextValue<T, M>, M> Replacement<T, Option<T>, (Maybe, M)> for Option<R> {
    type Lent<'a> = Option<R::Lent<'a>>;

    fn into_out(self) -> Option<T> {
        self.map(R::into_value)
    }

    fn into_change(self, lent: Extent) -> Change<T, Option<T>> {
        self.map_or(Change::To(None), |value| NextValue::into_change(value, lent))
    }
}

/// What a stage that takes its value in the way `V` may return when it succeeds.
/// `Effect` is [`Replaces`] or [`Keeps`].
pub trait StageSuccess<V: Runs, Effect, Out, M> {
    type Lent<'a>: StageSuccess<V, Effect, Out, M>;

    fn into_change(self, lent: Extent) -> V::Change<Out>;
}

impl<T: 'static, R: Replacement<T, Out, M>, Out, M> StageSuccess<Owned<T>, Replaces, Out, M> for R {
    type Lent<'a> = R::Lent<'a>;

    fn into_change(self, _: Extent) -> Out {
        self.into_out()
    }
}

impl<X, R, Out, M> StageSuccess<Shared<X>, Replaces, Out, M> for R
where
    X: View + ?Sized,
    R: Replacement<X::Owner, Out, M>,
{
    type Lent<'a> = R::Lent<'a>;

    fn into_change(self, lent: Extent) -> Change<X::Owner, Out> {
        Replacement::into_change(self, lent)
    }
}

impl<T, X: View<Owner = T> + ?Sized> StageSuccess<Shared<X>, Keeps, T, ()> for () {
    type Lent<'a> = ();

    fn into_change(self, _: Extent) -> Change<T, T> {
        Change::Keep
    }
}

impl<T: 'static> StageSuccess<Exclusive<T>, Keeps, T, ()> for () {
    type Lent<'a> = ();

    fn into_change(self, _: Extent) {}
}

/// The error of a stage that returned `Err`. The chain adds the stage's position and name later.
#[cold]
#[inline(never)]
fn failure(source: BoxedCause) -> Error {
    let message = Escaped(&source.to_string()).to_string();
    Error::new(ErrorKind::StageFailed, message).with_source(source)
}

/// A [`StageSuccess`], or a `Result` of one.
pub trait StageResult<V: Runs, Effect, Out, M> {
    type Lent<'a>: StageResult<V, Effect, Out, M>;
    const CAN_FAIL: bool;

    fn settle(self, lent: Extent) -> Result<V::Change<Out>, Error>;
}

impl<V: Runs, Effect, Out, M, R> StageResult<V, Effect, Out, (Sure, M)> for R
where
    R: StageSuccess<V, Effect, Out, M>,
{
    type Lent<'a> = R::Lent<'a>;
    const CAN_FAIL: bool = false;

    #[inline]
    fn settle(self, lent: Extent) -> Result<V::Change<Out>, Error> {
        Ok(self.into_change(lent))
    }
}

impl<V: Runs, Effect, Out, M, C, R, E> StageResult<V, Effect, Out, (MayFail, M, C)> for Result<R, E>
where
    R: StageSuccess<V, Effect, Out, M>,
    E: IntoCause<C>,
{
    type Lent<'a> = Result<R::Lent<'a>, E>;
    const CAN_FAIL: bool = true;

    #[inline]
    fn settle(self, lent: Extent) -> Result<V::Change<Out>, Error> {
        self.map(|success| success.into_change(lent)).map_err(|cause| failure(cause.into_cause()))
    }
}

/// A function that can be called as a stage, however briefly the value and the arguments are lent.
///
/// To *settle* is to make the call, and turn its result into a change that borrows nothing. Only
/// then can the value be moved or edited.
pub trait Settles<V: Runs, A: FurtherParams, Out, M> {
    const CAN_FAIL: bool;

    fn settle<'a>(
        &self,
        value: V::Passed<'a>,
        args: &'a A::Stored,
        lent: Extent,
    ) -> Result<V::Change<Out>, Error>;
}

impl<F: ?Sized, V: Runs, A: FurtherParams, Effect, Out, M> Settles<V, A, Out, (Effect, M)> for F
where
    F: for<'a> CallWithValue<'a, V, A, Output: StageResult<V, Effect, Out, M>>,
{
    const CAN_FAIL: bool = <F as CallWithValue<'static, V, A>>::Output::CAN_FAIL;

    #[inline]
    fn settle<'a>(
        &self,
        value: V::Passed<'a>,
        args: &'a A::Stored,
        lent: Extent,
    ) -> Result<V::Change<Out>, Error> {
        self.call_with(value, args).settle(lent)
    }
}

/// Runs a stage that takes its value in the way `Self`: it moves or lends the value to the stage,
/// and makes the next value from the result.
pub trait Runs: Input + Sized {
    /// What is left to apply after the call: the next value for `Owned`, a [`Change`] for `Shared`,
    /// and nothing for `Exclusive`.
    type Change<Out>;

    fn run<A: FurtherParams, Out: From<Self::Value>, M>(
        code: &(impl Settles<Self, A, Out, M> + ?Sized),
        value: Self::Value,
        args: &A::Stored,
        discards: bool,
    ) -> Result<Out, Error>;
}

impl<T: 'static> Runs for Owned<T> {
    type Change<Out> = Out;

    #[inline]
    fn run<A: FurtherParams, Out, M>(
        code: &(impl Settles<Self, A, Out, M> + ?Sized),
        value: T,
        args: &A::Stored,
        _: bool,
    ) -> Result<Out, Error> {
        code.settle(value, args, 0..0)
    }
}

impl<X: View + ?Sized> Runs for Shared<X> {
    type Change<Out> = Change<X::Owner, Out>;

    #[inline]
    fn run<A: FurtherParams, Out: From<X::Owner>, M>(
        code: &(impl Settles<Self, A, Out, M> + ?Sized),
        value: X::Owner,
        args: &A::Stored,
        discards: bool,
    ) -> Result<Out, Error> {
        let view: &X = value.borrow();
        Ok(match code.settle(view, args, extent_of(view))? {
            Change::To(next) if !discards => next,
            Change::Narrow(part, narrow) if !discards => narrow(value, part).into(),
            _ => value.into(),
        })
    }
}

impl<T: 'static> Runs for Exclusive<T> {
    type Change<Out> = ();

    #[inline]
    fn run<A: FurtherParams, Out: From<T>, M>(
        code: &(impl Settles<Self, A, Out, M> + ?Sized),
        mut value: T,
        args: &A::Stored,
        _: bool,
    ) -> Result<Out, Error> {
        code.settle(&mut value, args, 0..0)?;
        Ok(value.into())
    }
}
