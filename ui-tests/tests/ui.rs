//! One folder a macro, one mistake a file. `UI=chain` runs one folder.

#[test]
fn each_mistake_explains_itself() {
    let folder = std::env::var("UI").unwrap_or_else(|_| "*".to_owned());
    let cases = trybuild::TestCases::new();
    cases.compile_fail(format!("tests/ui/{folder}/fail/*.rs"));
    // Run apart: with no passing case beside them, the failing ones are checked in one batch.
    drop(cases);
    trybuild::TestCases::new().pass(format!("tests/ui/{folder}/pass/*.rs"));
}
