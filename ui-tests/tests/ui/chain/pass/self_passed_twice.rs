//! The warning about `self.method()` as a first stage never becomes an error.

#![deny(warnings, deprecated)]

use sub_lib::chain;

struct Meter(u32);

impl Meter {
    fn times(&self, other: &Self) -> u32 {
        self.0 * other.0
    }

    chain! { fn square(&self) -> u32 = self.times(); }
    chain! { fn square_without_warning(&self) -> u32 = Self::times(self, _); }
}

fn main() {
    assert_eq!((Meter(3).square(), Meter(3).square_without_warning()), (9, 9));
}
