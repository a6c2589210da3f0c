//! Uses every macro in edition 2024.

extern crate sub_lib as api;

#[path = "../../every_macro.rs"]
pub mod every_macro;
#[cfg(feature = "all")]
#[path = "../../with_data.rs"]
mod with_data;

fn main() -> Result<(), api::Error> {
    #[cfg(feature = "all")]
    with_data::run();
    every_macro::run()
}
