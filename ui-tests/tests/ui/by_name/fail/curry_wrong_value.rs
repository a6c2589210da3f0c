use sub_lib::curry;

fn main() {
    let _ = curry!(sub_lib::Lib::new(), "warn" as fn(&str, &str), true);
}
