type Show = sub_lib::sig!(fn(impl std::fmt::Display) -> impl Future<Output = ()>);

fn main() {}
