use sub_lib::pipeline;

struct Order;

fn validate(_: &mut Order) -> Result<(), String> {
    Ok(())
}

async fn log(_: &mut Order) {}

fn main() {
    let checkout = pipeline! { <Order, u32, String> validate, log };
    let _ = checkout.call(&mut Order);
}
