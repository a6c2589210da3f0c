//! Uses every macro in edition 2021.

extern crate sub_lib as api;

#[cfg(feature = "all")]
#[path = "../../axum_layers.rs"]
pub mod axum_layers;
#[path = "../../every_macro.rs"]
pub mod every_macro;
#[cfg(feature = "all")]
#[path = "../../with_data.rs"]
mod with_data;

/// `gen` is a keyword only from edition 2024, which is that of the macros.
fn gen(seed: u8) -> u8 {
    seed * 3
}

api::chain! { fn twice(seed: u8) -> u8 = gen, self::gen; }

fn main() -> Result<(), api::Error> {
    assert_eq!(twice(1), 9);
    #[cfg(feature = "all")]
    with_data::run();
    #[cfg(feature = "all")]
    axum_layers::run();
    every_macro::run()
}
