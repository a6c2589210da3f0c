//! One folder a macro, one mistake a file. `UI=chain` runs one folder, and `UI=chain/name` one case.

mod essence;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The compiler whose whole output the `.stderr` files hold.
const PINNED_RUST: &str = "1.95";

/// Set in a second run of this test, which only records the errors of the cases that it names.
const CASES_TO_RECORD: &str = "UI_CASES_TO_RECORD";

#[test]
fn each_mistake_explains_itself() {
    if let Ok(cases) = env::var(CASES_TO_RECORD) {
        return trybuild::TestCases::new().compile_fail(cases);
    }
    let chosen = env::var("UI").unwrap_or_else(|_| "*".to_owned());
    let (folder, case) = chosen.split_once('/').unwrap_or((&chosen, ""));
    let failing = format!("tests/ui/{folder}/fail/{case}*.rs");
    // With no passing case in the same `TestCases`, the failing ones are checked in one batch.
    match rust_version() {
        version if is_pinned(&version) => trybuild::TestCases::new().compile_fail(failing),
        version => compare_places_and_our_words(&failing, &version),
    }
    trybuild::TestCases::new().pass(format!("tests/ui/{folder}/pass/{case}*.rs"));
}

/// The version of the compiler that trybuild runs, such as `1.95.0` or `1.97.0-nightly`.
fn rust_version() -> String {
    let rustc = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let output = Command::new(rustc).arg("--version").output().unwrap();
    String::from_utf8(output.stdout).unwrap().split(' ').nth(1).unwrap().trim().to_owned()
}

fn is_pinned(version: &str) -> bool {
    version.rsplit_once('.').is_some_and(|(minor, _)| minor == PINNED_RUST)
        && !version.contains('-')
}

/// Trybuild gives out the compiler's output only by overwriting `.stderr` files, so it gets copies of
/// the cases. They go into its own untracked folder, since it drops line numbers outside this crate.
fn compare_places_and_our_words(pattern: &str, version: &str) {
    assert!(
        env::var_os("TRYBUILD").is_none_or(|mode| mode != "overwrite"),
        "only Rust {PINNED_RUST} rewrites the expected errors, but this is {version}"
    );
    let scratch = Path::new("wip").join(version);
    // An interrupted run may have left cases behind.
    let _ = fs::remove_dir_all(&scratch);
    let cases = files(pattern);
    for case in &cases {
        let copy = scratch.join(case);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(case, copy).unwrap();
    }
    let recording = Command::new(env::current_exe().unwrap())
        .args(["--exact", "each_mistake_explains_itself"])
        .env(CASES_TO_RECORD, scratch.join(pattern))
        .env("TRYBUILD", "overwrite")
        .output()
        .unwrap();

    let sources = [files("../sub-lib/src/**/*.rs"), files("../sub-lib-macros/src/**/*.rs")];
    let our_code: String =
        sources.iter().flatten().map(|file| essence::without_comments(&read(file))).collect();
    let mut faults = String::new();
    for stored in cases.iter().map(|case| case.with_extension("stderr")) {
        // A case that compiles leaves no file, and so has no errors.
        let actual = fs::read_to_string(scratch.join(&stored)).unwrap_or_default();
        if let Err(fault) = essence::compare(&read(&stored), &actual, &our_code) {
            faults += &format!("{}: {fault}\n{actual}\n", stored.display());
        }
    }
    fs::remove_dir_all(scratch).unwrap();
    assert!(recording.status.success(), "{faults}{}", String::from_utf8_lossy(&recording.stderr));
    assert!(faults.is_empty(), "Rust {version} differs from Rust {PINNED_RUST}:\n{faults}");
}

fn files(pattern: &str) -> Vec<PathBuf> {
    glob::glob(pattern).unwrap().map(Result::unwrap).collect()
}

fn read(file: &Path) -> String {
    fs::read_to_string(file).unwrap_or_else(|error| panic!("cannot read {file:?}: {error}"))
}
