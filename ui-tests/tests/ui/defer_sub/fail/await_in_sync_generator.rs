use sub_lib::defer_sub;

fn main() {
    let _ = defer_sub!(fn() -> u8 = { let n = async { 1 }.await; move || n });
}
