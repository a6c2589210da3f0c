use sub_lib::{Next, layer};

#[layer]
async fn detach(n: i32, next: Next, runtime: &tokio::runtime::Handle) -> i32 {
    runtime.spawn(async move { next.call(n).await }).await.unwrap()
}

fn main() {}
