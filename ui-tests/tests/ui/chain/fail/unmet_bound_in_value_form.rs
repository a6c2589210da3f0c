use sub_lib::chain;

struct Secret;

fn show(value: impl std::fmt::Display) -> String {
    value.to_string()
}

fn main() {
    let _ = chain!(fn(Secret) -> String = show);
}
