use sub_lib::chain;

fn repeat(text: String, times: usize) -> String {
    text.repeat(times)
}

fn main() {
    let _ = chain!(fn(String) -> String = repeat);
}
