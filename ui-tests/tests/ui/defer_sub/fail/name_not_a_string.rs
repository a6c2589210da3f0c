use sub_lib::defer_sub;

fn main() {
    let _ = defer_sub!(7_u8 as fn() = { || () });
}
