//! Names both plugins, and runs every command.

use commands::Commands;
use {plugin_git as _, plugin_loud as _};

fn main() -> Result<(), sub_lib::Error> {
    sub_lib::check()?;
    Commands.require(["git-push"])?;
    for name in Commands.names() {
        println!("{name}: {}", Commands.get(&name)?(&["to", "main"]));
    }
    println!("directly: {}", Commands::echo(&["to", "main"]));
    Ok(())
}
