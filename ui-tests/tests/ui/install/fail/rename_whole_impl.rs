struct Square;

#[sub_lib::install(as = "Box")]
impl Square {
    fn sides() -> u8 {
        4
    }
}

fn main() {}
