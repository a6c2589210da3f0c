use sub_lib::chain;

fn upper(text: &str) -> String {
    text.to_uppercase()
}

fn main() {
    let _ = chain!(async fn(&str) -> String = upper.await);
}
