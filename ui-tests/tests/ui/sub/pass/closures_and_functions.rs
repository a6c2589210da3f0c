use sub_lib::sub;

fn main() {
    assert_eq!(sub!(|a: i32, b: i32| a + b,)(1, 2), 3);
    assert_eq!(sub!(str::trim as fn(&str) -> &str)(" a "), "a");
}
