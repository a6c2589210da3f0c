use sub_lib::y;

fn main() {
    let package = "Math";
    let _ = y!(package, "apex" as fn(i32) -> i32, |apex, n: i32| apex(n));
}
