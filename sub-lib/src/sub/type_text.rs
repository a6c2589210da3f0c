//! Turns what `type_name` prints into what a user would write.
//!
//! That output is not specified, so the results only describe: text of an unknown shape passes through.

use std::borrow::Cow;

/// The path of a function item; `None` for a closure, a pointer or a handle.
pub(crate) fn function_path(type_name: &'static str) -> Option<Cow<'static, str>> {
    let path = without_last_generics(type_name);
    let (owner, name) = path.rsplit_once("::")?;
    let is_wrapper = path.len() < type_name.len() && name.starts_with(char::is_uppercase);
    let is_pointer = ["&", "fn(", "for<", "dyn "].iter().any(|start| path.starts_with(start));
    if is_wrapper || is_pointer || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
        return None;
    }
    // `core::str::<impl str>::trim` is written `str::trim`.
    Some(match owner.split_once("<impl ").and_then(|(_, rest)| rest.strip_suffix('>')) {
        Some(self_type) => Cow::Owned(format!("{self_type}::{name}")),
        None => Cow::Borrowed(path),
    })
}

/// The last segment of [`function_path`].
pub(crate) fn function_name(type_name: &'static str) -> Option<&'static str> {
    function_path(type_name)?;
    without_last_generics(type_name).rsplit("::").next()
}

/// A type without its module paths; a `dyn Fn` type as `sig!` takes it.
pub(crate) fn short(type_name: &str) -> String {
    without_paths(&as_written(type_name))
}

/// "expected …, found …", in as much detail as tells the two types apart.
pub(crate) fn contrast(expected: &str, found: &str) -> String {
    let (short_expected, short_found) = (short(expected), short(found));
    let (long_expected, long_found) = (as_written(expected), as_written(found));
    if short_expected != short_found {
        format!("expected `{short_expected}`, found `{short_found}`")
    } else if long_expected != long_found {
        format!("expected `{long_expected}`, found `{long_found}`")
    } else {
        format!(
            "expected `{short_expected}`, found one that differs only in lifetimes or crate versions; \
             spell out the sub's own signature, with any `'static` and named lifetimes, \
             as in `run!(lib, \"name\" as fn(&[&str]) -> R, ..)`"
        )
    }
}

/// Fills in what a macro could not see: see [`Origin::prototype`](super::Origin::prototype).
pub(super) fn complete_prototype(written: &str, signature: &str) -> String {
    match (written.strip_suffix(" -> _"), SignatureText::of(signature)) {
        (Some(head), Some(parts)) => format!("{head}{}", without_paths(&parts.arrow())),
        _ if written.is_empty() => short(signature),
        _ => written.to_owned(),
    }
}

/// The `type_name` of a `dyn Fn`, taken apart. For an async one, `result` is what the future gives.
pub(crate) struct SignatureText<'a> {
    pub(crate) is_async: bool,
    pub(crate) params: &'a str,
    pub(crate) result: &'a str,
}

impl<'a> SignatureText<'a> {
    pub(crate) fn of(signature: &'a str) -> Option<Self> {
        let (_, rest) = without_markers(signature.strip_prefix("dyn ")?).split_once("Fn(")?;
        let mut depth = 1;
        let (params, rest) = rest.split_once(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0
        })?;
        let result = rest.strip_prefix(" -> ").unwrap_or("()");
        let awaited = awaited_type(result);
        Some(Self { is_async: awaited.is_some(), params, result: awaited.unwrap_or(result) })
    }

    fn arrow(&self) -> String {
        match self.result {
            "()" => String::new(),
            result => format!(" -> {}", result.replace("&'_ ", "&")),
        }
    }
}

/// The parameters of a prototype: `a: u8` and `b: (u8, u8)` for `fn(a: u8, b: (u8, u8)) -> u8`.
pub(crate) fn parameters(prototype: &str) -> Vec<&str> {
    prototype.split_once('(').map_or_else(Vec::new, |(_, rest)| split_list(rest))
}

/// The name in `name: Type`. A pattern and a bare type have none.
pub(crate) fn parameter_name(parameter: &str) -> Option<&str> {
    let name = parameter.split_once(": ")?.0.trim_start_matches("r#");
    (name != "_" && !name.contains(|c: char| c.is_ascii() && c != '_' && !c.is_alphanumeric()))
        .then_some(name)
}

