//! Times every row, and prints ratios, allocations and instructions a call.
//!
//! `ROW=text` keeps only the rows whose first cell holds that text.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use sub_lib_benchmarks::{Row, Way, rows};

const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");
const COUNT: &str = env!("CARGO_BIN_EXE_count");

/// Where the linker puts each function moves some rows by a third. So the program is linked this many
/// times, with its functions shuffled, and each row reports the build with the median ratio.
const BUILDS: usize = 5;

/// In each build the two ways take turns this often, and the fastest turn of each counts: a busy
/// machine only ever adds time.
const ROUNDS: usize = 70;

/// How long the slower way's turn takes. A shared machine changes speed many times a second, and short
/// turns let both ways meet its quiet moments. Criterion would time one way to the end, and then the other.
const TURN_NANOSECONDS: f64 = 15e6;

/// Set for a shuffled build, which only prints its times.
const TIMES_ONLY: &str = "TIMES_ONLY";

/// Our nanoseconds for a call, and theirs.
type Times = [f64; 2];

fn main() {
    let wanted = std::env::var("ROW").unwrap_or_default();
    let all = rows::all();
    all.iter().for_each(Row::check);
    let chosen = all.iter().enumerate().filter(|(_, row)| row.ours.name.contains(&wanted));
    if std::env::var_os(TIMES_ONLY).is_some() {
        let times: Vec<Times> = chosen.map(|(_, row)| fastest(row)).collect();
        return println!("{}", serde_json::json!(times));
    }
    let builds: Vec<_> = (1..=BUILDS).map(times_of_build).collect();
    println!(
        "| sub-lib | Beside | ns a call | Ratio | Range | Target | Allocations | Instructions |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (line, (number, row)) in chosen.enumerate() {
        println!("{}", report(number, row, builds.iter().map(|build| build[line]).collect()));
    }
}

/// Shuffling needs lld, which is Rust's default linker on x86-64 Linux.
fn times_of_build(seed: usize) -> Vec<Times> {
    eprintln!("build {seed} of {BUILDS}");
    let json_lines = |command: &mut Command| -> Vec<serde_json::Value> {
        let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).lines().flat_map(str::parse).collect()
    };
    let built = json_lines(
        Command::new(env!("CARGO"))
            .args(["rustc", "--profile=bench", "--bench=run_time", "--message-format=json", "--"])
            .arg(format!("-Clink-arg=-Wl,--shuffle-sections=.text*={seed}")),
    );
    let program = built.iter().find(|message| message["target"]["name"] == "run_time").unwrap();
    let mut printed =
        json_lines(Command::new(program["executable"].as_str().unwrap()).env(TIMES_ONLY, "1"));
    serde_json::from_value(printed.pop().unwrap()).unwrap()
}

fn fastest(row: &Row) -> Times {
    let round = |calls| [&row.ours, &row.theirs].map(|way| nanoseconds(way, calls));
    let [ours, theirs] = round(10_000);
    let calls = (TURN_NANOSECONDS / ours.max(theirs)) as u64;
    let rounds = [calls; ROUNDS].map(round);
    [0, 1].map(|side| rounds.iter().map(|round| round[side]).fold(f64::INFINITY, f64::min))
}

fn report(number: usize, row: &Row, mut builds: Vec<Times>) -> String {
    let ratio = |[ours, theirs]: &Times| ours / theirs;
    builds.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
    let ([ours, theirs], lowest, highest) =
        (builds[BUILDS / 2], ratio(&builds[0]), ratio(&builds[BUILDS - 1]));
    let number = number.to_string();
    // The set-up's own count varies a little, so a quick row needs many calls to drown that out.
    let calls = (2e7 / ours.max(theirs)) as u64;
    let both = |count: &dyn Fn(&str, &str) -> String| {
        ["ours", "theirs"].map(|side| count(&number, side)).join(" / ")
    };
    format!(
        "| {} | {} | {ours:.1} / {theirs:.1} | {:.2} | {lowest:.2} to {highest:.2} | {} | {} | {} |",
        row.ours.name,
        row.theirs.name,
        ours / theirs,
        row.target.map(|target| format!("{target:.2}")).unwrap_or_default(),
        both(&allocations),
        both(&|row, side| instructions(row, side, calls)),
    )
}

fn nanoseconds(way: &Way, calls: u64) -> f64 {
    let start = Instant::now();
    black_box((way.run)(calls));
    start.elapsed().as_secs_f64() * 1e9 / calls as f64
}

fn allocations(row: &str, side: &str) -> String {
    let output = Command::new(COUNT).args(["allocations", row, side]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).trim().to_owned()
}

/// The difference between a long run and an empty one leaves out the set-up. Empty without valgrind.
fn instructions(row: &str, side: &str, calls: u64) -> String {
    let total = |calls: u64| {
        let output = Command::new("valgrind")
            .args([
                "--tool=callgrind",
                &format!("--callgrind-out-file={SCRATCH}/callgrind.out"),
                COUNT,
            ])
            .args(["calls", row, side, &calls.to_string()])
            .output()
            .ok()?;
        let log = String::from_utf8_lossy(&output.stderr).into_owned();
        log.lines().find_map(|line| line.split_once("Collected : ")?.1.trim().parse::<f64>().ok())
    };
    let per_call = total(calls).zip(total(0)).map(|(long, empty)| (long - empty) / calls as f64);
    per_call.map(|count| format!("{count:.0}")).unwrap_or_default()
}
