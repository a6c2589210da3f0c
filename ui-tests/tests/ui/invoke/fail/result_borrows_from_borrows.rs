use sub_lib::install;

#[install(invoke)]
fn rest<'a>(words: &'a [&'a str]) -> &'a [&'a str] {
    &words[1..]
}

fn main() {}
