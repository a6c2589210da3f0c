//! A function's own errors.

use std::error::Error as StdError;
use std::io;
use std::num::ParseIntError;
use std::rc::Rc;

use sub_lib::{Error, ErrorKind, install, package};

use super::call;

package!(Failing);

#[derive(Debug, PartialEq)]
struct OnlyDebug(u8);

type Alias<T> = Result<T, OnlyDebug>;

#[install(into = Failing, invoke)]
impl Failing {
    #[install(as = number)]
    fn parse(text: &str) -> Result<u8, ParseIntError> {
        text.parse()
    }

    fn aliased(text: &str) -> Alias<&str> {
        text.strip_prefix('+').ok_or(OnlyDebug(1))
    }

    fn io(text: &str) -> io::Result<()> {
        Err(io::Error::other(text))
    }

    fn text(text: &str) -> Result<(), String> {
        Err(text.into())
    }

    fn anyhow(text: &str) -> anyhow::Result<u8> {
        Ok(text.parse()?)
    }

    fn local_box(text: &str) -> Result<u8, Box<dyn StdError>> {
        Ok(text.parse()?)
    }

    fn not_send(text: &str) -> Result<(), Rc<str>> {
        Err(text.into())
    }

    fn borrowed(text: &str) -> Result<(), &str> {
        Err(text)
    }
}

fn failure(name: &str) -> Error {
    let error = call(&Failing, name, r#"["x\n"]"#).unwrap_err();
    assert_eq!((error.kind(), error.name()), (ErrorKind::SubFailed, Some(name)));
    error
}

#[test]
fn an_ok_is_unwrapped_under_any_alias() {
    assert_eq!(call(&Failing, "number", r#"["7"]"#).unwrap(), 7);
    assert_eq!(call(&Failing, "aliased", r#"["+a"]"#).unwrap(), "a");
}

#[test]
fn the_error_comes_back_under_its_own_type() {
    assert!(failure("number").returned::<ParseIntError>().is_some());
    assert!(failure("number").returned::<String>().is_none());
    assert_eq!(failure("aliased").clone().returned(), Some(&OnlyDebug(1)));
    assert_eq!(failure("io").returned().map(io::Error::kind), Some(io::ErrorKind::Other));
    assert_eq!(failure("text").returned::<String>().unwrap(), "x\n");
    assert!(failure("anyhow").returned::<anyhow::Error>().unwrap().is::<ParseIntError>());
    assert!(call(&Failing, "number", "[]").unwrap_err().returned::<ParseIntError>().is_none());
}

#[test]
fn every_error_has_a_message_and_a_real_error_is_the_source() {
    for name in ["io", "text", "not_send", "borrowed"] {
        assert_eq!(failure(name).to_string(), format!(r"sub `{name}` failed: x\n"));
    }
    assert_eq!(failure("aliased").to_string(), "sub `aliased` failed: OnlyDebug(1)");
    for name in ["number", "anyhow", "local_box"] {
        assert_eq!(failure(name).source().unwrap().to_string(), "invalid digit found in string");
    }
}
