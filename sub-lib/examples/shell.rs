//! A tiny shell. Its commands are plain functions with typed parameters, and its help is their doc comments.
//!
//! `cargo run --example shell`, then type `help`.

use std::error::Error;
use std::io::{self, IsTerminal, Write};

use sub_lib::{AnySub, Args, install, package};

package!(Commands);

/// Prints its words.
#[install(into = Commands, invoke)]
fn echo(#[arg(rest)] words: &[&str]) -> String {
    words.join(" ")
}

/// Adds numbers.
///
/// `sum 1 2.5` prints 3.5.
#[install(into = Commands, invoke)]
#[install(into = Commands, as = "+", invoke)]
fn sum(#[arg(rest)] numbers: &[f64]) -> String {
    numbers.iter().fold(0.0, |total, n| total + n).to_string()
}

/// Repeats a word.
#[install(into = Commands, invoke)]
fn repeat(
    word: &str,
    /// How often; twice if you do not say.
    #[arg(default = 2)]
    times: u8,
) -> String {
    vec![word; times.into()].join(" ")
}

/// Lists the commands, or explains one.
///
/// `help sum` shows all that is written about `sum`.
#[install(into = Commands, invoke)]
fn help(command: Option<&str>) -> Result<String, String> {
    let Some(name) = command else {
        let line = |(name, command): &(String, AnySub)| {
            let summary = command.doc().and_then(|doc| doc.lines().next()).unwrap_or_default();
            format!("{:24}{summary}", usage(name, command))
        };
        return Ok(Commands.entries().iter().map(line).collect::<Vec<_>>().join("\n"));
    };
    let command = Commands.has(name).ok_or_else(|| format!("there is no command {name:?}"))?;
    let mut text = format!("{}\n{}", usage(name, &command), command.doc().unwrap_or_default());
    for parameter in command.parameters().unwrap_or_default() {
        text.extend(parameter.doc().map(|doc| format!("\n  {parameter:10}{doc}")));
    }
    Ok(text)
}

/// Leaves the shell.
#[install(into = Commands, invoke)]
fn exit() {
    std::process::exit(0)
}

fn usage(name: &str, command: &AnySub) -> String {
    let parameters = command.parameters().unwrap_or_default();
    parameters.iter().fold(name.to_owned(), |line, parameter| format!("{line} {parameter}"))
}

fn answer(name: &str, words: &[&str]) -> Result<String, Box<dyn Error>> {
    Ok(Commands.invoke(name, (), &Args::from_words(words))?.to_text()?)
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
            match answer(name, words) {
                Ok(output) => println!("{output}"),
                Err(error) => eprintln!("error: {error}"),
            }
        }
        prompt()?;
    }
    Ok(())
}
