//! Text for people to read: prototypes, docs, source code and parts of messages.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, Block, Expr, ExprLit, Lit, Meta};

use super::tokens::ungroup_expr;

/// Prints a type, a pattern or a path as rustfmt would. `to_string` would put a space between any
/// two tokens.
pub(crate) fn of_code(tokens: impl ToTokens) -> String {
    let mut words = Vec::new();
    split_into_words(tokens.into_token_stream(), &mut words);
    let mut text = String::new();
    let mut previous = "";
    for word in &words {
        if needs_space(previous, word) {
            text.push(' ');
        }
        text.push_str(word);
        previous = word;
    }
    text
}

fn split_into_words(tokens: TokenStream, words: &mut Vec<String>) {
    let mut joined = false;
    for token in tokens {
        let word = match &token {
            TokenTree::Group(group) => match group.delimiter() {
                Delimiter::Parenthesis => format!("({})", of_code(group.stream())),
                Delimiter::Bracket => format!("[{}]", of_code(group.stream())),
                Delimiter::Brace => format!("{{ {} }}", of_code(group.stream())),
                Delimiter::None => of_code(group.stream()),
            },
            _ => token.to_string(),
        };
        match words.last_mut() {
            Some(last)
                if joined && matches!((&**last, &*word), ("'", _) | ("-", ">") | (":", ":")) =>
            {
                last.push_str(&word);
            }
            _ => words.push(word),
        }
        joined = matches!(&token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
    }
}

fn needs_space(previous: &str, next: &str) -> bool {
    let is_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '"');
    let is_operator = |word: &str| matches!(word, "->" | "+" | "=" | "@" | "as");
    let takes_operand =
        previous.starts_with('\'') || matches!(previous, "mut" | "const" | "dyn" | "impl");
    if previous.is_empty() || matches!(next, "," | ";" | ":" | ">") {
        return false;
    }
    matches!(previous, "," | ";" | ":")
        || is_operator(previous)
        || is_operator(next)
        || takes_operand
        || (previous.ends_with(is_name) || previous == ">")
            && next.starts_with(|c| is_name(c) || c == '{')
}

/// The doc comments among `attrs`, as a `&'static str` expression.
pub(crate) fn of_docs(attrs: &[Attribute]) -> TokenStream {
    let docs = attrs.iter().filter_map(|attr| match &attr.meta {
        Meta::NameValue(doc) if doc.path.is_ident("doc") => Some(ungroup_expr(&doc.value)),
        _ => None,
    });
    let literal = |doc: &Expr| match doc {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(unindent(&text.value())),
        _ => None,
    };
    if let Some(lines) = docs.clone().map(literal).collect::<Option<Vec<_>>>() {
        return lines.join("\n").trim().to_token_stream();
    }
    // `#[doc = include_str!(..)]` and its like are known only to the compiler.
    let pieces = docs.map(|doc| literal(doc).map_or_else(|| quote!(#doc), |text| quote!(#text)));
    quote!(::core::concat!(#(#pieces, "\n"),*).trim_ascii())
}

fn unindent(doc: &str) -> String {
    let lines: Vec<_> = doc.lines().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
    lines.join("\n")
}

pub(crate) fn of_block(block: &Block) -> String {
    let statements = &block.stmts;
    between_braces(block.brace_token.span.join(), &quote!(#(#statements)*))
}

/// The source text of a block's contents, with its layout if possible. `braces` is the block's
/// span, and `tokens` are its contents.
pub(crate) fn between_braces(braces: Span, tokens: &TokenStream) -> String {
    let printed = tokens.to_string();
    let written = braces.source_text().and_then(|text| {
        let inner = text.strip_prefix('{')?.strip_suffix('}')?.trim();
        // If another macro made the block, the text at its span holds `$name`s, or other code entirely.
        let reprinted = inner.parse::<TokenStream>().ok()?.to_string();
        visible(&reprinted).eq(visible(&printed)).then(|| inner.replace("\r\n", "\n"))
    });
    written.unwrap_or(printed)
}

fn visible(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| !c.is_whitespace())
}

/// Writes "1 argument" or "2 arguments".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    #[test]
    fn types_are_spaced_as_people_write_them() {
        for written in [
            "&'a mut [Vec<Option<u8>>; 4]",
            "Box<dyn for<'a> Fn(&'a str) -> &'a str + Send>",
            "<T as Iterator>::Item",
            "std::borrow::Cow<'_, str>",
            "(u8, *const u8, &mut (u8,))",
            "Point { x, y }",
        ] {
            let tokens: proc_macro2::TokenStream = written.parse().unwrap();
            assert_eq!(super::of_code(tokens), written);
        }
    }
}
