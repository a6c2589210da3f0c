//! Reads the user's expressions and blocks.
//!
//! In an editor, code that does not parse is still read as far as a macro needs it. A closure keeps
//! its parameters, a call its arguments and a block its last expression. The rest stays
//! [`unread`].

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Block, Expr, Stmt, Token, token};

use super::disguise::{gap, unread};
use super::notes::{is_in_editor, keep_expression, tolerate};
use crate::syntax::tokens::{is_punct, map_group};

/// Reads an expression that ends at a `,`, a `;`, a `=>` or the end of the input.
pub(crate) fn expression(input: ParseStream) -> syn::Result<Expr> {
    if !is_in_editor() || is_entry_over(input) {
        return input.parse();
    }
    let expr = entry(input)?;
    keep_expression(&expr);
    // While an entry is added in the middle of a list, the next one follows without a comma.
    if input.cursor().punct().is_none_or(|(mark, _)| mark.as_char() == '#') && !input.is_empty() {
        tolerate(input.error("expected `,`"))?;
        keep_expression(&unread(&rest_of_entry(input)?));
    }
    Ok(expr)
}

pub(crate) fn block(input: ParseStream) -> syn::Result<Block> {
    if !is_in_editor() {
        return input.parse();
    }
    let braces: TokenTree = input.parse()?;
    keep_expression(&braces);
    syn::parse2(mended_group(&braces).into())
}

fn entry(input: ParseStream) -> syn::Result<Expr> {
    if parses::<Expr>(input) {
        return input.parse();
    }
    let tokens = rest_of_entry(input)?;
    mended(&tokens).map_or_else(|| syn::parse2(unread(&tokens)), Ok)
}

fn parses<T: Parse>(input: ParseStream) -> bool {
    input.fork().parse::<T>().is_ok()
}

fn is_entry_over(input: ParseStream) -> bool {
    input.is_empty() || input.peek(Token![,]) || input.peek(Token![;]) || input.peek(Token![=>])
}

/// Takes the tokens up to the entry's end. The commas in `|a, b|` and `f::<A, B>` do not end it.
fn rest_of_entry(input: ParseStream) -> syn::Result<Vec<TokenTree>> {
    let mut tokens = Vec::new();
    let mut is_in_parameters = false;
    while !input.is_empty() && (is_in_parameters || !is_entry_over(input)) {
        if input.peek(Token![|]) && (is_in_parameters || tokens.iter().all(is_closure_keyword)) {
            is_in_parameters = !is_in_parameters;
        } else if input.peek(Token![::]) && parses::<syn::AngleBracketedGenericArguments>(input) {
            tokens.extend(input.parse::<syn::AngleBracketedGenericArguments>()?.to_token_stream());
            continue;
        }
        tokens.push(input.parse()?);
    }
    Ok(tokens)
}

fn is_closure_keyword(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Ident(word) if word == "async" || word == "move")
}

/// The tokens as an expression, if they are a closure or if all that is unfinished lies in brackets.
fn mended(tokens: &[TokenTree]) -> Option<Expr> {
    let parts = tokens.iter().map(mended_group);
    closure(tokens).or_else(|| syn::parse2(quote!(#(#parts)*)).ok())
}

/// The tokens as a closure whose body is unread.
fn closure(tokens: &[TokenTree]) -> Option<Expr> {
    let open = tokens.iter().position(|token| !is_closure_keyword(token))?;
    let mut bars = (open..tokens.len()).filter(|&at| is_punct(&tokens[at], '|'));
    let close = bars.next().filter(|&first| first == open).and(bars.next())?;
    let (head, bar) = (&tokens[..close], &tokens[close]);
    let missing_type = head.last().is_some_and(|last| is_punct(last, ':')).then(gap);
    let body = match &tokens[close + 1..] {
        [arrow, output @ .., body] if is_punct(arrow, '-') => {
            let body = unread(std::slice::from_ref(body));
            quote!(#arrow #(#output)* { #body })
        }
        // Without a body, the parameters would be in scope nowhere.
        [] => quote!(loop {}),
        body => unread(body),
    };
    syn::parse2(quote!(#(#head)* #missing_type #bar #body)).ok()
}

/// Braces with their statements mended, or other brackets with their expressions mended.
fn mended_group(token: &TokenTree) -> TokenTree {
    let is_block =
        matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    let mend = if is_block { statements } else { entries };
    map_group(token, |inside| mend.parse2(inside).ok()).unwrap_or_else(|| token.clone())
}

fn entries(input: ParseStream) -> syn::Result<TokenStream> {
    Ok(input.parse_terminated(entry, Token![,])?.into_token_stream())
}

fn statements(input: ParseStream) -> syn::Result<TokenStream> {
    let mut output = TokenStream::new();
    while input.fork().call(Block::parse_within).is_err() {
        if parses::<Stmt>(input) {
            input.parse::<Stmt>()?.to_tokens(&mut output);
            continue;
        }
        let mut tokens = Vec::new();
        while !input.is_empty() && !input.peek(token::Semi) {
            tokens.push(input.parse()?);
        }
        let semicolon: Option<token::Semi> = input.parse()?;
        let statement = if semicolon.is_some() { unread(&tokens) } else { ending(&tokens) };
        output.extend(quote!(#statement #semicolon));
    }
    output.extend(input.parse::<TokenStream>()?);
    Ok(output)
}

/// What follows a block's last `;`. An unfinished statement may stand before the closure in which
/// the block ends.
fn ending(tokens: &[TokenTree]) -> TokenStream {
    if let Some(value) = mended(tokens) {
        return value.into_token_stream();
    }
    // After an operator, a closure would belong to the unfinished statement.
    let mut starts = (1..tokens.len()).filter(|&at| !matches!(tokens[at - 1], TokenTree::Punct(_)));
    let found = starts.find_map(|at| Some((at, closure(&tokens[at..])?)));
    let (end, value) = found.unzip();
    let statement = unread(&tokens[..end.unwrap_or(tokens.len())]);
    quote!(#statement; #value)
}
