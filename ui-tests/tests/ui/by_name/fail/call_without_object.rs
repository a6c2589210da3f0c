use sub_lib::call;

fn main() {
    let _ = call!(sub_lib::Lib::new(), "area" => f64);
}
