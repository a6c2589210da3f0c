use sub_lib::defer_sub;

defer_sub! {
    fn same<T>(value: T) -> T = { |value| value };
}

fn main() {
    same(1);
}
