use sub_lib::defer_sub;

struct Counter;

impl Counter {
    defer_sub! {
        fn shared() -> Self = { || Counter };
    }
}

fn main() {
    Counter::shared();
}
