//! Shows what the packages hold in `main`, after they were used before it.

use early_plugin::Used;
use sub_lib::{Lib, install, run};

#[install(into = "Other", as = "a")]
#[install(into = "Kept", as = "a")]
#[install(into = Used, as = "plugin_wins", plugin)]
#[install(into = Used, as = "program_wins", reinstall)]
#[install(into = Used, as = "disputed", plugin)]
#[install(into = Used, as = "edited", plugin)]
fn one() -> u8 {
    1
}

fn main() {
    let call = |lib: &Lib, name: &str| run!(lib, name => u8).map_err(|error| error.kind());
    println!("{:?}", ["a", "b"].map(|name| call(early::KEPT.get().unwrap(), name)));
    let names = ["program_wins", "plugin_wins", "disputed", "edited"];
    println!("{:?}", names.map(|name| call(&Used, name)));
    println!("{:?} {:?}", Lib::package("Other").names(), sub_lib::check().unwrap_err().name());
}
