use sub_lib::chain;

struct Secret;
struct Page;

impl Page {
    fn show(value: impl std::fmt::Display) -> String {
        value.to_string()
    }
}

chain! { fn run(secret: Secret) -> String = Page::show; }

fn main() {}
