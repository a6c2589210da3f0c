use sub_lib::{Next, layer, middleware};
use tokio::task::JoinSet;

#[layer]
async fn twice(n: i32, next: Next) -> i32 {
    let mut tasks = JoinSet::new();
    tasks.spawn(next.call(n));
    tasks.spawn(next.call(n + 1));
    tasks.join_all().await.into_iter().sum()
}

fn main() {
    let _ = middleware!(async fn(i32) -> i32 = twice => async |n| n).call(1);
}
