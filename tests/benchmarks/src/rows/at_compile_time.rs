//! Eight steps composed by a macro, beside the same calls by hand.

use std::convert::Infallible;
use std::sync::LazyLock;

use sub_lib::{chain, install, middleware, pipeline};

use crate::work::{around, fixed, pipe, step};
use crate::{Row, Way};

pub fn rows() -> Vec<Row> {
    let chained = chain!(fn(u64) -> u64 =
        fixed::<1>, fixed::<2>, fixed::<3>, fixed::<4>, fixed::<5>, fixed::<6>, fixed::<7>, fixed::<8>);
    let stack = middleware!(fn(u64) -> u64 =
        around(1), around(2), around(3), around(4), around(5), around(6), around(7), around(8) => |n| n);
    let piped = |mut n| piped(&mut n).map_or(0, |_| n);
    let by_hand = || Way::new("by hand", steps_by_hand);
    // A layer's setting is a value that it holds, so the hand-written code holds its keys too.
    let keys = [1, 2, 3, 4, 5, 6, 7, 8];
    vec![
        Row::new(Way::new("`chain!`", chained), by_hand(), 1.02),
        Row::new(
            Way::new("`middleware!`", move |n| stack.call(n)),
            Way::new("by hand", move |n| layers_by_hand(n, &keys)),
            1.02,
        ),
        Row::new(
            Way::new("`middleware!` item", linked_once),
            Way::new("by hand, keys in a `LazyLock`", |n| layers_by_hand(n, &KEYS)),
            1.15,
        ),
        Row::new(Way::new("`pipeline!` item", piped), by_hand(), 1.02),
        Row::new(Way::new("`Type::installed()`", Steps::installed), by_hand(), 1.02),
    ]
}

struct Steps;

#[install(into = Steps, as = installed)]
#[inline]
fn steps_by_hand(n: u64) -> u64 {
    step(step(step(step(step(step(step(step(n, 1), 2), 3), 4), 5), 6), 7), 8)
}

#[inline]
fn layers_by_hand(n: u64, &[a, b, c, d, e, f, g, h]: &[u64; 8]) -> u64 {
    step(step(step(step(step(step(step(step(n, a), b), c), d), e), f), g), h)
        ^ h
        ^ g
        ^ f
        ^ e
        ^ d
        ^ c
        ^ b
        ^ a
}

static KEYS: LazyLock<[u64; 8]> = LazyLock::new(|| [1, 2, 3, 4, 5, 6, 7, 8]);

middleware! {
    #[inline]
    fn linked_once(n: u64) -> u64 =
        around(1), around(2), around(3), around(4), around(5), around(6), around(7), around(8) => |n| n;
}

pipeline! {
    #[inline]
    fn piped(n: &mut u64) -> Result<Option<()>, Infallible> =
        a: pipe::<1>, b: pipe::<2>, c: pipe::<3>, d: pipe::<4>, e: pipe::<5>, f: pipe::<6>, g: pipe::<7>, h: pipe::<8>;
}
