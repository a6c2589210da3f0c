use sub_lib::chain;

chain! { fn length(text: &str) -> usize = #[discard] .trim(), .len(); }

fn main() {
    let _: usize = length("a");
}
