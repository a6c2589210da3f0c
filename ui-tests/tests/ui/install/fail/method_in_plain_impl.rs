struct Square(f64);

impl Square {
    #[sub_lib::install]
    fn area(&self) -> f64 {
        self.0 * self.0
    }
}

fn main() {
    Square(2.0).area();
}
