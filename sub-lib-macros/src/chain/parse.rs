//! Reads a chain's stages and options, and checks them.

use darling::FromMeta;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Expr, Token};

use super::call::StageCall;
use super::closure::fit_closure;
use crate::syntax::crate_path::CratePath;
use crate::syntax::editor::code;
use crate::syntax::errors::{Errors, error};
use crate::syntax::form::{Form, Invocation};
use crate::syntax::options::{OptionValue, Options};
use crate::syntax::signature::Signature;
use crate::syntax::{off, walk};

pub(super) struct Chain {
    pub(super) krate: CratePath,
    pub(super) form: Form,
    pub(super) signature: Signature,
    pub(super) stages: Vec<Stage>,
}

pub(super) struct Stage {
    pub(super) call: StageCall,
    pub(super) rules: StageRules,
    pub(super) span: Span,
}

/// The options that apply to one stage: the chain's `#![..]`, overridden by the stage's `#[..]`.
#[derive(Clone, Copy, Default)]
pub(super) struct StageRules {
    pub(super) discards: bool,
    pub(super) on_undef: OnUndef,
}

/// What a stage does when the running value is `None`.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum OnUndef {
    #[default]
    Proceed,
    Skip,
    Blank,
}

#[derive(Default, FromMeta)]
struct ChainOptions {
    result: Option<OptionValue>,
    on_undef: Option<OptionValue>,
}

impl Chain {
    pub(super) fn read(invocation: Invocation) -> syn::Result<Self> {
        let Invocation { krate, options, form, body } = invocation;
        let mut errors = Errors::default();
        let signature = form.signature();
        errors.keep(signature.check_arity());
        if let Form::Value { name, .. } = &form {
            check_value(name.as_deref(), &signature, &mut errors);
        }
        let defaults = StageRules::default().overridden(&options, &mut errors);

        let mut stages = Vec::new();
        let (mut values, mut is_first) = (signature.params.len(), true);
        let read_stages = |input: ParseStream| {
            while off::skip_entries(input, Expr::parse)? {
                let rules = defaults.overridden(&Options::parse_outer(input)?, &mut errors);
                let mut written = parse_stage(input)?;
                if std::mem::take(&mut is_first) {
                    fit_closure(&mut written, &signature);
                }
                off::drop_from_expression(&mut written);
                let stage = Stage::check(written, rules, values, signature.is_async);
                stages.extend(errors.keep(stage));
                values = 1;
            }
            Ok(())
        };
        let read = read_stages.parse2(with_receivers(body));
        errors.finish_with(read.map(|()| Self { krate, form, signature, stages }))
    }
}

impl Stage {
    /// `values` is how many values the stage gets.
    fn check(written: Expr, rules: StageRules, values: usize, is_async: bool) -> syn::Result<Self> {
        if rules.on_undef != OnUndef::Proceed && values != 1 {
            let message = format!(
                "`on_undef` needs one `Option`, but the first stage gets {values} arguments; \
                 write `#[on_undef = proceed]` on it"
            );
            return Err(error(written, message));
        }
        let span = written.span();
        Ok(Self { call: StageCall::read(written, values, is_async)?, rules, span })
    }
}

impl StageRules {
    fn overridden(self, options: &Options, errors: &mut Errors) -> Self {
        const RESULTS: [(&str, bool); 2] = [("replace", false), ("discard", true)];
        const ON_UNDEFS: [(&str, OnUndef); 3] =
            [("proceed", OnUndef::Proceed), ("skip", OnUndef::Skip), ("blank", OnUndef::Blank)];

        let written: ChainOptions = options.read(&["result = discard", "on_undef = skip"], errors);
        let discards = written.result.and_then(|v| errors.keep(v.choose("result", &RESULTS)));
        let on_undef = written.on_undef.and_then(|v| errors.keep(v.choose("on_undef", &ON_UNDEFS)));
        Self {
            discards: discards.unwrap_or(self.discards),
            on_undef: on_undef.unwrap_or(self.on_undef),
        }
    }
}

fn check_value(name: Option<&Expr>, signature: &Signature, errors: &mut Errors) {
    if let Some(name) = name {
        errors.push(error(
            name,
            "`chain!` installs nothing, so it takes no name; put `#[install]` on the item form",
        ));
    }
    let types = signature.params.iter().map(|param| &param.ty).chain(&signature.output);
    for found in types.flat_map(|ty| walk::take_impl_traits(ty).1) {
        errors.push(error(
            found,
            "the value form is a closure, whose signature cannot hold `impl Trait`; \
             write a concrete type, or name the function: `chain! { fn name(..) = ..; }`",
        ));
    }
}

/// One stage, and the comma after it.
fn parse_stage(input: ParseStream) -> syn::Result<Expr> {
    if input.is_empty() || input.peek(Token![,]) {
        return Err(input.error("expected a stage: a function, a call, a `.method()` or a closure"));
    }
    let stage = code::expression(input)?;
    if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
        let is_item_over =
            input.peek(Token![;]) && (input.peek2(Token![fn]) || input.peek2(Token![pub]));
        return Err(input.error(if is_item_over {
            "`chain!` declares one function; give the next a `chain!` of its own"
        } else {
            "expected `,` between stages"
        }));
    }
    Ok(stage)
}

/// Turns each `.method()` stage into the expression `_.method()`.
fn with_receivers(body: TokenStream) -> TokenStream {
    let mut tokens = TokenStream::new();
    let mut at_start = true;
    for token in body {
        let punct = match &token {
            TokenTree::Punct(punct) => Some(punct.as_char()),
            _ => None,
        };
        if at_start && matches!(punct, Some('.' | '?')) {
            tokens.extend([TokenTree::from(Ident::new("_", token.span()))]);
        }
        let is_option = punct == Some('#')
            || matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket);
        at_start = punct == Some(',') || at_start && is_option;
        tokens.extend([token]);
    }
    tokens
}
