type Job = sub_lib::sig!(fn() + Send);

fn main() {}
