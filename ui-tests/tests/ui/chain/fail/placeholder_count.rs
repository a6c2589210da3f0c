use sub_lib::chain;

fn main() {
    let _ = chain!(fn(i32, i32, i32) -> i32 = i32::clamp(_, _, 9));
}
