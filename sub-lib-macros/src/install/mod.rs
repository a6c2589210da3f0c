//! `#[install]`, `package!`, `install_sub!` and `reinstall_sub!`.
//!
//! ```text
//! #[install(into = Origami, as = crane)]
//! fn fold(paper: &str) -> String { .. }
//!
//! fn fold(paper: &str) -> String { .. }
//! const _: () = {
//!     impl Origami { fn crane(paper: &str) -> String { fold(paper) } }
//!     inventory::submit! { Install { into: /* Origami */, name: "crane", sub: /* &fold */, .. } }
//! };
//! ```
//!
//! [`options`] reads the attribute, [`function`] the item and [`arg`] clears its parameters; [`block`] does so for each function
//! of an `impl` block. [`instance`] works out the one concrete signature, using [`bindings`] for
//! generics and [`borrows`] for lifetimes. [`mod@expand`] writes the constant. The function-like
//! macros stand alone, in [`package`] and [`install_sub`].

mod arg;
mod bindings;
mod block;
mod borrows;
mod expand;
mod function;
mod install_sub;
mod instance;
mod options;
mod package;

use proc_macro2::TokenStream;
use quote::quote;

pub(crate) use self::arg::remove_parameter_attributes;
use self::function::Function;
pub(crate) use self::install_sub::{expand_install_sub, expand_reinstall_sub};
use self::options::{AttributeSite, InstallRequest};
pub(crate) use self::package::expand as expand_package;
use crate::syntax::errors::{Errors, error};

/// The item is written out even after a mistake, so that its uses raise no further errors.
pub(crate) fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let output = if let Ok(function) = syn::parse2::<Function>(item.clone()) {
        let request = InstallRequest::read(options, AttributeSite::Function, &mut errors);
        let record = function.check_free().and_then(|()| expand::record(&request, &function, None));
        let record = errors.keep(record).filter(|_| errors.is_empty());
        let item = arg::remove_from(function, &request.krate).unwrap_or(item);
        quote!(#item #record)
    } else if let Ok(block) = syn::parse2::<block::ImplBlock>(item.clone()) {
        block.expand(options, &mut errors)
    } else {
        if syn::parse2::<syn::Item>(item.clone()).is_ok() {
            errors.push(error(
                quote!(#[install]),
                "`#[install]` goes on a function or an `impl` block",
            ));
        }
        item
    };
    let errors = errors.finish().err().map(syn::Error::into_compile_error);
    quote!(#output #errors)
}
