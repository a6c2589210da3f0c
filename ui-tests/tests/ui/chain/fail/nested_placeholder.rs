use sub_lib::chain;

fn main() {
    let _ = chain!(fn(i32) -> i32 = i32::max(_ + 1, 0));
}
