use sub_lib::chain;

fn upper(text: &str) -> String {
    text.to_uppercase()
}

fn main() {
    let _ = chain!(fn(&str) -> Option<String> = #[on_undef = skip] upper);
}
