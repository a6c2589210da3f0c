use sub_lib::install;

struct Fault;

#[install(invoke)]
fn find() -> Result<u8, Fault> {
    Err(Fault)
}

fn main() {}
