use sub_lib::curry;

fn main() {
    let _ = curry!(sub_lib::Lib::new(), "trim" as fn(&str) -> &str, " a ");
}
