use sub_lib::chain;

struct Meter(u32);

impl Meter {
    fn add(&self, n: u32) -> u32 {
        self.0 + n
    }

    chain! { fn square_of_sum(&self, n: u32) -> u32 = self.add(), .pow(2); }
}

fn main() {}
