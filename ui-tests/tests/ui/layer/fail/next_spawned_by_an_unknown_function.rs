use sub_lib::{Next, layer};

fn spawn_logged(_task: impl Future<Output = ()> + Send + 'static) {}

#[layer]
async fn detach(n: i32, next: Next) {
    spawn_logged(async move { next.call(n).await });
}

fn main() {}
