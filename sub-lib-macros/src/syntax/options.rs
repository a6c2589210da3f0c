//! Options: `name`, `name = value` and `name(..)`, in an attribute's list or in `#[..]` and
//! `#![..]`.
//!
//! This module splits the list itself, because darling would split `Map<K, V>` at its comma.
//! Darling then fills a struct from the pieces; see [`Options::read`].

use darling::FromMeta;
use darling::ast::NestedMeta;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Expr, MacroDelimiter, Meta, MetaList, MetaNameValue, Token, Type, token};

use super::editor::code;
use super::editor::notes::{is_in_editor, keep_type, offer, tolerate};
use super::errors::{Errors, error};
use super::off;

const EXPECTED_OPTION: &str = "expected an option, written `name` or `name = value`";

/// Options as the user wrote them.
#[derive(Clone, Default)]
pub(crate) struct Options(Vec<Meta>);

impl Parse for Options {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut options = Vec::new();
        while off::skip_entries(input, parse_option)? {
            if input.peek(Token![,]) {
                tolerate(input.error(EXPECTED_OPTION))?;
            } else {
                options.push(parse_option(input)?);
            }
            if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
                tolerate(input.error("expected `,` between options, or `=` before a value"))?;
            }
        }
        Ok(Self(options))
    }
}

