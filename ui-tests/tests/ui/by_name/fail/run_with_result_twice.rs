use sub_lib::run;

fn main() {
    let _ = run!(sub_lib::Lib::new(), "negate" as fn(i32) -> i32, 1 => i32);
}
