//! The variables belong to whoever wrote their names.
#![no_implicit_prelude]
#![deny(warnings)]

macro_rules! declare_double {
    ($name:ident = $value:expr) => {
        ::sub_lib::capture_unroll!(half = $value, $name = half * 2);
    };
}

fn main() {
    let half = 0;
    declare_double!(whole = 4);
    ::std::assert_eq!((half, whole), (0, 8));
}
