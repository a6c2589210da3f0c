use sub_lib::run;

fn main() {
    let _ = run!(sub_lib::Lib::new(), "add" as fn(i32, i32) -> i32, 1);
}
