use sub_lib::pipeline;

struct Order;

fn validate(_: &mut Order) -> Result<(), String> {
    Ok(())
}

async fn log(_: &mut Order) {}

pipeline! { fn quick(order: &mut Order) -> Result<Option<u32>, String> = validate, log; }

fn main() {
    let _ = quick(&mut Order);
}
