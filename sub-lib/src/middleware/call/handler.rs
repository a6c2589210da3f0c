//! What a layer can pass a call on to.

use std::sync::Arc;

use super::step::Depth;
use crate::sub::Sub;
use crate::support::every_arity;

/// Whatever answers a call: a layer's [`Next`](crate::Next), a [`Stack`](crate::Stack), a [`Sub`],
/// a function or a closure. `Args` is the tuple of arguments, and `R` the result.
///
/// Take one to hand `next` to a helper function, or return one to hide a stack's type. It is sealed.
///
/// ```
/// use sub_lib::{Handler, Next, layer, middleware};
///
/// fn twice(n: i32, next: impl Handler<(i32,), i32>) -> i32 {
///     next.handle((next.handle((n,)),))
/// }
///
/// #[layer]
/// fn again(n: i32, next: Next) -> i32 { twice(n, next) }
///
/// assert_eq!(middleware!(fn(i32) -> i32 = again() => |n| n * 3).call(1), 9);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be called with `{Args}` to give `{R}`",
    label = "does not fit what the layers pass on",
    note = "an endpoint is a function, a closure, a `Sub` or a stack, with the signature of the last layer's `next`"
)]
pub trait Handler<Args, R> {
    #[doc(hidden)]
    const SEAL: Seal;

    /// Makes the call.
    fn handle(&self, args: Args) -> R;
}

/// A [`Handler`] that answers with a `Send` future.
///
/// ```
/// use sub_lib::{AsyncHandler, Next, layer, middleware};
///
/// async fn measure(text: &str, next: impl for<'a> AsyncHandler<(&'a str,), usize>) -> usize {
///     next.handle((text.trim(),)).await
/// }
///
/// #[layer]
/// async fn trimmed(text: &str, next: Next) -> usize { measure(text, next).await }
///
/// let length = middleware!(async fn(&str) -> usize = trimmed() => async |text| text.len());
/// assert_eq!(futures::executor::block_on(length.call(" four ")), 4);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be called with `{Args}` and awaited to give `{R}`",
    label = "does not fit what the layers pass on",
    note = "an endpoint is an async function, closure, `Sub` or stack, with the signature of the last layer's `next`"
)]
pub trait AsyncHandler<Args, R>: Sync {
    #[doc(hidden)]
    const SEAL: Seal;

    /// Makes the call.
    fn handle(&self, args: Args) -> impl Future<Output = R> + Send;

    /// [`handle`](Self::handle), for a caller that is already `D` futures deep; see `depth.rs`.
    #[doc(hidden)]
    #[inline(always)]
    fn handle_within<D: Depth>(&self, args: Args) -> impl Future<Output = R> + Send {
        self.handle(args)
    }
}

/// The type of a constant that both handler traits require. No other crate can name it, so none can
/// implement them. The usual sealing supertrait would bring each layer one step nearer to the
/// compiler's recursion limit.
pub struct Seal;

/// `Fn`, with the arguments as a tuple and the result as an associated type. A bound can thus speak
/// of a result that borrows from the arguments, without naming it.
pub trait PlainFunction<Args> {
    type Answer;

    fn apply(&self, args: Args) -> Self::Answer;
}

macro_rules! callable {
    ($callable:ty, [$($size:tt)*], [$($threads:tt)*], $($type:ident $value:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<Code: $($size)* Fn($($type),*) -> R, $($type,)* R> Handler<($($type,)*), R> for $callable {
            const SEAL: Seal = Seal;

            #[inline(always)]
            fn handle(&self, ($($value,)*): ($($type,)*)) -> R {
                self($($value),*)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<Code, $($type,)* Answer, R> AsyncHandler<($($type,)*), R> for $callable
        where
            Code: $($size)* $($threads)* + Fn($($type),*) -> Answer,
            Answer: Future<Output = R> + Send,
        {
            const SEAL: Seal = Seal;

            #[inline(always)]
            fn handle(&self, ($($value,)*): ($($type,)*)) -> impl Future<Output = R> + Send {
                self($($value),*)
            }
        }
    };
}

macro_rules! functions_and_subs {
    ($count:tt $([$type:ident $value:ident $lifetime:lifetime $($spare:tt)*])*) => {
        impl<Code: Fn($($type),*) -> R, $($type,)* R> PlainFunction<($($type,)*)> for Code {
            type Answer = R;

            #[inline(always)]
            fn apply(&self, ($($value,)*): ($($type,)*)) -> R {
                self($($value),*)
            }
        }

        callable!(Code, [], [Sync], $($type $value)*);
        callable!(Sub<Code>, [?Sized +], [Send + Sync], $($type $value)*);
    };
}

every_arity!(functions_and_subs);

/// Implements both traits for a type that passes each call to a `$target` inside it. The traits, [`Seal`]
/// and [`Depth`] must be in scope.
macro_rules! delegate {
    ([$($generics:tt)*] $type:ty => $target:ty, |$this:ident| $inner:expr) => {
        impl<$($generics)*, Args, R> Handler<Args, R> for $type
        where
            $target: Handler<Args, R>,
        {
            const SEAL: Seal = Seal;

            #[inline(always)]
            fn handle(&self, args: Args) -> R {
                let $this = self;
                <$target as Handler<Args, R>>::handle($inner, args)
            }
        }

        impl<$($generics)*, Args, R> AsyncHandler<Args, R> for $type
        where
            Self: Sync,
            $target: AsyncHandler<Args, R>,
        {
            const SEAL: Seal = Seal;

            #[inline(always)]
            fn handle(&self, args: Args) -> impl Future<Output = R> + Send {
                let $this = self;
                <$target as AsyncHandler<Args, R>>::handle($inner, args)
            }

            #[inline(always)]
            fn handle_within<D: Depth>(
                &self,
                args: Args,
            ) -> impl Future<Output = R> + Send {
                let $this = self;
                <$target as AsyncHandler<Args, R>>::handle_within::<D>($inner, args)
            }
        }
    };
}

pub(crate) use delegate;

delegate!([H] Arc<H> => H, |shared| shared);
delegate!([F: ?Sized] &Sub<F> => Sub<F>, |sub| sub);
