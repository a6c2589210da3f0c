//! Cleans a CSV file by a rules file. Start with `cleaners.rs`, then read `tidy` below.

mod cleaners;
mod decode;
mod header;
mod input;
mod rules;

use std::fs::File;
use std::io::{self, Read};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cleaners::{Checks, Cleaners};
use input::{Row, Rows};
use rules::Rules;
use sub_lib::{Chain, Next, PipelineError, layer, middleware, pipeline, quoted_from_sub};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;
type Verdict = Result<Option<()>, PipelineError<String>>;

const USAGE: &str = "usage: tidy RULES.toml DATA.csv   cleaned CSV on standard output
       tidy --list                the cleaners and checks
       tidy                       a demonstration";

#[derive(Default)]
struct Tally {
    read: AtomicUsize,
    changed: AtomicUsize,
    rejected: AtomicUsize,
}

#[layer]
fn count(row: &mut Row, next: Next, tally: &Tally) -> Verdict {
    let before = row.cells.clone();
    let verdict = next.call(row);
    tally.read.fetch_add(1, Relaxed);
    tally.changed.fetch_add(usize::from(verdict.is_ok() && row.cells != before), Relaxed);
    tally.rejected.fetch_add(usize::from(verdict.is_err()), Relaxed);
    verdict
}

fn clean(row: &mut Row, chains: &[(usize, Chain<String>)]) -> Result<(), String> {
    for (index, chain) in chains {
        if let Some(cell) = row.cells.get_mut(*index) {
            *cell = chain.call(std::mem::take(cell)).map_err(|error| error.to_string())?;
        }
    }
    Ok(())
}

fn check(row: &Row, checks: &[(usize, rules::Check)], header: &[String]) -> Result<(), String> {
    checks.iter().try_for_each(|(index, check)| {
        let cell = row.cells.get(*index).map_or("", String::as_str);
        if check(cell) {
            return Ok(());
        }
        let source =
            quoted_from_sub(check).map(|quoted| quoted.code().to_owned()).unwrap_or_default();
        Err(format!(
            "{:?} is {cell:?}, which fails `{}`: {source}",
            header[*index],
            check.sub_name()
        ))
    })
}

fn tidy(rules: &str, data: impl Read) -> Fallible<()> {
    let rules: Rules = toml::from_str(rules).map_err(|error| format!("in the rules: {error}"))?;
    let (header, mut rows) = Rows::open(data, &rules)?;
    let (chains, checks) = rules.resolve(&header)?;

    let (names, tally) = (header.clone(), Arc::new(Tally::default()));
    let steps = pipeline! { <Row, (), String>
        clean: |row| clean(row, &chains),
        check: |row| check(row, &checks, &names),
    };
    let process =
        middleware!(fn(&mut Row) -> Verdict = count(Arc::clone(&tally)) => steps.as_code());

    let mut output = csv::WriterBuilder::new().flexible(true).from_writer(io::stdout().lock());
    output.write_record(&header)?;
    while let Some(mut row) = rows.read()? {
        if row.cells.len() != header.len() {
            eprintln!("line {}: {} cells, but {} columns", row.line, row.cells.len(), header.len());
        }
        match process.call(&mut row) {
            Ok(_) => output.write_record(&row.cells)?,
            Err(rejection) => eprintln!("line {}: left out: {rejection}", row.line),
        }
    }
    output.flush()?;
    let [read, changed, rejected] =
        [&tally.read, &tally.changed, &tally.rejected].map(|n| n.load(Relaxed));
    eprintln!(
        "{read} rows read, {} written ({changed} changed), {rejected} left out",
        read - rejected
    );
    Ok(())
}

fn run(arguments: &[std::ffi::OsString]) -> Fallible<()> {
    match arguments {
        [] => {
            let (rules, data) = (include_str!("rules.toml"), include_str!("messy.csv"));
            eprintln!("--- rules.toml\n{rules}\n--- messy.csv\n{data}\n--- cleaned");
            return tidy(rules, data.as_bytes());
        }
        [flag] if flag == "--list" => print!("Cleaners:\n{Cleaners}\nChecks:\n{Checks}"),
        [flag] if flag == "--help" || flag == "-h" => println!("{USAGE}"),
        [rules, data] => {
            return tidy(
                &decode::rules_file(rules.as_ref())?,
                File::open(data).map_err(|error| format!("cannot read {data:?}: {error}"))?,
            );
        }
        _ => return Err(format!("expected two files\n{USAGE}").into()),
    }
    Ok(())
}

fn main() -> ExitCode {
    let Err(error) = run(&std::env::args_os().skip(1).collect::<Vec<_>>()) else {
        return ExitCode::SUCCESS;
    };
    // The TOML parser quotes the faulty line as it stands.
    let escape = |c: char| {
        if c.is_control() && c != '\n' { c.escape_default().to_string() } else { c.into() }
    };
    eprintln!(
        "tidy: {}",
        error.to_string().replace("\r\n", "\n").chars().map(escape).collect::<String>()
    );
    ExitCode::FAILURE
}
