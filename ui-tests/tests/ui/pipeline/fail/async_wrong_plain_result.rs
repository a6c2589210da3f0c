use sub_lib::pipeline;

struct Order;

fn validate(_: &mut Order) -> Result<(), String> {
    Ok(())
}

fn count(_: &mut Order) -> u32 {
    1
}

fn main() {
    let checkout = pipeline! { async <Order, u32, String> validate, count };
    let _ = checkout.call(&mut Order);
}
