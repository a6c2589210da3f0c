//! A plugin that overrides a built-in command.

#[sub_lib::install(into = commands::Commands, as = echo, plugin, reinstall)]
fn shout(words: &[&str]) -> String {
    words.join(" ").to_uppercase()
}
