//! Functions that are built on first call, once that call is over.

use std::hint::black_box;
use std::sync::LazyLock;

use sub_lib::{defer_sub, quote_sub};

use crate::work::step;
use crate::{Row, Way};

#[expect(clippy::redundant_closure, reason = "each call must go through the `LazyLock`")]
pub fn rows() -> Vec<Row> {
    let lazy_lock = || Way::new("`LazyLock<Box<dyn Fn>>`", |n| LAZY(n));
    vec![
        Row::new(Way::new("`defer_sub!` item", deferred), lazy_lock(), 1.1),
        Row::new(Way::new("`quote_sub!` item", quoted), lazy_lock(), 1.1),
    ]
}

type Boxed = Box<dyn Fn(u64) -> u64 + Send + Sync>;

static LAZY: LazyLock<Boxed> = LazyLock::new(|| {
    let key = black_box(1);
    Box::new(move |n| step(n, key))
});

defer_sub! {
    fn deferred(n: u64) -> u64 = {
        let key = black_box(1);
        move |n| step(n, key)
    };
}

quote_sub! { fn quoted(n: u64) -> u64 = [key = black_box(1)] { step(n, key) }; }
