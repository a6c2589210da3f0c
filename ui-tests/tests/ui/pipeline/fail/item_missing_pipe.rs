use sub_lib::pipeline;

struct Order;

fn validate(_: &mut Order) -> Result<(), String> {
    Ok(())
}

pipeline! { fn quick(order: &mut Order) -> Result<Option<u32>, String> = validate, audit: _; }

fn main() {
    let _ = quick(&mut Order);
}
