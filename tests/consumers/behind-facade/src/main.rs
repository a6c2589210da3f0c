//! Uses every macro through a facade, with no dependency on sub-lib itself.

extern crate facade as api;

#[path = "../../every_macro.rs"]
pub mod every_macro;

fn main() -> Result<(), api::Error> {
    every_macro::run()
}
