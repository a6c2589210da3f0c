use sub_lib::curry;

fn main() {
    let _ = curry!(sub_lib::Lib::new(), "negate" as fn(i32) -> i32, 1, 2);
}
