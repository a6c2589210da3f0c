type Hook = sub_lib::sig!(fn(#[cfg_attr(true, inline)] u8));

fn main() {}
