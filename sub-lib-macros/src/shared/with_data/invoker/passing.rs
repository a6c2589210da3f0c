//! How each parameter gets its value from an `Invocation`.
//!
//! | Parameter | Decoded as | Passed as |
//! |---|---|---|
//! | `&str`, and any type that is no reference | itself | `value` |
//! | `&Path` | what `Referent` says | `&value` |
//! | `&[u8]` | `ByteBuffer` | `&*value` |
//! | `&[T]` | `Vec<T>` | `&*value` |
//! | `&T` | `T` | `&value` |
//! | an `Option` of one of these | an `Option` of that | the same, inside the `Some` |

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use crate::shared::with_data::access::DataAccess;
use crate::shared::with_data::parameter::Parameter;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::error;
use crate::syntax::signature::{Param, Passing, Signature};
use crate::syntax::spans::{argument_name, at, local};
use crate::syntax::tokens::ungroup_type;
use crate::syntax::{lifetimes, types, walk};

pub(super) struct PassedParameter {
    /// Gives an `Option`, whose content goes into the parameter's variable.
    pub(super) fetch: TokenStream,
    /// The function's argument, made from that variable.
    pub(super) value: TokenStream,
}

/// How a context parameter is passed, and an expression for the runtime's `Need`.
pub(super) fn context(parameter: &Parameter) -> syn::Result<(PassedParameter, TokenStream)> {
    let Param { pat, ty, .. } = &parameter.param;
    let is_marked = parameter.options.is_context;
    let refuse = |advice| Err(if is_marked { error(ty, advice) } else { error(pat, advice) });
    let (lending, lent) = match Passing::of(ty) {
        Passing::Shared(lent) => ("shared", lent),
        Passing::Exclusive(lent) => ("exclusive", lent),
        Passing::Owned if is_marked => {
            return refuse("the host only lends its context for the call; take `&T` or `&mut T`");
        }
        Passing::Owned => {
            return refuse(
                "the host only lends `self` for the call; take `&self` or `&mut self`, or `#[arg(flatten)] this: Self` if it is the caller's data",
            );
        }
    };
    if lifetimes::borrows(lent) {
        return refuse(
            "context is found by its type, which must hold no borrow; use a type that owns its data",
        );
    }
    let (span, call, lent) = (at(lent.span()), local("call"), ungroup_type(lent));
    let (method, need) =
        (format_ident!("{lending}", span = span), format_ident!("{lending}_need", span = span));
    let finder = quote!(__invoke::context_type::<#lent>().finder());
    let passed = PassedParameter {
        fetch: quote!(#call.#method(#finder)),
        value: argument_name(parameter.index).into_token_stream(),
    };
    Ok((passed, quote!(__invoke::#need(#finder))))
}

/// What a reference parameter points to, if the arguments cannot lend that themselves.
pub(super) fn needs_owner(ty: &Type) -> Option<&Type> {
    types::lent(ty).filter(|lent| !types::is_named(lent, &["str"]))
}

/// Whether the function's result may borrow from the owner of this parameter's value.
pub(super) fn is_borrowed_by_result(parameter: &Parameter, signature: &Signature) -> bool {
    let ty = &parameter.param.ty;
    let (Some(reference), Some(mut output)) = (types::reference(ty), signature.output.clone())
    else {
        return false;
    };
    walk::types(&mut output, &mut lifetimes::reveal_in_cow);
    let own = reference.lifetime.as_ref().filter(|name| name.ident != "_");
    !parameter.is_context()
        && needs_owner(ty).is_some()
        && lifetimes::any(&output, |slot| slot.name.is_none() || slot.name == own)
}

/// A statement that moves the owner into the `Args`, which outlive the reply.
pub(super) fn keep(
    parameter: &Parameter,
    signature: &Signature,
    position: usize,
) -> Option<TokenStream> {
    let (call, variable) = (local("call"), argument_name(parameter.index));
    is_borrowed_by_result(parameter, signature)
        .then(|| quote!(let #variable = #call.keep(#position, #variable);))
}

/// What the data parameters of one function have in common.
pub(super) struct Fetcher<'a> {
    pub(super) krate: &'a CratePath,
    pub(super) access: DataAccess,
    pub(super) signature: &'a Signature,
}

impl Fetcher<'_> {
    /// `position` counts only the parameters that data fills.
    pub(super) fn data_parameter(&self, parameter: &Parameter, position: usize) -> PassedParameter {
        let signature = self.signature;
        let ty = signature.erase_lifetimes(&parameter.param.ty);
        let (span, variable) = (at(ty.span()), argument_name(parameter.index));
        let is_kept = is_borrowed_by_result(parameter, signature);
        let owner = needs_owner(&ty).map(|lent| match lent {
            Type::Slice(slice) if types::is_named(&slice.elem, &["u8"]) => {
                quote_spanned!(span=> __invoke::ByteBuffer)
            }
            Type::Slice(syn::TypeSlice { elem, .. }) => {
                quote_spanned!(span=> ::std::vec::Vec<#elem>)
            }
            _ if !types::is_named(lent, &["Path", "OsStr", "CStr"]) => lent.to_token_stream(),
            _ if is_kept => quote_spanned!(span=> <#lent as __invoke::Referent<_>>::Kept),
            _ => quote_spanned!(span=> <#lent as __invoke::Referent<_>>::Decoded<'_>),
        });
        // Where there is an owner, `given` is a reference to it.
        let given = local("given");
        let (decoded, passed) = match (&owner, types::inside("Option", &ty)) {
            (None, _) => (ty.to_token_stream(), quote!(#given)),
            (Some(owner), None) => (owner.clone(), quote!(#given)),
            (Some(owner), Some(lent)) => (
                quote_spanned!(span=> ::core::option::Option<#owner>),
                quote!(#given.as_ref().map(|#given| -> #lent { #given })),
            ),
        };
        let is_borrowed_here = owner.is_some() && !is_kept;
        let held = if is_borrowed_here { quote!(&#variable) } else { quote!(#variable) };
        let value = match parameter.default() {
            Some(default) => quote! {
                match #held {
                    ::core::option::Option::Some(#given) => #passed,
                    ::core::option::Option::None => #default(),
                }
            },
            None if owner.is_some() => quote!({ let #given = #held; #passed }),
            None => held,
        };
        PassedParameter { fetch: self.fetch(parameter, &decoded, position), value }
    }

    fn fetch(&self, parameter: &Parameter, decoded: &TokenStream, position: usize) -> TokenStream {
        let call = local("call");
        let private = self.krate.private(Span::call_site());
        match (self.access, parameter.default()) {
            (DataAccess::Schema, None) => quote!(#call.described::<#decoded>(#position)),
            (DataAccess::Schema, Some(default)) => quote! {
                #call.described_if_given::<#decoded>(#position, || {
                    #private::sub::Prefer(#private::sub::Prefer(__invoke::ShownDefault(#default()))).to_json()
                })
            },
            (_, None) => quote!(#call.argument::<#decoded>(#position)),
            (_, Some(_)) => quote!(#call.argument_if_given::<#decoded>(#position)),
        }
    }
}
