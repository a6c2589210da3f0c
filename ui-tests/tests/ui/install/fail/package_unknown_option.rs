sub_lib::package!(Lints: fn(&str) -> bool, mata = u8);

fn main() {
    Lints.names();
}
