use sub_lib::install;

struct Store;

#[install(invoke)]
impl Store {
    fn new() -> Self {
        Self
    }
}

fn main() {}
