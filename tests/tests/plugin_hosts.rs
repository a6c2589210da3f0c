//! `meta`, `subs` and `fork`.

use std::sync::atomic::{AtomicU8, Ordering::SeqCst};

use sub_lib::{ErrorKind, Lib, install, package, sub};

package!(Lints: fn(&str) -> bool);

#[derive(Debug, PartialEq)]
struct About {
    rank: u8,
    tags: Vec<String>,
}

#[install(into = Lints, meta = About { rank: 2, tags: Vec::new() })]
fn blank(line: &str) -> bool {
    line.is_empty()
}

#[install(into = Lints, meta = AtomicU8::new(0))]
fn ascii(line: &str) -> bool {
    line.is_ascii()
}

struct Rules;

#[install(meta = "rules")]
impl Rules {
    const RANK: u8 = 7;

    #[install(meta = Self::RANK)]
    fn ranked() {}

    #[install(meta = "own")]
    fn renamed() {}
}

#[test]
fn meta_is_found_by_its_type() {
    let blank = Lints.get("blank").unwrap();
    assert_eq!(blank.meta(), Some(&About { rank: 2, tags: Vec::new() }));
    assert_eq!(blank.meta::<u8>(), None);
    assert!(blank.set_subname("other").meta::<About>().is_some());
    assert_eq!(sub!(|| 1).meta::<About>(), None);
}

#[test]
fn every_handle_sees_the_same_value() {
    Lints.get("ascii").unwrap().meta::<AtomicU8>().unwrap().fetch_add(1, SeqCst);
    assert_eq!(Lints.has("ascii").unwrap().meta::<AtomicU8>().unwrap().load(SeqCst), 1);
}

#[test]
fn a_method_has_its_own_meta_before_that_of_its_block() {
    let [ranked, renamed] = ["ranked", "renamed"].map(|name| Lib::of::<Rules>().has(name).unwrap());
    assert_eq!((ranked.meta(), ranked.meta()), (Some(&7_u8), Some(&"rules")));
    assert_eq!(renamed.meta(), Some(&"own"));
}

#[test]
fn subs_are_typed_and_sorted() {
    let verdicts: Vec<_> =
        Lints.subs().unwrap().into_iter().map(|(name, lint)| (name, lint("a"))).collect();
    assert_eq!(verdicts, [("ascii".to_owned(), true), ("blank".to_owned(), false)]);
}

package!(Clashing: fn());

#[install(into = Clashing, as = same, plugin)]
fn one() {}

#[install(into = Clashing, as = same, plugin)]
fn other() {}

#[test]
fn subs_passes_over_no_fault() {
    let lib = Clashing.fork();
    Lib::install(&lib, "foreign", sub!(|| 1)).unwrap();
    let error = lib.subs().unwrap_err();
    let faults: Vec<_> =
        error.errors().iter().map(|fault| (fault.name().unwrap(), fault.kind())).collect();
    assert_eq!(faults, [("foreign", ErrorKind::WrongSignature), ("same", ErrorKind::Conflict)]);
}

#[test]
fn edits_do_not_cross_between_forks() {
    let first = Lints.fork();
    let second = first.fork();
    first.remove("blank");
    second.install("never", sub!(|_: &str| false)).unwrap();
    assert_eq!(first.names(), ["ascii"]);
    assert_eq!(second.names(), ["ascii", "blank", "never"]);
    assert_eq!(Lints.names(), ["ascii", "blank"]);
}
