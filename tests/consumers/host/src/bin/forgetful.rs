//! Depends on the plugins, but names neither.

fn main() {
    if let Err(error) = commands::Commands.require(["echo", "git-push"]) {
        println!("{error}");
    }
}
