//! The examples `tidy` and `shell`, run as their users run them.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

/// Built here, since `cargo test --test examples` alone would leave them stale.
static EXAMPLES: LazyLock<PathBuf> = LazyLock::new(|| {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "build",
        "--workspace",
        "--example",
        "tidy",
        "--example",
        "shell",
        "--message-format",
        "json",
    ]);
    let output = cargo.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/..")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let messages =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let mut executables =
        messages.filter_map(|message| message.unwrap()["executable"].as_str().map(PathBuf::from));
    executables.next().unwrap().parent().unwrap().to_owned()
});

struct Run {
    ok: bool,
    out: String,
    err: String,
}

fn run(example: &str, arguments: &[&Path], input: &str) -> Run {
    let mut command = Command::new(EXAMPLES.join(example));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { ok: output.status.success(), out: text(output.stdout), err: text(output.stderr) }
}

fn tidy(rules: impl AsRef<[u8]>, data: impl AsRef<[u8]>) -> Run {
    let test = std::thread::current().name().unwrap().to_owned();
    let [rules_file, data_file] = ["toml", "csv"]
        .map(|kind| Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{test}.{kind}")));
    fs::write(&rules_file, rules).unwrap();
    fs::write(&data_file, data).unwrap();
    run("tidy", &[&rules_file, &data_file], "")
}

const RULES: &str = r#"
[columns]
Name = ["trim", "squeeze", "upper", { sub = "truncate", args = [5] }]
[checks]
Age = ["integer"]
"#;
const DATA: &str = "Name,Age,Note\n  zoë  b c ,30, as is \n\n\"two\nlines\",x,\nal,7,\"a,b\"\n";
const CLEANED: &str = "Name,Age,Note\nZOË B,30, as is \nAL,7,\"a,b\"\n";

#[test]
fn tidy_demonstrates_itself_and_lists_its_cleaners() {
    let demo = run("tidy", &[], "");
    assert!(
        demo.ok && demo.out.contains("\nEnamel mug,MG-014,blue,12,left  as it is\n"),
        "{}",
        demo.out
    );
    assert!(demo.err.ends_with("6 rows read, 4 written (3 changed), 2 left out\n"), "{}", demo.err);
    let list = run("tidy", &[Path::new("--list")], "").out;
    assert!(list.contains("truncate  fn(text: &str, n: usize) -> &str"), "{list}");
}

#[test]
fn tidy_gives_one_result_however_the_file_was_saved() {
    let utf16 = format!("\u{feff}{DATA}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let saved: [Vec<u8>; 7] = [
        DATA.into(),
        format!("\u{feff}{}", DATA.replace('\n', "\r\n")).into(),
        DATA.replace('\n', "\r").into(),
        DATA.trim_end().into(),
        DATA.replace(',', ";").replace("a;b", "a,b").into(),
        DATA.replace(',', "\t").replace("a\tb", "a,b").into(),
        utf16,
    ];
    for data in saved {
        let run = tidy(RULES, &data);
        assert_eq!((run.ok, run.out.as_str()), (true, CLEANED), "{data:?}");
        let rejection = run.err.lines().next().unwrap();
        assert!(
            rejection.starts_with("line 4: ") && rejection.ends_with("text.parse::<i64>().is_ok()"),
            "{rejection}"
        );
    }
}

#[test]
fn tidy_names_an_encoding_as_the_cause_and_takes_it_as_an_option() {
    let latin: Vec<u8> = DATA.chars().map(|c| u8::try_from(c).unwrap()).collect();
    let refused = tidy(RULES, &latin);
    assert!(!refused.ok && refused.err.contains("line 2 is not UTF-8"), "{}", refused.err);
    assert_eq!(tidy(format!("encoding = \"windows-1252\"\n{RULES}"), &latin).out, CLEANED);
}

#[test]
fn tidy_reads_rules_in_utf_16_and_refuses_a_code_page() {
    for mark in ["", "\u{feff}"] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let rules: Vec<_> = format!("{mark}{RULES}").encode_utf16().flat_map(bytes).collect();
            assert_eq!(tidy(&rules, DATA).out, CLEANED, "{rules:?}");
        }
    }
    let run = tidy(b"[columns]\n\"\xc2ge\" = []", DATA);
    assert!(!run.ok && run.err.starts_with("tidy: line 2 of "), "{}", run.err);
    assert!(run.err.ends_with("is not UTF-8; save the file as UTF-8\n"), "{}", run.err);
}

