use sub_lib::quote_sub;

quote_sub! {
    fn adult(age: u32) -> bool = [min] { age >= min };
}

fn main() {
    adult(1);
}
