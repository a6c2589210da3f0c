use sub_lib::{Middler, Next, layer, sig};

#[layer]
fn add(n: i32, next: Next, amount: &i32) -> i32 {
    next.call(n + amount)
}

fn main() {
    Middler::<sig!(fn(i32) -> i32)>::new().register(add(std::rc::Rc::new(1)));
}
