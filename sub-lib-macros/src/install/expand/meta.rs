//! Writes an install's `meta`, with the check that its package may demand.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use super::Install;
use crate::syntax::editor::notes::offer_in_function;
use crate::syntax::spans::at;

impl Install<'_> {
    /// One attachment for the function's own value, and one for that of its block.
    pub(super) fn meta_attachments(&self) -> Vec<TokenStream> {
        let attachment = |(index, written): (usize, &Expr)| {
            let span = at(written.span());
            let private = self.request.krate.private(span);
            offer_in_function(&self.instance.bindings.in_expression(written), &quote!(impl Sized));
            let mut value = self.constant(written);
            // The first value must have the demanded type, unless the other has it.
            if let (0, Some(package)) = (index, self.package_type()) {
                let mut demand =
                    quote_spanned!(span=> #private::install::PackageOf::<#package>::META);
                if let Some(other) = self.request.meta.get(1).map(|other| self.constant(other)) {
                    demand = quote_spanned!(span=> #private::install::beside(#demand, #other).remaining());
                }
                value = quote_spanned!(span=> {
                    use #private::install::NoDemand as _;
                    #demand.meta_of_the_package(#value)
                });
            }
            quote_spanned!(span=> {
                static __META: #private::sub::InstalledMeta =
                    #private::sub::InstalledMeta::new(|| #private::Box::new(#value));
                ::core::option::Option::Some(&__META)
            })
        };
        self.request.meta.iter().enumerate().map(attachment).collect()
    }

    fn constant(&self, written: &Expr) -> TokenStream {
        let value = self.instance.bindings.in_expression(written);
        quote_spanned!(at(written.span())=> const { #value })
    }
}
