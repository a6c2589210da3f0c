sub_lib::package!(Commands: String);

fn main() {}
