//! Writes an install's `meta`, with the check that its package may demand.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use super::Install;
use crate::syntax::editor::notes::offer_in_function;
use crate::syntax::spans::{at, local};

impl Install<'_> {
    /// One attachment for the function's own value, and one for that of its block.
    pub(super) fn meta_attachments(&self) -> Vec<TokenStream> {
        let attachment = |(index, written): (usize, &Expr)| {
            let span = at(written.span());
            let private = self.request.krate.private(span);
            offer_in_function(&self.instance.bindings.in_expression(written), &quote!(impl Sized));
            let value = self.checked(index, written);
            quote_spanned!(span=> {
                static __META: #private::sub::InstalledMeta =
                    #private::sub::InstalledMeta::new(|| #private::Box::new(#value));
                ::core::option::Option::Some(&__META)
            })
        };
        self.request.meta.iter().enumerate().map(attachment).collect()
    }

    /// The value, in the type that the package demands. Of two values, only one needs that type.
    fn checked(&self, index: usize, written: &Expr) -> TokenStream {
        let (span, mut value) = (at(written.span()), self.constant(written));
        let Some(package) = self.package_type() else { return value };
        let (private, held) = (self.request.krate.private(span), local("meta"));
        let mut demand = quote_spanned!(span=> #private::install::PackageOf::<#package>::META);
        if let [_, of_block] = &self.request.meta[..] {
            let remaining = |value: &dyn ToTokens| quote_spanned!(span=> #private::install::beside(#demand, &#value).remaining());
            // Asking what remains also gives a value such as `30` or `None` the demanded type.
            let inference = remaining(&held);
            value = quote_spanned!(span=> { let #held = #value; #inference; #held });
            demand = remaining(&self.constant(of_block));
        }
        if index == 0 {
            value = quote_spanned!(span=> #demand.meta_of_the_package(#value));
        }
        quote_spanned!(span=> { use #private::install::NoDemand as _; #value })
    }

    fn constant(&self, written: &Expr) -> TokenStream {
        let value = self.instance.bindings.in_expression(written);
        quote_spanned!(at(written.span())=> const { #value })
    }
}
