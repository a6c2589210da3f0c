use sub_lib::pipeline;

fn main() {
    pipeline! { <u32> add: _ }.set_pipe("add", |n: &mut u32| *n + 1);
}
