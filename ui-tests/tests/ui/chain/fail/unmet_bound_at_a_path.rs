use sub_lib::chain;

struct Secret;

mod page {
    pub fn show(value: impl std::fmt::Display) -> String {
        value.to_string()
    }
}

chain! { fn run(secret: Secret) -> String = page::show; }

fn main() {}
