use sub_lib::pipeline;

struct Shop;

impl Shop {
    fn price(&self, _: &mut u32) {}

    pipeline! { fn order(&self, total: &mut u32) -> Result<Option<()>, ()> = self.price(); }
}

fn main() {}
