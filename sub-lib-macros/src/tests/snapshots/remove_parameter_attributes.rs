// #[remove_parameter_attributes()] fn search(/** The word. */ word: &str, #[arg(default = 10)] limit: usize) {}

fn search(word: &str, limit: usize) {}
