use sub_lib::quote_sub;

fn main() {
    let _ = quote_sub!(fn() -> Result<u8, ()> = try { Ok(1) });
}
