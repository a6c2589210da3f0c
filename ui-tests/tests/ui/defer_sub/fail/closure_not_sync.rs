use sub_lib::defer_sub;

fn main() {
    let _ = defer_sub!(fn() -> u8 = { let shared = std::cell::Cell::new(1); move || shared.get() });
}
