use sub_lib::pipeline;

struct Order;

fn validate(_: &mut Order) -> Result<(), String> {
    Ok(())
}

fn log(_: &mut Order, _: u8) {}

pipeline! { fn quick(order: &mut Order) -> Result<Option<u32>, String> = validate, log; }

fn main() {
    let _ = quick(&mut Order);
}
