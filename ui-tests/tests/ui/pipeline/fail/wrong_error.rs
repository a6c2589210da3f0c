use sub_lib::pipeline;

struct Order;

fn validate(_: &mut Order) -> Result<(), String> {
    Ok(())
}

fn main() {
    let checkout = pipeline! { <Order, u32, u8> validate };
    let _ = checkout.call(&mut Order);
}
