use sub_lib::defer_sub;

fn main() {
    let _ = defer_sub!(fn() -> u8 = try { || 1 });
}
