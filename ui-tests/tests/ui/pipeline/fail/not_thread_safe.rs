use sub_lib::pipeline;

fn main() {
    let shared = std::rc::Rc::new(1);
    let _ = pipeline! { <u32> add: |n| *n += *shared };
}