impl Options {
    /// Reads any `#![..]` that stand next.
    pub(crate) fn parse_inner(input: ParseStream) -> syn::Result<Self> {
        let mut options = Self::default();
        while input.peek(Token![#]) && input.peek2(Token![!]) {
            input.parse::<Token![#]>()?;
            input.parse::<Token![!]>()?;
            options.append_bracketed(input)?;
        }
        Ok(options)
    }

    /// Reads any `#[..]` that stand next.
    pub(crate) fn parse_outer(input: ParseStream) -> syn::Result<Self> {
        let mut options = Self::default();
        while input.parse::<Option<Token![#]>>()?.is_some() {
            if let Some(bang) = input.parse::<Option<Token![!]>>()? {
                return Err(error(
                    bang,
                    "`#![..]` sets an option for the whole, and goes first in the macro",
                ));
            }
            options.append_bracketed(input)?;
        }
        Ok(options)
    }

    fn append_bracketed(&mut self, input: ParseStream) -> syn::Result<()> {
        let list;
        syn::bracketed!(list in input);
        self.append(list.parse()?);
        Ok(())
    }

    pub(crate) fn append(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The option of that name, for an error to point at.
    pub(crate) fn find(&self, name: &str) -> Option<&Meta> {
        self.0.iter().find(|option| option.path().is_ident(name))
    }

    /// Reads the options into a struct whose fields all have defaults. `usage` lists every allowed
    /// option as it is written, such as `"plugin"`, `"into = Package"` or `"generics(i32)"`, so a
    /// new option needs both a field and an entry there. Faulty options go to `errors` and are left
    /// out. An editor completes the names from `usage` too.
    pub(crate) fn read<T: FromMeta + Default>(&self, usage: &[&str], errors: &mut Errors) -> T {
        let list = self.checked(usage, errors);
        errors.keep(T::from_list(&list).map_err(syn::Error::from)).unwrap_or_default()
    }

    /// The options that fit `usage`. This is apart from [`Self::read`] so that it is compiled once.
    fn checked(&self, usage: &[&str], errors: &mut Errors) -> Vec<NestedMeta> {
        let written: Vec<_> =
            self.0.iter().filter_map(|option| option.path().get_ident()).collect();
        offer(&written, &usage.iter().map(|form| (name_in(form), *form)).collect::<Vec<_>>());
        let mut sound: Vec<&Meta> = Vec::new();
        for option in &self.0 {
            if sound.iter().any(|earlier| earlier.path() == option.path()) {
                errors.push(error(option.path(), "this option is given twice; remove one"));
            } else if errors.keep(check_usage(option, usage)).is_some() {
                sound.push(option);
            }
        }
        sound.into_iter().cloned().map(NestedMeta::Meta).collect()
    }
}

fn parse_option(input: ParseStream) -> syn::Result<Meta> {
    if !input.peek(Ident::peek_any) {
        return Err(input.error(EXPECTED_OPTION));
    }
    // An editor completes the option `as` to `r#as`.
    let path = Ident::parse_any(input)?.unraw().into();
    if let Some(eq_token) = input.parse::<Option<Token![=]>>()? {
        if input.is_empty() || input.peek(Token![,]) {
            return Err(error(eq_token, "expected a value after `=`"));
        }
        return Ok(Meta::NameValue(MetaNameValue { path, eq_token, value: parse_value(input)? }));
    }
    if input.peek(token::Paren) {
        let list;
        let delimiter = MacroDelimiter::Paren(syn::parenthesized!(list in input));
        return Ok(Meta::List(MetaList { path, delimiter, tokens: list.parse()? }));
    }
    Ok(Meta::Path(path))
}

/// Reads a type or an expression. Anything else is kept as one token, such as the keyword `return`.
fn parse_value(input: ParseStream) -> syn::Result<Expr> {
    fn fills_value<T: Parse>(input: ParseStream) -> bool {
        let ahead = input.fork();
        ahead.parse::<T>().is_ok() && (ahead.is_empty() || ahead.peek(Token![,]))
    }
    // syn would take the `Some` of a `macro_rules!` fragment `Some(1)` for a type, and complain only later.
    let fragment = input.cursor().group(Delimiter::None).map(|(inside, ..)| inside.token_stream());
    let may_be_type = fragment.is_none_or(|tokens| syn::parse2::<Type>(tokens).is_ok());
    if may_be_type && fills_value::<Type>(input) {
        let tokens = input.parse::<Type>()?.into_token_stream();
        keep_type(&tokens);
        return Ok(syn::parse2(tokens.clone()).unwrap_or(Expr::Verbatim(tokens)));
    }
    if input.fork().parse::<Expr>().is_ok() || is_in_editor() {
        return code::expression(input);
    }
    Ok(Expr::Verbatim(input.parse::<TokenTree>()?.into()))
}

/// The name in an option's usage: `into` in `into = Package`.
fn name_in(form: &str) -> &str {
    form.split([' ', '(']).next().unwrap_or_default()
}

fn check_usage(option: &Meta, usage: &[&str]) -> syn::Result<()> {
    let forms: Vec<_> =
        usage.iter().copied().filter(|form| option.path().is_ident(name_in(form))).collect();
    if forms.is_empty() {
        let name = option.path().to_token_stream();
        let advice = match usage {
            [] => "none applies here".to_owned(),
            [only] => format!("the only option here is `{only}`"),
            [most @ .., last] => format!("write `{}` or `{last}`", most.join("`, `")),
        };
        return Err(error(&name, format!("unknown option `{name}`; {advice}")));
    }
    let fits = |form: &&str| match option {
        Meta::Path(_) => !form.contains(['=', '(']),
        Meta::NameValue(_) => form.contains('='),
        Meta::List(_) => form.contains('(') && !form.contains('='),
    };
    if forms.iter().any(fits) {
        return Ok(());
    }
    Err(error(option, format!("write this option as `{}`", forms.join("` or `"))))
}

/// An option's value, or what its parentheses hold, left as tokens.
#[derive(Clone)]
pub(crate) struct OptionValue(pub(crate) TokenStream);

impl FromMeta for OptionValue {
    fn from_meta(option: &Meta) -> darling::Result<Self> {
        Ok(Self(match option {
            Meta::Path(path) => path.to_token_stream(),
            Meta::List(list) => list.tokens.clone(),
            Meta::NameValue(pair) => pair.value.to_token_stream(),
        }))
    }
}

impl OptionValue {
    /// The value as a `T`; `expected` says what to write otherwise.
    pub(crate) fn parse<T: Parse>(&self, expected: &str) -> syn::Result<T> {
        syn::parse2(self.0.clone()).map_err(|_| error(&self.0, expected))
    }

    /// Looks the value up among `choices`. The error lists them all.
    pub(crate) fn choose<T: Copy>(&self, option: &str, choices: &[(&str, T)]) -> syn::Result<T> {
        let words: Vec<_> = choices.iter().map(|&(word, _)| (word, option)).collect();
        self.position_among(&words).map(|position| choices[position].1)
    }

    /// Each of the `words` comes with its option's name.
    fn position_among(&self, words: &[(&str, &str)]) -> syn::Result<usize> {
        let word = Ident::parse_any.parse2(self.0.clone()).ok();
        offer(word.as_ref().as_slice(), words);
        let written = word.map_or_else(|| self.0.to_string(), |word| word.unraw().to_string());
        words.iter().position(|(word, _)| *word == written).ok_or_else(|| {
            let forms: Vec<_> =
                words.iter().map(|(word, option)| format!("`{option} = {word}`")).collect();
            error(&self.0, format!("unknown value `{written}`; write {}", forms.join(" or ")))
        })
    }
}

/// Skips any leading `#![..]` without checking them, and asks `look` about what follows.
pub(crate) fn peek_after_options(written: &TokenStream, look: fn(ParseStream) -> bool) -> bool {
    let read = |input: ParseStream| {
        while input.peek(Token![#]) && input.peek2(Token![!]) {
            (0..3).try_for_each(|_| input.parse::<TokenTree>().map(drop))?;
        }
        let seen = look(input);
        input.parse::<TokenStream>().map(|_| seen)
    };
    read.parse2(written.clone()).unwrap_or(false)
}
