#![deny(warnings)]

use sub_lib::chain;

fn double(n: u8) -> u8 {
    n * 2
}

static mut POINTER: fn(u8) -> u8 = double;

mod hooks {
    pub static mut OBJECT: &mut dyn FnMut(u8) -> u8 = &mut super::double;
}

chain! {
    #[allow(unsafe_op_in_unsafe_fn)]
    unsafe fn item(n: u8) -> u8 = POINTER, hooks::OBJECT;
}

macro_rules! hooked {
    () => { chain!(fn(u8) -> u8 = POINTER, hooks::OBJECT) };
}

fn main() {
    let value = unsafe { hooked!() };
    assert_eq!(value(unsafe { item(1) }), 16);
}
