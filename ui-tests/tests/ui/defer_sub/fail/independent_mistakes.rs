use sub_lib::defer_sub;

fn main() {
    let _ = defer_sub!(#![eager] fn(i32) -> i32 = { || 1 });
}
