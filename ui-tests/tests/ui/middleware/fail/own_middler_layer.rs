struct Mine;

impl sub_lib::MiddlerLayer<sub_lib::sig!(fn()), Mine> for Mine {}

fn main() {}
