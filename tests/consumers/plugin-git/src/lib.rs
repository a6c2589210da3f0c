//! A plugin that adds a command, from a private module that nothing uses.

mod unused {
    #[sub_lib::install(into = commands::Commands, as = "git-push", plugin)]
    fn push(words: &[&str]) -> String {
        format!("pushed {}", words.join(" "))
    }
}
