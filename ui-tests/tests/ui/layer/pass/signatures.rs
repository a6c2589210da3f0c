#![forbid(unsafe_code)]
#![deny(warnings)]

use sub_lib::{Next, layer};

/// Passes on a number.
#[layer]
pub async fn parse<T: std::str::FromStr, R>(text: &str, next: Next<fn(T) -> R>, prefix: &str) -> Option<R> {
    let value = text.strip_prefix(prefix)?.parse().ok()?;
    Some(next.call(value).await)
}

fn main() {
    assert_eq!(format!("{:?}", parse::<u8, _>("v")), r#"Middleware("parse")"#);
}
