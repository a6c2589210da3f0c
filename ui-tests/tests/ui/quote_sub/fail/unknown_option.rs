use sub_lib::quote_sub;

fn main() {
    let _ = quote_sub!(#![no_deffer] fn() = {});
}
