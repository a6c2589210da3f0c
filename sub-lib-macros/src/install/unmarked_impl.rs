//! Reports `#[install]` on a function in an `impl` block that lacks the attribute.
//!
//! A macro cannot see that `fn sides() -> u8` stands in an `impl` block. So the output goes in a
//! named constant, which is legal both there and in a module, and the constant contains
//!
//! ```text
//! use {sides, ADD_INSTALL_TO_THE_IMPL_BLOCK_TOO_1F as _};
//! ```
//!
//! In a module, that import does nothing. In an `impl` block it fails, and rustc's one error shows
//! the advice in the constant's name.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::function::Function;
use crate::syntax::tokens::is_named_any;

/// A function with one of these names cannot be imported: the import would also bring in an
/// unstable or ambiguous builtin of the same name.
const UNIMPORTABLE: &str = "alloc_error_handler bench cfg cfg_accessible cfg_eval concat_bytes \
    const_format_args define_opaque deref derive_const eii eii_declaration f128 f16 log_syntax \
    pattern_type test_case thread_local trace_macros type_ascribe unsafe_eii";

/// The constant's name, and the import. The import is left out where it could fail for another
/// reason, and for a function that is not indented and so is taken to be in a module.
pub(super) fn guard(function: &Function, unique: u64) -> (Ident, Option<TokenStream>) {
    // The name has one length whatever the options say, as `syntax::editor` needs.
    let holder =
        format_ident!("ADD_INSTALL_TO_THE_IMPL_BLOCK_TOO_{unique:016X}", span = Span::call_site());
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
