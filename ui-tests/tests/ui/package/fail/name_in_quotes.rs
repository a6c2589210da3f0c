sub_lib::package!("Text");

fn main() {}
