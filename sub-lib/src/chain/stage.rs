//! What `Chain::append` takes, and how the compiler works out the way to call it.
//!
//! Take `chain.append(str::trim)` on a `Chain<String>`. The function is an `fn(&str) -> &str`, and
//! the chain must store an `Fn(String) -> String`. The compiler gets there by proving these traits:
//!
//! 1. [`Stage`] is only the public name of [`SealedStage`], which has impls for a function, a `Sub`
//!    and a chain. The one for a function asks for [`Fits`], whose bounds are the next four steps.
//! 2. [`Reads`] takes the signature apart: `First = &str`, `Further = ()` and `R = &str`.
//! 3. [`Enters`] compares `First` with the chain's `String`. A `&str` can be borrowed from the
//!    whole value, so `Place = Whole` and `V = Shared<str>`.
//! 4. [`StageResult`] looks at `R`. A `&str` is neither a `Result` nor an `Option`, and can become
//!    the next `String`. So `Effect = Replaces`, `Out = String` and `M = (Sure, (Present, Text))`.
//! 5. [`Settles`] proves that the function can be called in that way for a borrow of any lifetime.
//!
//! Then [`Places::fit`] wraps the function in a closure, and [`Fitted::under`] checks the stage's
//! options and gives the [`StageCode`] that the chain stores. At each call, that closure uses
//! [`Runs::run`] to lend the `String` to `trim`, and to cut it down to the part that comes back.
//!
//! The files of `chain` name their type parameters alike:
//!
//! | Parameter | Stands for | In the example |
//! |---|---|---|
//! | `T` | the type of the chain's value | `String` |
//! | `F` | the function | `str::trim` |
//! | `First`, `Further`, `R` | its first parameter, a tuple of its other ones, and its result | `&str`, `()`, `&str` |
//! | `Args` | the tuple of further arguments that the chain stores | `()` |
//! | `V` | how it takes the value: `Owned<T>`, `Shared<X>` or `Exclusive<T>` | `Shared<str>` |
//! | `X` | what a shared reference points to | `str` |
//! | `A` | how it takes each further argument, as a tuple of such markers | `()` |
//! | `Place` | whether it takes the `Whole` value, or the `Inner` one of an `Option` | `Whole` |
//! | `Effect` | whether its result `Replaces` the value, or the stage `Keeps` it | `Replaces` |
//! | `Out` | what it leaves: the value's type, or an `Option` of that | `String` |
//! | `M` | markers that record which impls in `results.rs` apply | `(Sure, (Present, Text))` |
//! | `Shape` | all that is inferred, in one tuple, so that `append` has one parameter for it | |

use std::any::{Any, type_name};
use std::borrow::Cow;
use std::ops::Deref;

use super::code::{PlainStage, StageCode};
use super::options::Rules;
use super::passing::{FurtherParams, Reads, Takes};
use super::results::{Runs, Settles, StageResult};
use super::step::{BoundStage, Fitted};
use crate::error::Error;
use crate::sub::{Sub, type_text};

/// What can be a stage of a [`Chain<T>`](crate::Chain), given the further arguments `Args`: a function, a closure
/// with typed parameters, a [`Sub`] or another chain. The compiler infers `Shape`.
///
/// | It takes | It returns |
/// |---|---|
/// | `T` or `&T` | the next `T` |
/// | `&T` or `&mut T` | `()` |
///
/// For `String`, it may also take `&str`, and return `&str` or `Cow<str>`; `Vec<U>` lends `&[U]`,
/// and `PathBuf` lends `&Path`. Any result may be in a `Result` whose error converts to a
/// `Box<dyn Error + Send + Sync>`. Under `on_undef = skip` or `blank`, a `Chain<Option<T>>` takes the
/// same stages over `T`, and they may return an `Option`.
///
/// The trait is sealed. Name it to pass a stage on:
///
/// ```
/// use sub_lib::{Chain, Stage};
///
/// fn trimmed<Shape>(stage: impl Stage<String, (), Shape>) -> Chain<String> {
///     let mut chain = Chain::new();
///     chain.append(str::trim).append(stage);
///     chain
/// }
///
/// assert_eq!(trimmed(str::to_uppercase).call(" a ".to_owned())?, "A");
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "this is not a stage of a `Chain<{T}>` with the further arguments `{Args}`",
    label = "not a stage of this chain",
    note = "a stage takes the value or a reference to it and returns the next value, or takes a reference and returns `()`; the result may be in a `Result` of an error type",
    note = "give further arguments as a tuple, as in `append_args(repeat, (2,))`",
    note = "the stage, what it captures and its arguments must be `Send + Sync`",
    note = "a `Chain` keeps one type and is not async: `chain!` can change the type and `.await`"
)]
pub trait Stage<T: 'static, Args, Shape>: SealedStage<T, Args, Shape> {}

#[diagnostic::do_not_recommend]
impl<S: SealedStage<T, Args, Shape>, T: 'static, Args, Shape> Stage<T, Args, Shape> for S {}

/// The methods of [`Stage`]. No other crate can name this trait, so none can implement that one.
pub trait SealedStage<T: 'static, Args, Shape> {
    fn stage_name(&self) -> Cow<'static, str>;
    fn into_code(self, args: Args, rules: Rules<T>) -> Result<StageCode<T>, Error>;
}

/// In a `Shape`: the stage is a function or a closure.
pub struct FromFunction;

/// In a `Shape`: the stage is a `Sub`.
pub struct FromSub;

/// In a `Shape`: the stage is another chain.
pub struct FromChain;