#[test]
fn tidy_skips_what_is_above_the_header_and_says_so() {
    let semicolons = DATA.replace(',', ";").replace("a;b", "a,b");
    let colons = semicolons.replace(';', ":");
    for (above, data, first_report) in [
        ("Staff\n\n", DATA, r#"line 1: skipped, as it is above the header: ["Staff"]"#),
        ("Name,,\n,,\n", DATA, r#"line 1: skipped, as it is above the header: ["Name", "", ""]"#),
        (
            "a, b, c, d\r\n",
            &semicolons,
            r#"line 1: skipped, as it is above the header: ["a, b, c, d"]"#,
        ),
        ("sep=:\r\n", &colons, "line 1: skipped, as it names the separator ':'"),
        (
            "\u{feff}\"SEP=;\";;\nStaff\n",
            &semicolons,
            "line 1: skipped, as it names the separator ';'",
        ),
    ] {
        let run = tidy(RULES, format!("{above}{data}"));
        assert_eq!((run.out.as_str(), run.err.lines().next()), (CLEANED, Some(first_report)));
        let rejection = format!("\nline {}: left out", 4 + above.lines().count());
        assert!(run.err.contains(&rejection), "{}", run.err);
    }
}

#[test]
fn tidy_tells_a_header_from_a_title_or_data_with_the_same_word() {
    let rules = "[columns]\nName = [\"upper\"]";
    for (data, cleaned) in [
        ("Name\nName,Age\nal,7\n", "Name,Age\nAL,7\n"),
        ("Staff\nName\nal\n", "Name\nAL\n"),
        (",Name\n1,al\n2,name\n", ",Name\n1,AL\n2,NAME\n"),
    ] {
        assert_eq!(tidy(rules, data).out, cleaned);
    }
    let run = tidy(rules, "Field,Value\nAge,7\nName,al\n");
    assert!(!run.ok && run.out.is_empty() && run.err.contains("only line 3 names"), "{}", run.err);
}

#[test]
fn tidy_matches_a_header_in_another_case_or_form() {
    let rules = "[columns]\n\"Größe\" = [\"upper\"]";
    for name in ["größe", "GRÖSSE", "Gro\u{308}ße", " GRO\u{308}SSE", "Ｇröße"] {
        let run = tidy(rules, format!("{name},NOTE\nxl,a\n"));
        assert_eq!(run.out, "Größe,NOTE\nXL,a\n");
        assert!(run.err.starts_with(&format!("column {name:?} is taken as \"Größe\"\n")));
    }
    // The closest spelling wins.
    for closest in ["Größe", "Gro\u{308}ße"] {
        assert_eq!(tidy(rules, format!("größe,{closest}\nxl,xl\n")).out, "größe,Größe\nxl,XL\n");
    }
}

#[test]
fn tidy_refuses_a_name_that_is_ambiguous() {
    for (rules, header, cause) in [
        ("Id = []", "id,ID", r#"column "Id" could be any of ["id", "ID"]"#),
        ("Id = []\nid = []", "ID,x", r#"both "Id" and "id", but the header has only "ID""#),
        ("Id = []\nid = []", "id,x", r#"both "id" and "Id", but the header has only "id""#),
    ] {
        let run = tidy(format!("[columns]\n{rules}"), format!("{header}\n1,2\n"));
        assert!(!run.ok && run.out.is_empty() && run.err.contains(cause), "{}", run.err);
    }
}

#[test]
fn tidy_truncates_between_whole_characters() {
    let rules = "[columns]\na = [{ sub = \"truncate\", args = [2] }]";
    let run = tidy(rules, "a\néée\ne\u{301}e\u{301}e\n🇫🇷🇮🇹🇪🇸\n");
    assert_eq!(run.out, "a\néé\ne\u{301}e\u{301}\n🇫🇷🇮🇹\n");
}

#[test]
fn tidy_without_checks_keeps_every_row() {
    let run = tidy("[columns]\nb = [\"lower\"]", "a, b\n1,X\n2\n3,Y,Z\n");
    assert_eq!((run.ok, run.out.as_str()), (true, "a, b\n1,x\n2\n3,y,Z\n"));
    assert!(run.err.starts_with("line 3: 1 cells, but 2 columns\n"), "{}", run.err);
}

#[test]
fn tidy_refuses_faulty_rules_before_any_output() {
    for (rules, cause) in [
        ("[columns]\nName = [\"trmi\"]", "did you mean `trim`?"),
        ("[columns]\nName = [{ sub = \"truncate\", args = [\"x\"] }]", "expected usize"),
        ("[columns]\nName = [\"truncate\"]", "argument `n` is missing"),
        ("[columns]\n\"Na\\u001bme\" = [\"trim\"]", r#"unknown column "Na\u{1b}me""#),
        ("[checks]\nAge = [\"integr\"]", "did you mean `integer`?"),
        ("[colums]", "unknown field `colums`"),
    ] {
        let run = tidy(rules, DATA);
        assert!(!run.ok && run.out.is_empty() && run.err.contains(cause), "{rules}: {}", run.err);
    }
}

#[test]
fn shell_runs_typed_commands_and_makes_help_from_their_docs() {
    let input =
        "echo a  b\n\n+ 1 2.5\nrepeat 1999\nsum x\nehco\nhelp\nhelp repeat\nexit\necho unreached\n";
    let Run { ok, out, err } = run("shell", &[], input);
    assert!(ok && out.starts_with("a b\n3.5\n1999 1999\n"), "{out}");
    assert!(out.contains("\necho [words]...         Prints its words.\n"), "{out}");
    let explained =
        "repeat <word> [times]\nRepeats a word.\n  [times]   How often; twice if you do not say.\n";
    assert!(out.ends_with(explained), "{out}");
    assert!(err.contains("argument 1 (`numbers`): invalid type: string \"x\""), "{err}");
    assert!(err.contains("no sub `ehco` in package `Commands`; did you mean `echo`?"), "{err}");
}
