//! Uses every macro from a renamed dependency.

extern crate subs as api;

#[path = "../../every_macro.rs"]
pub mod every_macro;

fn main() -> Result<(), api::Error> {
    every_macro::run()
}
