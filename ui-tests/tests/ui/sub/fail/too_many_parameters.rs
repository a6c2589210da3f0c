fn main() {
    let _ = sub_lib::sub!(|_: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: i64| ());
}
