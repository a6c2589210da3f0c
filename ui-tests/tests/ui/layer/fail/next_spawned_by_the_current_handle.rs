use sub_lib::{Next, layer};
use tokio::runtime::Handle;

#[layer]
async fn detach(n: i32, next: Next) -> i32 {
    Handle::current().spawn(next.call(n)).await.unwrap()
}

fn main() {}
