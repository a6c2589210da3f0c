use sub_lib::defer_sub;

fn main() {
    let words = vec!["a"];
    let _ = defer_sub!(fn() -> usize = { move || words.len() });
}
