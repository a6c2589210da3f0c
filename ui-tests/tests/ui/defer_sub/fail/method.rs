use sub_lib::defer_sub;

struct Counter;

impl Counter {
    defer_sub! {
        fn next(&self) -> u8 = { |_| 1 };
    }
}

fn main() {
    Counter.next();
}
