use sub_lib::{Next, layer};

struct App;

impl App {
    #[layer]
    fn log(&self, n: i32, next: Next) -> i32 {
        next.call(n)
    }
}

fn main() {}
