//! Counts nested futures in the type system, and boxes every ninth.
//!
//! The compiler's recursion limit bounds how deep one future may nest: 16 layers pass it
//! (rust-lang/rust#87924). A count that travels with the call also covers stacks inside stacks.
//!
//! A plain `#[layer]` is one future. `#[layer(axum)]` and `OwnedNext` each put one more around the
//! call, and so count once more: a box follows every fourth axum layer.

use super::step::{AsyncLayerStep, Depth, Ending};
use crate::sub::BoxFuture;
use crate::support::pin_in_place;

/// The [`Depth`] of a call that is inside `N` futures since the last box.
pub struct Within<const N: u8>;

/// The depth at which a call starts.
pub type Outermost = Within<0>;

macro_rules! inline {
    ($($depth:literal)*) => {$(
        impl Depth for Within<$depth> {
            type Deeper = Within<{ $depth + 1 }>;

            #[inline(always)]
            fn run<'a, L: AsyncLayerStep<Args, R, Rest, E>, Args: Send, R, Rest: Sync, E: Sync>(
                layer: &'a L,
                rest: &'a Rest,
                ending: &'a Ending<E>,
                args: Args,
            ) -> impl Future<Output = R> + Send {
                layer.run::<Self::Deeper>(rest, ending, args)
            }
        }
    )*};
}

inline!(0 1 2 3 4 5 6 7);

impl Depth for Within<8> {
    type Deeper = Self;

    // The box holds a `dyn`. With the concrete type, the compiler's proof that the future is `Send`
    // would go on through the box, and reach the limit after all.
    #[expect(clippy::manual_async_fn, reason = "an `async fn` would store the arguments twice")]
    #[inline]
    fn run<'a, L: AsyncLayerStep<Args, R, Rest, E>, Args: Send, R, Rest: Sync, E: Sync>(
        layer: &'a L,
        rest: &'a Rest,
        ending: &'a Ending<E>,
        args: Args,
    ) -> impl Future<Output = R> + Send {
        async move {
            let future: BoxFuture<'_, R> =
                pin_in_place(|| layer.run::<Within<1>>(rest, ending, args));
            future.await
        }
    }
}
