//! What a host asks of a reply, an error, a library and a sub.

use std::cell::Cell;

use serde::Deserialize;
use sub_lib::{Args, Chain, ErrorKind, Lib, Reply, StageSpec, install, package, sub};

use super::{args, outcome};

package!(Hosts);

struct Store(Cell<u8>);
struct User;

#[derive(Deserialize)]
struct Window {
    #[expect(dead_code, reason = "only its shape counts")]
    width: u8,
}

#[install(into = Hosts, invoke)]
fn visit(#[arg(context)] store: &Store, #[arg(context)] _user: &mut User, _n: u8) {
    store.0.set(1);
}

#[install(into = Hosts, invoke)]
async fn count(#[arg(context)] _user: &User) {}

#[install(into = Hosts, invoke)]
fn open(
    text: String,
    #[arg(flatten)] _window: &Window,
    /// How often.
    #[arg(as = "times", default)]
    _n: u8,
) -> String {
    text
}

#[install(into = Hosts, invoke)]
fn resize(text: String, _window: &Window) -> String {
    text
}

#[test]
fn a_reply_is_text_without_quotes() {
    let replies = [
        Reply::new("a\"\n"),
        Reply::new(()),
        Reply::new(None::<u8>),
        Reply::new(["a"]),
        Reply::new("null"),
    ];
    assert_eq!(
        replies.each_ref().map(|reply| reply.to_text().unwrap()),
        ["a\"\n", "", "null", r#"["a"]"#, "null"]
    );
    for reply in replies {
        assert_eq!(reply.to_json().unwrap(), serde_json::to_string(&reply).unwrap());
    }
    assert!(Reply::new(std::collections::BTreeMap::from([((), 1)])).to_json().is_err());
}

#[test]
fn the_functions_error_comes_back_whole() {
    let lib = Lib::new()
        .with(
            "f",
            sub!(
                #[invoke]
                || Err::<(), _>("x".repeat(1000))
            ),
        )
        .unwrap();
    let error =
        lib.invoke("f", (), &Args::default()).unwrap_err().into_returned::<u8>().unwrap_err();
    let clone = error.clone();
    let error = error.into_returned::<String>().unwrap_err();
    drop(clone);
    assert_eq!(error.into_returned::<String>().unwrap().len(), 1000);
}

#[test]
fn a_context_is_checked_for_every_function_and_none_runs() {
    let store = Store(Cell::new(0));
    Hosts.check_context((&mut User, &store)).unwrap();
    let error = Hosts.check_context(&store).unwrap_err();
    assert_eq!((error.kind(), store.0.get()), (ErrorKind::WrongSignature, 0));
    assert_eq!(
        error.to_string(),
        "2 errors:
- sub `count` needs `&User` as context, but the call gave `(&Store)`
- sub `visit` needs `&mut User` as context, but the call gave `(&Store)`"
    );
}

#[test]
fn the_parameters_make_a_usage_line() {
    let usage = |name| -> Vec<_> {
        Hosts.has(name).unwrap().parameters().unwrap().iter().map(ToString::to_string).collect()
    };
    assert_eq!(usage("open"), ["<text>", "[times]", "<_window>..."]);
    assert_eq!((usage("visit"), usage("count")), (vec!["<_n>".to_owned()], vec![]));
    let times = &Hosts.has("open").unwrap().parameters().unwrap()[1];
    assert_eq!(
        (times.name(), times.doc(), times.is_required()),
        ("times", Some("How often."), false)
    );
}

#[test]
fn a_fault_in_the_data_names_nothing_of_the_code() {
    assert_eq!(
        outcome(&Hosts, "opn", &Args::default()),
        "no sub `opn` in package `Hosts`; did you mean `open`?"
    );
    assert_eq!(
        outcome(&Hosts, "resize", &args(r#"["a", 1]"#)),
        "cannot call `resize`: argument 2 (`_window`): invalid type: integer `1`, expected a map"
    );
    let specs: Vec<StageSpec> = serde_json::from_str(r#"["resize", "opn", "count"]"#).unwrap();
    let error = Chain::<String>::from_spec(&Hosts, &specs).unwrap_err();
    let [faulty, unknown, misfit] = error.errors() else { panic!("{error}") };
    assert_eq!(faulty.to_string(), "stage 1 (`resize`): argument `_window` is missing");
    assert!(format!("{error:?}").contains("it is `fn(text: String, _window: &Window) -> String`"));
    assert!(!unknown.to_string().contains("::"), "{unknown}");
    assert!(misfit.to_string().contains("`invoke::hosts::Hosts` it is `async fn("), "{misfit}");
}
