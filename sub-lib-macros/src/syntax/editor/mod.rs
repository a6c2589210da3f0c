//! Expands a call for rust-analyzer, which sees it half written. Under the compiler, nothing here
//! has any effect.
//!
//! An editor knows what a token means only from its place in the expansion. So in an editor a macro
//! goes on past its mistakes, and `chain!(#![res] fn(User) -> u32 = |user| user.)` becomes
//!
//! ```text
//! {
//!     mod options { pub fn result() {} pub fn on_undef() {} }
//!     use options::{res};          // Options complete as imports do.
//!     if true {
//!         move |arg0: User| -> u32 { apply(arg0, |user| user.) }
//!     } else {
//!         let _ = |user| user.;    // A mistake might have dropped this from the usual expansion.
//!         compile_error!("unknown option `res`; ..");
//!         loop {}
//!     }
//! }
//! ```
//!
//! [`disguise`] makes unfinished code parse, and takes the disguise off the output. [`code`] reads
//! the user's expressions and blocks with its help. [`notes`] gathers what goes around the usual
//! expansion.
//!
//! To complete a word, rust-analyzer expands the call a second time with a marker at the cursor. It
//! finds the marker's offset in that output, and asks what stands at the same offset in the real
//! one. So nothing before the user's code may depend on the text of that code. That is why the
//! errors come last, and why the strings that a macro writes are emptied.

pub(crate) mod code;
mod disguise;
pub(crate) mod notes;
mod rewrite;

use std::sync::LazyLock;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use self::disguise::fill_gaps;
use self::notes::Notes;
use self::rewrite::rewrite;
use super::tokens::{find_word, is_punct};

/// After a list's last comma, the marker makes one more entry than the real call has. Its offset
/// must still lie inside the real output, which therefore gets this many spare bytes.
const ROOM: usize = 1000;

/// What a macro's output is, which decides how more can be written around it.
#[derive(Clone, Copy)]
pub(crate) enum OutputKind {
    Expression,
    Items,
    Statements,
    Type,
}

/// Whether rust-analyzer's server has loaded the macros. An environment variable would not tell,
/// since the editor's own `cargo check` may inherit it.
fn is_hosted() -> bool {
    static IS_HOSTED: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"))
    });
    #[cfg(test)]
    if PRETENDS.get() {
        return true;
    }
    *IS_HOSTED
}

#[cfg(test)]
thread_local! {
    /// Makes the macros on this thread act as they do in an editor.
    pub(crate) static PRETENDS: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Runs a macro. Only an attribute has `options` beside its `input`.
pub(crate) fn assist(
    kind: OutputKind,
    options: TokenStream,
    input: TokenStream,
    expand: &dyn Fn(TokenStream, TokenStream) -> TokenStream,
) -> TokenStream {
    if !is_hosted() {
        return expand(options, input);
    }
    let mut written = Vec::new();
    collect_literals(quote!(#options #input), &mut written);
    let (usual, notes) =
        Notes::during(&|| expand(fill_gaps(options.clone()), fill_gaps(input.clone())));
    let output = surround(kind, empty_strings(usual, &written), notes);
    detach_error_paths(disguise::remove(output))
}

fn surround(kind: OutputKind, usual: TokenStream, notes: Notes) -> TokenStream {
    let Notes { offers, copies, errors } = notes;
    // A second copy of correct code would only confuse hover and renaming.
    let has_errors = !errors.is_empty() || find_word(usual.clone(), "compile_error").is_some();
    let (copies, room) = (has_errors.then_some(copies), "-".repeat(ROOM));
    let after = quote!(#copies let _ = #room; #errors);
    match kind {
        OutputKind::Expression => quote!({ #offers if true { #usual } else { #after loop {} } }),
        OutputKind::Items => quote!(const _: () = { #offers }; #usual const _: () = { #after };),
        OutputKind::Statements => quote!(#offers #usual #after),
        OutputKind::Type => usual,
    }
}

fn collect_literals(tokens: TokenStream, literals: &mut Vec<String>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => collect_literals(group.stream(), literals),
            TokenTree::Literal(literal) => literals.push(literal.to_string()),
            _ => {}
        }
    }
}

/// Empties each string that is not among those `written` by the user, such as a stage's name or a
/// body's source. Attributes and other macros may need theirs.
fn empty_strings(tokens: TokenStream, written: &[String]) -> TokenStream {
    rewrite(tokens, &|tokens| match tokens {
        [mark, group @ TokenTree::Group(_), ..] if is_punct(mark, '#') || is_punct(mark, '!') => {
            Some((2, quote!(#mark #group)))
        }
        [TokenTree::Literal(literal), ..] => {
            let text = literal.to_string();
            (text.starts_with('"') && !written.contains(&text)).then(|| (1, quote!("")))
        }
        _ => None,
    })
}

/// Moves the `core` of each `::core::compile_error!` away from the user's word, or hover would
/// describe that crate too. The macro's name must stay, since the editor shows the error there.
fn detach_error_paths(tokens: TokenStream) -> TokenStream {
    rewrite(tokens, &|tokens| match tokens {
        [TokenTree::Ident(krate), _, _, TokenTree::Ident(name), ..] => {
            (krate == "core" && name == "compile_error").then(|| (1, quote!(core)))
        }
        _ => None,
    })
}
