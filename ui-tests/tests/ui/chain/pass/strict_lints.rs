//! The output raises no lint.
#![forbid(unsafe_code, unused, unused_qualifications)]
#![deny(warnings, missing_docs, clippy::pedantic)]

use sub_lib::{Chain, Lib, chain, install};

#[install]
fn cut(text: &str, end: usize) -> &str {
    &text[..end]
}

#[install]
fn look(_: &str) {}

chain! {
    /// The first two bytes.
    #[install]
    #[must_use]
    pub fn start(text: &str) -> &str = .trim(), #[result = discard] look, cut(2);
}

chain! {
    #![on_undef = skip]
    /// Twice the number, or 1.
    pub async fn double(n: Option<u8>) -> Option<u8> =
        std::future::ready.await, (|n: u8| n.checked_mul(2)), #[on_undef = blank] .max(1);
}

fn main() {
    let sum = chain!(fn(u8, u8) -> u8 = #[result = discard] |_, _| (), |a, b| a + b);
    let trim = chain!(fn(&str) -> &str = .trim());
    assert_eq!((sum(1, 2), trim(" a"), start(" abc")), (3, "a", "ab"));
    drop(double(None));
    assert!(Chain::<String>::new().append_named(&Lib::package(module_path!()), "start").is_ok());
}
