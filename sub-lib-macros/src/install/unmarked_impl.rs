//! `#[install]` on a function in an `impl` block that lacks the attribute.
//!
//! A macro cannot see that `fn sides() -> u8` stands in an `impl` block. So the output goes in a
//! constant, which is legal there but cannot be imported, and imports itself together with the
//! function. In an `impl` block rustc then reports one error, with the advice in the constant's name.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::function::Function;
use crate::syntax::tokens::is_named_any;

/// An import brings in every namespace, and these names have a builtin in another that refuses.
const UNIMPORTABLE: &str = "alloc_error_handler bench cfg cfg_accessible cfg_eval concat_bytes \
    const_format_args define_opaque deref derive_const eii eii_declaration f128 f16 log_syntax \
    pattern_type test_case thread_local trace_macros type_ascribe unsafe_eii";

/// The constant's name, and the import if it is both needed and harmless.
pub(super) fn guard(function: &Function, unique: u64) -> (Ident, Option<TokenStream>) {
    let holder =
        format_ident!("ADD_INSTALL_TO_THE_IMPL_BLOCK_TOO_{unique:X}", span = Span::call_site());
    let name = &function.sig.ident;
    let is_indented = proc_macro::is_available() && proc_macro::Span::call_site().column() > 1;
    // Another attribute macro may declare the function anew, which could make the import ambiguous.
    let is_last =
        function.attrs.iter().all(|attr| is_named_any(attr, &["doc", "inline", "must_use"]));
    let is_importable =
        || UNIMPORTABLE.split(' ').all(|builtin| syn::ext::IdentExt::unraw(name) != builtin);
    let import =
        (is_indented && is_last && is_importable()).then(|| quote!(use {#name, #holder as _};));
    (holder, import)
}
