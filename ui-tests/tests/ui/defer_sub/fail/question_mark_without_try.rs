use sub_lib::defer_sub;

fn main() {
    let _ = defer_sub!(fn() -> Result<u8, std::num::ParseIntError> = { let n = "1".parse()?; move || Ok(n) });
}
