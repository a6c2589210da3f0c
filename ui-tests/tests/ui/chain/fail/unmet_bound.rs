use sub_lib::chain;

struct Secret;

fn show(value: impl std::fmt::Display) -> String {
    value.to_string()
}

chain! { fn run(secret: Secret) -> String = show; }

fn main() {}
