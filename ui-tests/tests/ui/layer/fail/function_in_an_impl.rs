struct App;

impl App {
    #[sub_lib::layer]
    fn log(n: i32, next: sub_lib::Next) -> i32 {
        next.call(n)
    }
}

fn main() {}