/// Cuts `list` at the commas outside brackets, as far as a bracket that closes the list itself.
pub(crate) fn split_list(list: &str) -> Vec<&str> {
    let (mut items, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, c) in list.char_indices().chain([(list.len(), ')')]) {
        match c {
            '(' | '[' | '{' | '<' => depth += 1,
            '>' if list[..at].ends_with('-') => {}
            ',' | ')' if depth == 0 => {
                items.extend(Some(list[start..at].trim()).filter(|item| !item.is_empty()));
                start = at + 1;
                if c == ')' {
                    break;
                }
            }
            ')' | ']' | '}' | '>' => depth -= 1,
            _ => {}
        }
    }
    items
}

/// The `T` of a `BoxFuture<T>`.
fn awaited_type(result: &str) -> Option<&str> {
    let future = result.strip_prefix("core::pin::Pin<alloc::boxed::Box<")?.strip_suffix(">>")?;
    let future = future.trim_start_matches('(').trim_end_matches(')').trim_end_matches(" + '_");
    without_markers(future)
        .strip_prefix("dyn core::future::future::Future<Output = ")?
        .strip_suffix('>')
}

fn as_written(type_name: &str) -> String {
    let Some(parts) = SignatureText::of(type_name) else {
        return type_name.replace("&'_ ", "&");
    };
    let keyword = if parts.is_async { "async fn" } else { "fn" };
    format!("{keyword}({}){}", parts.params.replace("&'_ ", "&"), parts.arrow())
}

fn without_markers(mut text: &str) -> &str {
    let markers = [" + core::marker::Send", " + core::marker::Sync"];
    while let Some(rest) = markers.iter().find_map(|marker| text.strip_suffix(marker)) {
        text = rest;
    }
    text
}

fn without_paths(text: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '{' | '}');
    let mut short = String::new();
    for piece in text.split_inclusive("::") {
        short.push_str(match piece.strip_suffix("::") {
            Some(head) if head.ends_with(is_word) => head.trim_end_matches(is_word),
            _ => piece,
        });
    }
    short
}

fn without_last_generics(path: &str) -> &str {
    if !path.ends_with('>') {
        return path;
    }
    let mut depth = 0;
    let opening = path.char_indices().rev().find(|&(at, c)| {
        let closes = c == '>' && !path[..at].ends_with('-');
        depth += i32::from(closes) - i32::from(c == '<');
        depth == 0
    });
    opening.map_or(path, |(at, _)| &path[..at])
}

#[cfg(test)]
mod tests {
    use std::any::{type_name, type_name_of_val};

    use super::*;
    use crate::sub::BoxFuture;

    #[test]
    fn signatures_read_as_they_are_written() {
        type Nested = dyn Fn(&mut Vec<String>, (u8, u8)) -> Option<String> + Send + Sync;
        type Async = dyn for<'a> Fn(&'a str) -> BoxFuture<'a, Vec<u8>> + Send + Sync;
        assert_eq!(
            short(type_name::<Nested>()),
            "fn(&mut Vec<String>, (u8, u8)) -> Option<String>"
        );
        assert_eq!(short(type_name::<Async>()), "async fn(&str) -> Vec<u8>");
        assert_eq!(short(type_name::<dyn Fn() + Send + Sync>()), "fn()");
    }

    #[test]
    fn a_prototype_gives_the_names_of_its_parameters() {
        let prototype = "fn(a: Map<u8, u8>, r#type: fn(u8, u8) -> u8, (x, y): (u8, u8), &str, _: u8, é: u8) -> (u8, u8)";
        let names: Vec<_> = parameters(prototype).into_iter().map(parameter_name).collect();
        assert_eq!(names, [Some("a"), Some("type"), None, None, None, Some("é")]);
        assert!(parameters("fn() -> u8").is_empty() && parameters("").is_empty());
    }

    #[test]
    fn only_function_items_have_a_path() {
        let path = |name| function_path(name).map(Cow::into_owned);
        assert_eq!(path(type_name_of_val(&str::trim)).as_deref(), Some("str::trim"));
        assert_eq!(path(type_name_of_val(&drop::<fn() -> u8>)).as_deref(), Some("core::mem::drop"));
        assert_eq!(function_name(type_name_of_val(&Vec::<u8>::len)), Some("len"));
        assert_eq!(path(type_name_of_val(&|| ())), None);
        assert_eq!(path(type_name::<fn() -> String>()), None);
        assert_eq!(path(type_name::<Box<dyn Fn()>>()), None);
    }
}
