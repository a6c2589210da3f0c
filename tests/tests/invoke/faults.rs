//! Faulty calls, and what their errors give away.

use std::cell::Cell;
use std::collections::BTreeMap;

use sub_lib::{ErrorKind, install, package, sub};

use super::{args, call, call_with};

package!(Faults);

#[install(into = Faults, invoke)]
fn book(#[arg(context)] runs: &Cell<u8>, guest: &str, nights: u8, #[arg(default = 1)] beds: u8) {
    runs.set(runs.get() + 1 + nights + beds + u8::from(guest.is_empty()));
}

#[install(into = Faults)]
fn secret() {}

#[install(into = Faults, as = twice, plugin, invoke)]
#[install(into = Faults, as = hidden_twice, plugin)]
fn one_rival() {}

#[install(into = Faults, as = twice, plugin)]
#[install(into = Faults, as = hidden_twice, plugin)]
fn other_rival() {}

fn refusal(json: &str) -> String {
    let runs = Cell::new(0_u8);
    let error = call_with(&Faults, "book", &runs, &args(json)).unwrap_err();
    assert_eq!(
        (error.kind(), error.name(), runs.get()),
        (ErrorKind::InvalidArguments, Some("book"), 0)
    );
    error.to_string()
}

#[test]
fn each_fault_names_its_argument() {
    for (given, fault) in [
        (r#"{"guest": "a"}"#, "argument `nights` is missing"),
        ("[1, 1]", "argument 1 (`guest`): invalid type: integer `1`, expected a string"),
        (r#"["a", 300]"#, "argument 2 (`nights`): invalid value: integer `300`, expected u8"),
        (r#"["a", 1, 1, 1]"#, "expected 3 arguments at most, found 4"),
        (
            r#"{"guest": "a", "nights": 1, "beds": null}"#,
            "argument `beds`: invalid type: null, expected u8",
        ),
        (r#"{"guest": "a", "nights": 1, "nights": 2}"#, "argument `nights` is given twice"),
        (
            r#"{"guest": "a", "nights": 1, "bed": 2}"#,
            "unknown argument `bed`; did you mean `beds`?",
        ),
        (
            r#"{"guest": "a", "nights": 1, "runs": 2}"#,
            "unknown argument `runs`; the names are `guest`, `nights`, `beds`",
        ),
    ] {
        assert_eq!(refusal(given), format!("cannot call `book`: {fault}"));
    }
    assert_eq!(
        refusal("7"),
        "cannot call `book`: expected a map or a list of arguments, found integer `7`"
    );
}

#[derive(serde::Deserialize)]
enum Room {
    Suite { beds: Vec<u8> },
}

#[install(into = Faults, invoke)]
fn plan(floors: BTreeMap<String, Vec<Room>>) -> usize {
    floors.values().flatten().map(|Room::Suite { beds }| beds.len()).sum()
}

#[test]
fn a_fault_inside_an_argument_has_its_path() {
    let given = r#"{"floors": {"a": [], "top\n": [{"Suite": {"beds": [1, "two"]}}]}}"#;
    assert_eq!(
        call(&Faults, "plan", given).unwrap_err().to_string(),
        r#"cannot call `plan`: argument `floors`, at `floors.top\n[0].Suite.beds[1]`: invalid type: string "two", expected u8"#
    );
}

#[test]
fn one_error_names_every_faulty_argument() {
    assert_eq!(
        refusal(r#"{"Guest": "a", "nights": "two", "beds": -1}"#),
        "cannot call `book`: 4 errors:
- unknown argument `Guest`; did you mean `guest`?
- argument `guest` is missing
- argument `nights`: invalid type: string \"two\", expected u8
- argument `beds`: invalid value: integer `-1`, expected u8"
    );
}

#[test]
fn a_message_quotes_little_of_the_data_and_escapes_it() {
    let huge = format!(r"\u001b\n{}", "é".repeat(100_000));
    for given in
        [format!(r#"{{"{huge}": 1}}"#), format!(r#"["a", "{huge}"]"#), format!(r#""{huge}""#)]
    {
        let message = refusal(&given);
        assert!(message.len() < 1000 && !message.contains('\u{1b}'), "{message}");
        assert!(message.lines().skip(1).all(|line| line.starts_with("- ")), "{message}");
    }
}

#[test]
fn a_sub_that_did_not_opt_in_looks_like_none_at_all() {
    let message = |name| {
        let error = call(&Faults, name, "null").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::UnknownName);
        error.to_string().replace(name, "_")
    };
    for name in ["secret", "secrets", "hidden_twice", "hidden_twic"] {
        assert_eq!(message(name), message("absent"));
    }
    assert!(message("boook").ends_with("did you mean `book`?"));
}

#[test]
fn a_conflict_names_no_rival() {
    let error = call(&Faults, "twice", "null").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conflict);
    assert!(!error.to_string().contains("rival"), "{error}");
}

#[test]
fn suggestions_follow_the_edits_of_a_library() {
    let lib = Faults.fork();
    let is_suggested =
        || call(&lib, "boook", "null").unwrap_err().to_string().contains("did you mean");
    let original = lib.reinstall("book", sub!(|| ())).unwrap();
    assert!(!is_suggested());
    assert_eq!(call(&lib, "book", "null").unwrap_err().kind(), ErrorKind::UnknownName);
    lib.reinstall("book", original);
    assert!(is_suggested());
    lib.remove("book");
    assert!(!is_suggested());
}
