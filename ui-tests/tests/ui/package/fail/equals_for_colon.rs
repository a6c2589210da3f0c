sub_lib::package!(Commands = fn(&str) -> String);

fn main() {
    let _ = Commands.names();
}
