//! Each kind of parameter under `invoke` and `schema`, with no prelude and no lint allowed.

#![no_implicit_prelude]

use ::sub_lib::{Args, Lib, install, sub};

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

#[install(into = "WithData", schema)]
fn gathered(
    #[arg(flatten)] others: &::std::collections::BTreeMap<::std::string::String, u8>,
) -> usize {
    others.len()
}

#[install(into = "WithData", schema)]
fn remaining(#[arg(rest)] words: &[&str]) -> usize {
    words.len()
}

pub fn run() {
    let (lib, args) = (Lib::package("WithData"), <Args as ::std::default::Default>::default());
    ::std::assert!(lib.invoke("plain", &Box, &args).is_ok());
    ::std::assert!(lib.invoke("later", &mut Option, &args).is_err());
    ::std::assert!(lib.invoke("gathered", (), &args).is_ok());
    ::std::assert!(lib.invoke("remaining", (), &args).is_ok());

    let step = 2;
    let plain = sub!(
        #[schema]
        |#[arg(context)] _box: &Box, #[arg(default = 1)] n: u8| n + step
    );
    let later = sub!(
        #[invoke]
        async |#[arg(rest)] words: &[&str]| words.len()
    );
    ::std::assert!(plain.input_schema().is_some() && later.parameters().is_some());
}
