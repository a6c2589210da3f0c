//! The same work, done by sub-lib and by what people use today.

mod names;
pub mod rows;
mod work;

use std::hint::black_box;

/// One way to do a piece of work.
pub struct Way {
    pub name: &'static str,
    /// Makes that many calls, and gives a checksum of their results.
    pub run: Box<dyn Fn(u64) -> u64>,
}

impl Way {
    /// Each call gets its own number, hidden from the optimiser.
    fn new(name: &'static str, call: impl Fn(u64) -> u64 + 'static) -> Self {
        Self { name, run: Box::new(move |calls| checksum(0..calls, &call)) }
    }
}

#[inline(always)]
fn checksum(inputs: std::ops::Range<u64>, call: impl Fn(u64) -> u64) -> u64 {
    let mut sum = 0_u64;
    for input in inputs {
        sum = sum.wrapping_add(call(black_box(input)));
    }
    sum
}

/// Two ways to do the same work, and the most that our time over theirs should be.
pub struct Row {
    pub ours: Way,
    pub theirs: Way,
    pub target: Option<f64>,
}

impl Row {
    fn new(ours: Way, theirs: Way, target: impl Into<Option<f64>>) -> Self {
        Self { ours, theirs, target: target.into() }
    }

    /// Panics unless both ways give the same results.
    pub fn check(&self) {
        let [ours, theirs] = [&self.ours, &self.theirs].map(|way| (way.run)(1_000));
        assert_eq!(ours, theirs, "{} and {} disagree", self.ours.name, self.theirs.name);
    }
}
