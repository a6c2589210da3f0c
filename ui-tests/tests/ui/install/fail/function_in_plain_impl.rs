struct Square;

impl Square {
    #[sub_lib::install]
    fn sides() -> u8 {
        4
    }
}

fn main() {
    Square::sides();
}
