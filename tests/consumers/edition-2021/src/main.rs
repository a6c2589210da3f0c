//! Uses every macro in edition 2021.

extern crate sub_lib as api;

#[path = "../../every_macro.rs"]
pub mod every_macro;

fn main() -> Result<(), api::Error> {
    every_macro::run()
}
