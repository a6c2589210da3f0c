use sub_lib::pipeline;

struct Order;

fn validate(_: &mut Order) -> Result<(), String> {
    Ok(())
}

fn main() {
    let checkout = pipeline! { async <Order, u32, String> validate, count: |_| true };
    let _ = checkout.call(&mut Order);
}
