//! Builds and runs the crates in `tests/consumers`, which depend on sub-lib as users' crates do.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("consumers")
}

fn cargo() -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("consumers"));
    cargo.env("CARGO_TARGET_DIR", target());
    cargo
}

/// How to build one program with the release profile.
#[derive(Debug)]
struct Build<'a> {
    package: &'a str,
    program: &'a str,
    features: &'a str,
    /// Settings of the profile, each by the end of its `CARGO_PROFILE_RELEASE_*` variable.
    profile: &'a [(&'a str, &'a str)],
    /// The compiler's flags for the program alone. They override the profile.
    flags: &'a [&'a str],
}

impl<'a> Build<'a> {
    fn of(package: &'a str) -> Self {
        Self { package, program: package, features: "", profile: &[], flags: &[] }
    }

    /// Builds and runs the program, and returns what it prints.
    fn output(&self) -> String {
        // Every build of a program goes to the same path.
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);

        let profile = self.profile.iter();
        self.run(
            cargo()
                .args(["rustc", "--quiet", "--release", "--locked", "--package", self.package])
                .args(["--bin", self.program, "--features", self.features, "--"])
                .args(self.flags)
                .envs(profile.map(|(key, value)| (format!("CARGO_PROFILE_RELEASE_{key}"), value))),
        );
        self.run(&mut Command::new(target().join("release").join(self.program)))
    }

    fn run(&self, command: &mut Command) -> String {
        let output = command.output().unwrap();
        assert!(output.status.success(), "{self:?}\n{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}

fn assert_host_has_both_plugins(units: &str, lto: &str, flags: &[&str]) {
    // Optimised, so that whatever looks unused is removed.
    let profile = &[("OPT_LEVEL", "1"), ("CODEGEN_UNITS", units), ("LTO", lto)];
    let build = Build { profile, flags, ..Build::of("host") };
    let expected = "count: 2\necho: TO MAIN\ngit-push: pushed to main\ndirectly: to main\n";
    assert_eq!(build.output(), expected, "{build:?}");
}

fn assert_every_macro_works(package: &str, features: &str) {
    let build = Build { features, ..Build::of(package) };
    assert_eq!(build.output(), format!("every macro works in {package}\n"));
}

#[test]
fn plugins_are_found_without_lto_and_in_a_stripped_host() {
    for units in ["1", "256"] {
        assert_host_has_both_plugins(units, "off", &[]);
        assert_host_has_both_plugins(units, "off", &["-Cstrip=symbols"]);
    }
}

#[test]
fn plugins_are_found_under_thin_and_fat_lto() {
    for units in ["1", "256"] {
        assert_host_has_both_plugins(units, "thin", &[]);
        // Cargo compiles dependencies alike for both kinds, but would build them all again.
        assert_host_has_both_plugins(units, "thin", &["-Clto=fat"]);
    }
}

#[test]
fn a_host_that_does_not_name_its_plugin_is_told_to() {
    let message = Build { program: "forgetful", ..Build::of("host") }.output();
    assert!(message.contains("`git-push`") && message.contains("as _;"), "{message}");
    assert!(!message.contains("`echo`"), "{message}");
}

#[test]
fn a_program_without_installs_links_and_lists_nothing() {
    assert_eq!(Build::of("empty").output(), "[] []\n");
}

#[test]
fn every_macro_works_from_a_renamed_dependency() {
    assert_every_macro_works("renamed", "");
}

#[test]
fn every_macro_works_through_a_facade() {
    assert_every_macro_works("behind-facade", "");
}

#[test]
fn every_macro_passes_strict_lints_in_both_editions() {
    for package in ["edition-2021", "edition-2024"] {
        assert_every_macro_works(package, "");
        assert_every_macro_works(package, "all");
    }
}

#[test]
fn using_a_package_before_main_loses_no_later_install() {
    let output = Build::of("early").output();
    let (before, after) = output.split_once('\n').unwrap();
    assert_eq!(before, "before main: 1 of 2");
    assert_eq!(
        after,
        "[Ok(1), Ok(2)]\n[Ok(1), Ok(2), Err(Conflict), Ok(9)]\n[\"a\", \"b\"] Some(\"disputed\")\n"
    );
}

#[test]
fn spec_arguments_are_read_alike_with_the_features_of_serde_json() {
    let arguments = ["test", "--quiet", "--release", "--locked", "--package", "json-features"];
    let output = cargo().args(arguments).output().unwrap();
    let printed = [output.stdout, output.stderr].concat();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&printed));
}
