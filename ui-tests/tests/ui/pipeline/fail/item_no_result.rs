use sub_lib::pipeline;

struct Order;

fn validate(_: &mut Order) -> Result<(), String> {
    Ok(())
}

pipeline! { fn quick(order: &mut Order) = validate; }

fn main() {
    let _ = quick(&mut Order);
}
