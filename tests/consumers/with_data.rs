//! Each kind of parameter under `invoke` and `schema`, with no prelude and no lint allowed.

#![no_implicit_prelude]

use ::sub_lib::{Args, Lib, install};

/// Names that the output must not rely on.
struct Option;
struct Box;

#[install(into = "WithData", schema)]
fn plain<'a>(
    #[arg(context)] _box: &Box,
    /// The words.
    #[arg(default)]
    words: &'a [::std::string::String],
    #[arg(default, as = "howMany")] count: &::std::collections::BTreeSet<u8>,
    bytes: ::std::option::Option<&[u8]>,
) -> ::std::result::Result<&'a [::std::string::String], usize> {
    if bytes.is_none() {
        ::std::result::Result::Ok(words)
    } else {
        ::std::result::Result::Err(count.len())
    }
}

#[install(into = "WithData", invoke)]
impl Option {
    async fn later(&mut self, #[arg(default = 1)] n: u8) {
        ::std::future::ready((self, n)).await;
    }
}

pub fn run() {
    let (lib, args) = (Lib::package("WithData"), <Args as ::std::default::Default>::default());
    ::std::assert!(lib.invoke("plain", &Box, &args).is_ok());
    ::std::assert!(lib.invoke("later", &mut Option, &args).is_err());
}
