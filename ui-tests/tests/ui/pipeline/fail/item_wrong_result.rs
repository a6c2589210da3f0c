use sub_lib::pipeline;

struct Order;

fn validate(_: &mut Order) -> Result<(), String> {
    Ok(())
}

pipeline! { fn quick(order: &mut Order) -> Result<u32, String> = validate, validate; }

fn main() {
    let _ = quick(&mut Order);
}
