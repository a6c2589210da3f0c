use sub_lib::defer_sub;

fn main() {
    let _ = defer_sub!(fn() -> i32 = { let answer = 42_i32; answer });
}
