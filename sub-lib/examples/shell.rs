//! A tiny shell. Its commands are a typed package, and its help is their doc comments.
//!
//! `cargo run --example shell`, then type `help`.

use std::io::{self, IsTerminal, Write};

use sub_lib::{AnySub, install, package};

type Outcome = Result<String, Box<dyn std::error::Error>>;

package!(Commands: fn(&[&str]) -> Outcome);

/// Prints its words.
#[install(into = Commands)]
fn echo(words: &[&str]) -> Outcome {
    Ok(words.join(" "))
}

/// Adds numbers.
///
/// `sum 1 2.5` prints 3.5.
#[install(into = Commands)]
#[install(into = Commands, as = "+")]
fn sum(words: &[&str]) -> Outcome {
    let number = |word: &&str| word.parse::<f64>().map_err(|_| format!("{word:?} is not a number"));
    let total = words.iter().try_fold(0.0, |total, word| number(word).map(|n| total + n))?;
    Ok(total.to_string())
}

/// Lists the commands, or explains one.
///
/// `help sum` shows all that is written about `sum`.
#[install(into = Commands)]
fn help(words: &[&str]) -> Outcome {
    if let Some(name) = words.first() {
        return Ok(Commands.get(name)?.doc().unwrap_or("No help.").to_owned());
    }
    let line = |(name, command): (String, AnySub)| {
        format!("{name:8}{}", command.doc().and_then(|doc| doc.lines().next()).unwrap_or_default())
    };
    Ok(Commands.entries().into_iter().map(line).collect::<Vec<_>>().join("\n"))
}

/// Leaves the shell.
#[install(into = Commands)]
fn exit(_: &[&str]) -> Outcome {
    std::process::exit(0)
}

fn prompt() -> io::Result<()> {
    if io::stdin().is_terminal() {
        print!("> ");
    }
    io::stdout().flush()
}

fn main() -> io::Result<()> {
    prompt()?;
    for line in io::stdin().lines() {
        if let [name, words @ ..] = line?.split_whitespace().collect::<Vec<_>>().as_slice() {
            match Commands.get(name).map_err(Into::into).and_then(|command| command(words)) {
                Ok(output) => println!("{output}"),
                Err(error) => eprintln!("error: {error}"),
            }
        }
        prompt()?;
    }
    Ok(())
}
