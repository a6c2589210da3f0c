use sub_lib::pipeline;

struct Order;

fn main() {
    let checkout = pipeline! { <Order, u32, String> log: async |_| {} };
    let _ = checkout.call(&mut Order);
}
