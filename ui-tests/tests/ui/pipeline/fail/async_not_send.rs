use sub_lib::pipeline;

struct Order;

async fn log(_: &mut Order) {
    let shared = std::rc::Rc::new(1);
    std::future::ready(()).await;
    drop(shared);
}

fn main() {
    let checkout = pipeline! { async <Order, u32, String> log };
    let _ = checkout.call(&mut Order);
}
