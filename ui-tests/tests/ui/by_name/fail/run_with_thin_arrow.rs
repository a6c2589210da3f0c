use sub_lib::run;

fn main() {
    let _ = run!(sub_lib::Lib::new(), "add", 1, 2 -> i32);
}
