use sub_lib::chain;

async fn fetch(id: u8) -> u8 {
    id
}

fn main() {
    let _ = chain!(async fn(u8) -> u8 = fetch, |n: u8| n + 1);
}
