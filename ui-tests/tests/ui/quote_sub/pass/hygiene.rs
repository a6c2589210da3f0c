//! `quote_sub!` needs no prelude, works inside `macro_rules!`, and raises no lint.
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, unused_qualifications, unused_results)]
#![deny(clippy::pedantic)]

/// Names that a careless macro would pick up.
#[allow(dead_code, non_snake_case, non_upper_case_globals)]
mod core {
    pub struct Result;
    pub struct Option;
    pub struct Box;
    pub struct Arc;
    pub struct Ok;
    pub struct Some;
    pub struct None;
    pub const code: u8 = 0;
    pub const value: u8 = 0;
}
#[allow(unused_imports, clippy::wildcard_imports)]
use self::core::*;

#[derive(Clone, Copy)]
struct Private(u8);

macro_rules! counter {
    ($name:ident, $ty:ty) => {
        ::sub_lib::quote_sub! {
            /// Counts.
            #[must_use]
            pub fn $name(step: $ty) -> $ty = [mut sum: $ty = 0] "sum += step; sum";
        }
    };
}

counter!(count, u8);

::sub_lib::quote_sub! {
    /// Its lint attributes reach the body.
    #[expect(unused_variables)]
    pub async fn later(unused: &str) -> u8 = [mut last: Private = Private(0)] { last.0 += 1; last.0 };
}

fn main() {
    let (moved, node) = (1, 2);
    let sum = ::sub_lib::quote_sub!(fn() -> u8 = [moved, node, twice = moved * 2] { node + twice });
    let swap = ::sub_lib::quote_sub!(fn(next: u8) -> u8 = [mut last = 0] { let old = last; last = next; old });
    ::std::assert_eq!((count(1), sum(), swap(5), swap(6)), (1, 4, 0, 5));
    ::std::mem::drop(later(""));
}
