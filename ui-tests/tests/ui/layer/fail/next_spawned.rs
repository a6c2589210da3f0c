use sub_lib::{Next, layer};

#[layer]
async fn detach(n: i32, next: Next) -> i32 {
    tokio::spawn(async move { next.call(n).await }).await.unwrap()
}

fn main() {}