/// In a `Shape`: the sub or chain was lent to `append`, which clones it.
pub struct ByReference;

/// The `Place` of a stage that takes the chain's value as it is.
pub struct Whole;

/// The `Place` of a stage that takes what is inside the chain's `Option`.
pub struct Inner;

impl<F, T: 'static, Args, Shape> SealedStage<T, Args, (FromFunction, Shape)> for F
where
    F: Fits<T, Args, Shape> + Send + Sync + 'static,
{
    fn stage_name(&self) -> Cow<'static, str> {
        type_text::function_name(type_name::<F>()).unwrap_or("__ANON__").into()
    }

    fn into_code(self, args: Args, rules: Rules<T>) -> Result<StageCode<T>, Error> {
        F::fit(InPlace(self), args, rules).under(rules)
    }
}

impl<F, T: 'static, Args, Shape> SealedStage<T, Args, (FromSub, Shape)> for Sub<F>
where
    F: Fits<T, Args, Shape> + Send + Sync + ?Sized,
{
    fn stage_name(&self) -> Cow<'static, str> {
        self.sub_name().to_owned().into()
    }

    fn into_code(self, args: Args, rules: Rules<T>) -> Result<StageCode<T>, Error> {
        match (&self as &dyn Any)
            .downcast_ref::<Sub<PlainStage<T>>>()
            .and_then(StageCode::installed)
        {
            Some(code) if rules.are_unset() => Ok(code),
            _ => F::fit(self, args, rules).under(rules),
        }
    }
}

impl<F: ?Sized, T: 'static, Args, Shape> SealedStage<T, Args, (ByReference, FromSub, Shape)>
    for &Sub<F>
where
    Sub<F>: SealedStage<T, Args, (FromSub, Shape)>,
{
    fn stage_name(&self) -> Cow<'static, str> {
        Sub::stage_name(self)
    }

    fn into_code(self, args: Args, rules: Rules<T>) -> Result<StageCode<T>, Error> {
        self.clone().into_code(args, rules)
    }
}

/// A function whose signature makes it a stage of a `Chain<T>`.
pub trait Fits<T: 'static, Args, Shape> {
    fn fit(code: impl Pointer<Self>, args: Args, rules: Rules<T>) -> Fitted<T>;
}

/// What a step holds its function by: a `Sub<F>`, a `Box<F>` or an [`InPlace`].
pub trait Pointer<F: ?Sized>: Deref<Target = F> + Send + Sync + 'static {}

impl<P: Deref + Send + Sync + 'static> Pointer<P::Target> for P {}

/// A function that is stored in the step's own box, so that a call follows no second pointer.
struct InPlace<F>(F);

impl<F> Deref for InPlace<F> {
    type Target = F;

    fn deref(&self) -> &F {
        &self.0
    }
}

impl<F: ?Sized, T: 'static, Args, First, Further, R, Place, V, A, Effect, Out, M>
    Fits<T, Args, (First, Further, R, Place, V, A, Effect, Out, M)> for F
where
    F: Reads<First, Further, R, Args, A> + Settles<V, A, Out, (Effect, M)>,
    First: Enters<T, Place, V>,
    Place: Places<T, V, Out>,
    R: StageResult<V, Effect, Out, M>,
    V: Runs,
    A: FurtherParams<Stored = Args>,
    (Effect, M): 'static,
{
    fn fit(code: impl Pointer<F>, args: Args, rules: Rules<T>) -> Fitted<T> {
        Place::fit::<_, A, (Effect, M)>(code, args, rules)
    }
}

/// Finds `Place` and `V` from `Self`, the type of a stage's first parameter, and the chain's `T`.
///
/// This and [`Places`] have matching impls, but must stay two traits. This one settles `Place` and
/// `V` from the parameter alone, and `Out` can be inferred only after that. A single trait would
/// have to name `Out` too, and `append` would then fail with "type annotations needed" (E0283).
pub trait Enters<T, Place, V> {}

impl<First: Takes<T, V>, T, V> Enters<T, Whole, V> for First {}
impl<First: Takes<T, V>, T, V> Enters<Option<T>, Inner, V> for First {}

/// Makes the code of a stage for the `Place` that is `Self`. [`Enters`] says why it is a trait
/// apart.
pub trait Places<T: 'static, V: Runs, Out> {
    fn fit<F: Settles<V, A, Out, M> + ?Sized, A: FurtherParams, M: 'static>(
        code: impl Pointer<F>,
        args: A::Stored,
        rules: Rules<T>,
    ) -> Fitted<T>;
}

impl<T: 'static, V: Runs<Value = T>> Places<T, V, T> for Whole {
    fn fit<F: Settles<V, A, T, M> + ?Sized, A: FurtherParams, M: 'static>(
        code: impl Pointer<F>,
        args: A::Stored,
        rules: Rules<T>,
    ) -> Fitted<T> {
        BoundStage::<_, V, A, T, M>::new(code, args).whole(rules.discards)
    }
}

impl<T: 'static, V, Out> Places<Option<T>, V, Out> for Inner
where
    V: Runs<Value = T>,
    Out: From<T> + Into<Option<T>> + 'static,
{
    fn fit<F: Settles<V, A, Out, M> + ?Sized, A: FurtherParams, M: 'static>(
        code: impl Pointer<F>,
        args: A::Stored,
        rules: Rules<Option<T>>,
    ) -> Fitted<Option<T>> {
        BoundStage::<_, V, A, Out, M>::new(code, args).inner(rules)
    }
}
