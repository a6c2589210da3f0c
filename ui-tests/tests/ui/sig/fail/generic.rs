type Identity = sub_lib::sig!(fn<T>(T) -> T);

fn main() {}
