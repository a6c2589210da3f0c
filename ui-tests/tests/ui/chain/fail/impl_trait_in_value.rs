use sub_lib::chain;

fn main() {
    let _ = chain!(fn(impl ToString) -> String = .to_string());
}
