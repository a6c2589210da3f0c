//! Both forms, plain and async, under strict lints.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused_qualifications, unused_results, clippy::pedantic)]

use sub_lib::{Flow, pipeline};

fn double(n: &mut u32) {
    *n *= 2;
}

pipeline! {
    /// Adds the label's length.
    ///
    /// # Errors
    ///
    /// Never.
    pub fn plain(n: &mut u32, label: String, _unused: u8, (_, _): (u8, u8)) -> Result<Option<usize>, String> =
        first: |n, _, _, _| double(n),
        done: |n, label, _, _| Flow::Success(*n as usize + label.len());
}

pipeline! {
    /// Doubles twice.
    ///
    /// # Errors
    ///
    /// Never.
    pub async fn awaited(n: &mut u32) -> Result<Option<u32>, String> =
        double, again: |n| { double(n); }, done: async |n| Flow::Success(*n);
}

fn main() {
    let value = pipeline! { <u32, u32> double, double, done: { |n| Flow::Success(*n) }, later: _ };
    let nested = pipeline! { async <u32, u32, String> awaited, add: |n| *n += 1, wait: async |_| {} };
    assert_eq!(value.call(&mut 1), Ok(Some(4)));
    assert_eq!(plain(&mut 1, "abc".to_owned(), 0, (0, 0)), Ok(Some(5)));
    assert_eq!(nested.order(), ["awaited", "add", "wait"]);
}
