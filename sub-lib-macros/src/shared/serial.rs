//! How `#[install]` recognises the function that a `defer_sub!` or `quote_sub!` item declares.
//!
//! A name and a location do not identify an item, since a `macro_rules!` repeats both. So the third
//! item of a crate keeps its code in `static __SUB_LIB_ITEM_00000002`. An `#[install]` finds that name
//! in the body, whatever other attributes have wrapped around it, and both macros attach the number to
//! their `Origin`. The runtime pairs the two.

use std::sync::atomic::{AtomicU32, Ordering};

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::syntax::crate_path::CratePath;
use crate::syntax::spans::local;

const STEM: &str = "SUB_LIB_ITEM_";

/// The compiler expands a crate's macros in a fixed order, so builds stay reproducible.
static ISSUED: AtomicU32 = AtomicU32::new(0);

/// Tells a deferred item from the others in its crate.
pub(crate) struct Serial(String);

impl Serial {
    pub(crate) fn issue() -> Self {
        Self(format!("{:08X}", ISSUED.fetch_add(1, Ordering::Relaxed)))
    }

    /// Finds the serial in a function's body, if the function is a deferred item. A `defer_sub!`
    /// that is only nested in the body has not been expanded yet, so it is not found by mistake.
    pub(crate) fn find(body: &TokenTree) -> Option<Self> {
        if ISSUED.load(Ordering::Relaxed) == 0 {
            return None;
        }
        match body {
            TokenTree::Group(group) => {
                group.stream().into_iter().find_map(|token| Self::find(&token))
            }
            TokenTree::Ident(name) => {
                Some(Self(name.to_string().strip_prefix("__")?.strip_prefix(STEM)?.to_owned()))
            }
            _ => None,
        }
    }

    /// The name that the item's body must hold.
    pub(crate) fn ident(&self) -> Ident {
        local(&format!("{STEM}{}", self.0))
    }

    /// An entry for `Origin::attachments`.
    pub(crate) fn attachment(&self, krate: &CratePath) -> TokenStream {
        let (private, digits) = (krate.private(Span::call_site()), &self.0);
        quote!(::core::option::Option::Some(&#private::defer::Serial(#digits)))
    }
}
