//! A block's text as the user wrote it.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Block;

pub(crate) fn of_block(block: &Block) -> String {
    let statements = &block.stmts;
    between_braces(block.brace_token.span.join(), &quote!(#(#statements)*))
}

/// `braces` is the span of a block that holds `tokens`.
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
