//! `defer_sub!`.
//!
//! ```text
//! defer_sub! { fn step(n: i32) -> i32 = { let by = load(); move |n| n + by }; }
//!
//! fn step(n: i32) -> i32 {
//!     static ITEM: DeferredItem<..> = /* runs */ { let by = load(); Ok(sub!(move |n| n + by)) };
//!     let code = /* ITEM.ready(), or else ITEM.generate_blocking() */;
//!     code(n)
//! }
//! ```
//!
//! This file reads the options and the block. [`exits`] wraps each closure that the block can end
//! in, and `shared::deferred` writes the function around it.

mod exits;

use darling::FromMeta;
use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::{Block, Token, token};

use crate::shared::deferred::expand::{DeferredSub, Generator};
use crate::shared::deferred::{argument_use, check};
use crate::syntax::editor::code;
use crate::syntax::errors::{Errors, error};
use crate::syntax::form::Invocation;
use crate::syntax::options::OptionValue;
use crate::syntax::{form, text};

const EXAMPLE: &str = "fn(i32) -> i32 = { let step = load(); move |n| n + step }";

#[derive(Default, FromMeta)]
struct DeferOptions {
    package: Option<OptionValue>,
}

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    form::expand(input, EXAMPLE, |invocation| {
        let Invocation { krate, form, options, body } = &invocation;
        let signature = form.signature();
        let mut errors = Errors::default();
        let options: DeferOptions = options.read(&[check::PACKAGE_USAGE], &mut errors);
        let package = check::package(options.package.as_ref(), &mut errors);
        check::form(form, &mut errors);
        let body = parse_body.parse2(body.clone()).and_then(|(try_token, block)| {
            if let (Some(try_token), None) = (try_token, &signature.output) {
                let message = "a `try` generator needs a function that returns a `Result`; \
                               write `-> Result<(), YourError>`, or remove `try`";
                return Err(error(try_token, message));
            }

            let is_try = try_token.is_some();
            let rewritten = exits::rewrite(krate, &signature, is_try, block.clone())?;
            argument_use::check_unused(form, &block.stmts)?;
            let span = block.brace_token.span.join();
            let generator =
                Generator { is_async: signature.is_async, is_try, block: rewritten, span };
            Ok((generator, text::of_block(&block)))
        });
        let (generator, source) = errors.finish_with(body)?;
        Ok(DeferredSub { package, ..DeferredSub::new(&invocation, source, generator) }.expand())
    })
}

fn parse_body(input: ParseStream) -> syn::Result<(Option<Token![try]>, Block)> {
    let try_token = input.parse()?;
    if input.peek(Token![async]) && input.peek2(token::Brace) {
        let message = "remove this `async`: the block may `.await` if the signature is `async fn`";
        return Err(input.error(message));
    }
    if !input.peek(token::Brace) {
        return Err(input.error(
            "expected a block that makes the function, as in `{ let step = load(); move |n| n + step }`",
        ));
    }
    let block = code::block(input)?;
    check::end(input, "the generator's block")?;
    Ok((try_token, block))
}
