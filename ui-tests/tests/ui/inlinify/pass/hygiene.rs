//! `inlinify!` needs no prelude, works inside `macro_rules!`, and raises no lint.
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

::sub_lib::quote_sub! {
    fn scale(n: u8) -> u8 = [factor: u8 = 2] { n * factor };
}

macro_rules! on_two {
    ($code:expr, $name:ident = $value:expr) => {
        ::sub_lib::inlinify!($code, (2), [$name = $value])
    };
}

fn main() {
    let twin = 3;
    ::std::assert_eq!(on_two!(scale, factor = twin), 6);
    ::std::assert_eq!(on_two!(|n| n + step, step = twin), 5);
    ::std::assert_eq!(on_two!("|n: u8| -> u8 { n + step }", step = twin), 5);
    ::std::assert_eq!(::sub_lib::inlinify!(scale, (1)), 2);
    ::std::assert_eq!(::sub_lib::inlinify!(|| { twin + 1 }), 4);
    ::std::mem::drop(::sub_lib::inlinify!(async |n: u8| { n + 1 }, (1)));
}
