//! `defer_sub!` needs no prelude, works inside `macro_rules!`, and raises no lint.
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

type Attempt = ::std::result::Result<u8, u8>;

macro_rules! constant {
    ($name:ident, $ty:ty, $block:block) => {
        ::sub_lib::defer_sub! {
            /// A constant.
            #[must_use]
            pub fn $name(_ignored: u8) -> $ty = $block;
        }
    };
}

constant!(one, u8, { |_| 1 });

::sub_lib::defer_sub! {
    async fn later(text: &str) -> Attempt = try { async |_| Attempt::Ok(2) };
}

fn main() {
    let node = 2;
    let sync = ::sub_lib::defer_sub!(fn() -> Attempt = try { move || Attempt::Ok(node) });
    let path = ::sub_lib::defer_sub!("path" as fn(u8) -> u8 = { one });
    let boxed = ::sub_lib::defer_sub!(async fn(&str) -> Attempt = { later });
    ::std::assert_eq!((sync(), path.unwrap()(0)), (Attempt::Ok(2), 1));
    ::std::mem::drop(boxed(""));
}
