use sub_lib::{Next, layer};

#[layer]
async fn log(n: std::rc::Rc<i32>, next: Next) -> i32 {
    next.call(n).await
}

fn main() {}
