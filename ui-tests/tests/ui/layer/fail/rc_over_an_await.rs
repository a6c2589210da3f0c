use sub_lib::{Next, layer, middleware};

#[layer]
async fn count(n: i32, next: Next) -> i32 {
    let shared = std::rc::Rc::new(1);
    let answer = next.call(n).await;
    answer + *shared
}

fn main() {
    let _ = middleware!(async fn(i32) -> i32 = count() => async |n| n).into_sub();
}
