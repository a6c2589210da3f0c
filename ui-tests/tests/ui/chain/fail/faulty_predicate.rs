fn main() {
    let _ = sub_lib::chain!(fn(u8) -> u8 = #[cfg(feature = fast)] .pow(2));
}
