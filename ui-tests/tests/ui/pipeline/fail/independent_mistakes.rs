use sub_lib::pipeline;

struct Order;

fn validate(_: &mut Order) -> Result<(), String> {
    Ok(())
}

fn main() {
    let checkout = pipeline! { #![on_success = raise] <Order, u32, String> validate(), |_| {} };
    let _ = checkout.call(&mut Order);
}
