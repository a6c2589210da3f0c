use sub_lib::{Flow, pipeline};

struct Order;

fn main() {
    let checkout = pipeline! { <Order, u32, String> done: |_| Flow::Success("yes") };
    let _ = checkout.call(&mut Order);
}
