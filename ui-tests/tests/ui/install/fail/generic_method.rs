struct Square;

#[sub_lib::install]
impl Square {
    fn paint<C>(&self, _colour: C) {}
}

fn main() {}
