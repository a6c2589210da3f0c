fn main() {
    let _ = sub_lib::middleware!(fn(u8) -> u8 = => #[cfg(not(true))] absent);
}
