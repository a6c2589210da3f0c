use sub_lib::install;

struct Store;

#[install(invoke)]
impl Store {
    fn close(self) {}
}

fn main() {}
