use sub_lib::chain;

fn main() {
    let _ = chain!(fn(&str) -> usize = #[result = drop] .trim(), 42, .len());
}
