//! Counts nested futures in the type system, and boxes every ninth.
//!
//! The compiler's recursion limit bounds how deep one future may nest: 16 layers pass it
//! (rust-lang/rust#87924). A count that travels with the call also covers stacks inside stacks.

use std::pin::Pin;

use crate::trace::{self, Instrumented, Kind};

pub trait Depth: 'static {
    type Deeper: Depth;
    type Placed<F: Future + Send>: Future<Output = F::Output> + Send;

    fn place<F: Future + Send>(future: F) -> Self::Placed<F>;
}

/// Inside `N` layers' futures since the last box.
#[derive(Debug)]
pub struct Within<const N: u8>;

pub type Outermost = Within<0>;

macro_rules! inline {
    ($($depth:literal)*) => {$(
        impl Depth for Within<$depth> {
            type Deeper = Within<{ $depth + 1 }>;
            type Placed<F: Future + Send> = F;

            #[inline(always)]
            fn place<F: Future + Send>(future: F) -> F {
                future
            }
        }
    )*};
}

inline!(0 1 2 3 4 5 6 7);

impl Depth for Within<8> {
    type Deeper = Within<1>;
    type Placed<F: Future + Send> = Pin<Box<F>>;

    #[inline]
    fn place<F: Future + Send>(future: F) -> Pin<Box<F>> {
        Box::pin(future)
    }
}

/// A layer's future, in its span and, if it is due, in a box.
#[inline(always)]
pub fn place<D: Depth, F: Future + Send>(name: &str, future: F) -> D::Placed<Instrumented<F>> {
    D::place(trace::instrument(Kind::Layer, name, future))
}
