use sub_lib::{Next, layer};

#[layer]
async fn add(n: i32, next: Next, amount: std::rc::Rc<i32>) -> i32 {
    next.call(n + *amount).await
}

fn main() {}
