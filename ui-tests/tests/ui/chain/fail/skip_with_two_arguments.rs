use sub_lib::chain;

fn main() {
    let _ = chain!(#![on_undef = skip] fn(u8, u8) -> Option<u8> = u8::checked_add);
}
