use sub_lib::y;

fn main() {
    let _ = y!(sub_lib::Lib::new(), "apex" as fn(i32) -> i32, 4);
}
