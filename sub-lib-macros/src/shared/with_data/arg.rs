//! What `#[arg(..)]` says about a parameter.

use darling::FromMeta;
use darling::util::{Flag, Override};
use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Meta};

use crate::shared::name::SubName;
use crate::syntax::editor::notes::is_in_editor;
use crate::syntax::errors::{Errors, error};
use crate::syntax::options::{OptionValue, Options};
use crate::syntax::tokens::is_named_any;

const USAGE: &[&str] =
    &["context", "default", "default = value", "as = \"name\"", "flatten", "rest"];

#[derive(Default, FromMeta)]
struct WrittenOptions {
    context: Flag,
    flatten: Flag,
    rest: Flag,
    default: Option<Override<OptionValue>>,
    #[darling(rename = "as")]
    name: Option<OptionValue>,
}

/// The checked options of one parameter.
#[derive(Default)]
pub(crate) struct ArgOptions {
    pub(super) is_context: bool,
    /// `flatten` or `rest`, and where that word stands.
    pub(super) gathers: Option<(Gathering, Span)>,
    pub(super) default: Option<DefaultValue>,
    pub(super) name: Option<SubName>,
}

/// How a parameter takes the arguments that the others leave.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gathering {
    Flatten,
    Rest,
}

pub(super) enum DefaultValue {
    /// The bare word `default`, or `rest`.
    OfType(Span),
    Written(Box<Expr>),
}

impl ArgOptions {
    pub(crate) fn read(attrs: &[Attribute]) -> syn::Result<Self> {
        let mut lists = Vec::new();
        for attr in attrs.iter().filter(|attr| attr.path().is_ident("arg")) {
            match &attr.meta {
                Meta::List(list) if !list.tokens.is_empty() || is_in_editor() => lists.push(list),
                _ => return Err(error(attr, format!("give an option: `{}`", USAGE.join("`, `")))),
            }
        }
        if lists.is_empty() {
            return Ok(Self::default());
        }
        let (mut options, mut errors) = (Options::default(), Errors::default());
        for list in lists {
            options.append(list.parse_args()?);
        }
        let written: WrittenOptions = options.read(USAGE, &mut errors);
        errors.finish()?;
        let alone = [
            ("context", "the host supplies a `context` parameter, so it takes no other option"),
            (
                "flatten",
                "`flatten` takes no other option; write serde's attributes on the type's fields",
            ),
        ];
        for (word, advice) in alone.into_iter().filter(|(word, _)| options.find(word).is_some()) {
            let mut others =
                ["default", "as", "flatten", "rest"].into_iter().filter(|other| *other != word);
            if let Some(other) = others.find_map(|other| options.find(other)) {
                return Err(error(other, advice));
            }
        }
        let gathers = match (written.flatten.is_present(), written.rest.is_present()) {
            (true, _) => Some((Gathering::Flatten, written.flatten.span())),
            (_, true) => Some((Gathering::Rest, written.rest.span())),
            _ => None,
        };
        let default = match written.default {
            None => options.find("rest").map(|rest| DefaultValue::OfType(rest.span())),
            Some(Override::Inherit) => Some(DefaultValue::OfType(options.find("default").span())),
            Some(Override::Explicit(value)) => {
                Some(DefaultValue::Written(value.parse("expected an expression")?))
            }
        };
        let name = written
            .name
            .map(|name| name.parse::<SubName>("expected a name in quotes"))
            .transpose()?;
        if let Some(empty) = name.as_ref().filter(|name| name.text.is_empty()) {
            return Err(syn::Error::new(empty.span, "the name is empty; write one"));
        }
        Ok(Self { is_context: written.context.is_present(), gathers, default, name })
    }
}

/// Rust accepts neither of these on a parameter.
pub(crate) fn is_ours(attr: &Attribute) -> bool {
    is_named_any(attr, &["arg", "doc"])
}
