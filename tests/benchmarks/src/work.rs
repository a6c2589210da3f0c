//! The unit of work.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use sub_lib::{Next, layer};

/// One xor, multiply and rotate.
#[inline(always)]
pub const fn step(n: u64, key: u64) -> u64 {
    (n ^ key).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(23)
}

/// A step whose key is known at compile time.
#[inline]
pub fn fixed<const KEY: u64>(n: u64) -> u64 {
    step(n, KEY)
}

/// Runs a future that never waits, so that no executor's cost is in the figures.
#[inline(always)]
pub fn finish<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => unreachable!("the benchmarks' futures never wait"),
    }
}

/// The step as a pipe.
#[inline]
pub fn pipe<const KEY: u64>(n: &mut u64) {
    *n = step(*n, KEY);
}

/// The step as a layer, which also does a little on the way out.
#[layer]
pub fn around(n: u64, next: Next, key: u64) -> u64 {
    next.call(step(n, key)) ^ key
}
