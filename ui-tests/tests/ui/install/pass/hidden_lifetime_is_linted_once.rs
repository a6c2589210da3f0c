//! Only the user's own functions raise the lint, so allowing it on their block is enough.
#![allow(unknown_lints)]
#![deny(mismatched_lifetime_syntaxes)]

use std::borrow::Cow;

struct Book(String);
struct Shelf;

#[sub_lib::install(into = Shelf, invoke)]
#[allow(mismatched_lifetime_syntaxes)]
impl Book {
    fn title(&self) -> Cow<str> {
        Cow::Borrowed(&self.0)
    }

    async fn fetch(&self) -> Cow<str> {
        self.title()
    }
}

fn main() {
    assert_eq!(Shelf::title(&Book("Emma".into())), "Emma");
}
