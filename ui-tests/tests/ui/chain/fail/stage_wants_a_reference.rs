use sub_lib::chain;

fn repeat(text: String, times: usize) -> String {
    text.repeat(times)
}

fn upper(text: &str) -> String {
    text.to_uppercase()
}

fn main() {
    let _ = chain!(fn(String) -> String = repeat(2), upper);
}
