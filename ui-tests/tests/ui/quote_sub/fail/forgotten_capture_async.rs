use sub_lib::quote_sub;

async fn load() -> usize {
    1
}

fn main() {
    let name = String::from("Ada");
    let _ = quote_sub!(async fn() -> usize = [extra = load().await] { name.len() + extra });
}
