//! Making a sub out of a named one: `void!`, `curry!`, `o!` and `y!`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Index, Type};

use super::parse::CallByName;
use crate::shared::make;
use crate::shared::origin::Origin;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::{Errors, error};
use crate::syntax::signature::{Param, Passing, Signature};
use crate::syntax::spans::{at, borrow_as_written, local, shown_at};
use crate::syntax::tokens::{ungroup_expr, ungroup_type};
use crate::syntax::{lifetimes, off, text};

/// Gives the named sub, or one that does nothing if the library lacks it.
pub(super) fn void(krate: &CratePath, call: &CallByName) -> syn::Result<TokenStream> {
    let signature = call.required_signature()?;
    if let Some(argument) = call.arguments.first() {
        return Err(error(
            argument,
            "`void!` gives a sub and does not call it; write `void!(..)?(arguments)`",
        ));
    }
    let (private, dyn_type) = (krate.private(Span::call_site()), signature.dyn_type(krate));
    let output = signature.erase_lifetimes(&signature.output_type());
    let ignored = signature.params.iter().map(|_| quote!(_));
    let mut result = quote!(<#output as #private::library::NoOpResult>::no_op_result());
    if signature.is_async {
        result = quote!(#private::Box::pin(async { #result }));
    }
    let about = Origin::anonymous(signature).about(krate);
    let no_op = make::sub(krate, signature, &about, &quote!(|#(#ignored),*| #result));
    let [lib, name] = call.borrowed();
    Ok(quote!(#private::library::get_or::<#dyn_type>(#lib, #name, || #no_op)))
}

/// Looks the sub up now, and gives a sub that calls it with the stored values first.
pub(super) fn curry(krate: &CratePath, call: &CallByName) -> syn::Result<TokenStream> {
    let signature = call.required_signature()?;
    let curried = Curried::new(krate, signature, 0, &call.arguments)?;
    let (root, dyn_type) = (krate.root(Span::call_site()), signature.dyn_type(krate));
    let [lib, name] = call.borrowed();
    let (found, values, error) = (local("found"), local("values"), local("error"));

    let wait = signature.is_async.then(|| quote!(.await));
    let code =
        make::closure_over(krate, &curried.rest, &quote!((#found, #values)), |held, rest| {
            let first = curried.arguments(held);
            quote!((#held.0)(#(#first,)* #(#rest),*) #wait)
        });
    let sub =
        make::sub(krate, &curried.rest, &Origin::anonymous(&curried.rest).about(krate), &code);
    let stored = curried.stored();
    Ok(quote! {
        match (#root::Lib::get::<#dyn_type>(#lib, #name), #stored) {
            (::core::result::Result::Ok(#found), #values) => ::core::result::Result::Ok(#sub),
            (::core::result::Result::Err(#error), _) => ::core::result::Result::Err(#error),
        }
    })
}

/// Gives a sub that looks the name up at each call, and passes what it finds to the user's closure.
pub(super) fn y(krate: &CratePath, call: &CallByName) -> syn::Result<TokenStream> {
    let dyn_type = call.required_signature()?.dyn_type(krate);
    let (root, private) = (krate.root(Span::call_site()), krate.private(Span::call_site()));
    let advice = format!("expected a closure that takes the sub first, as in `{}`", call.example);
    let Some((first, values)) = call.arguments.split_first() else {
        return Err(error(&call.name, advice));
    };
    let Expr::Closure(closure) = ungroup_expr(first) else {
        return Err(error(first, advice));
    };
    let mut closure = closure.clone();
    off::drop_entries(&mut closure.inputs);
    let mut signature = Signature::of_closure(&closure)?;
    signature.check_erasable()?;
    let (Some(found), Some(input)) = (signature.params.first_mut(), closure.inputs.first_mut())
    else {
        return Err(error(first, advice));
    };
    let (attrs, pat, sub_type) = (&found.attrs, &found.pat, quote!(#root::Sub<#dyn_type>));
    *input = syn::Pat::Verbatim(quote!(#(#attrs)* #pat: #sub_type));
    found.ty = Type::Verbatim(sub_type);
    let curried = Curried::new(krate, &signature, 1, values)?;

    let mut outer = curried.rest.clone();
    let output = outer.output_type();
    outer.output = Some(syn::parse2(quote!(::core::result::Result<#output, #root::Error>))?);
    let about = Origin { prototype: String::new(), ..Origin::anonymous(&outer) }.about(krate);
    let wrapper =
        make::sub(krate, &signature, &about, &make::from_closure(krate, &signature, &closure));

    let (lib, [_, name]) = (borrow_as_written(&call.lib), call.borrowed());
    let (stored, state, late) = (curried.stored(), local("state"), local("late"));
    let wait = signature.is_async.then(|| quote!(.await));
    let whole = quote!((#state.0, #state.1, #late));
    let code = make::closure_over(krate, &outer, &whole, |held, rest| {
        let first = curried.arguments(held);
        quote!(::core::result::Result::Ok((#held.0)(#held.2.get()?, #(#first,)* #(#rest),*) #wait))
    });
    let sub = make::sub(krate, &outer, &about, &code);
    // The `let` drops the values' temporaries, such as a lock's guard, before the caller's statement goes on.
    Ok(quote!({
        let (#state, #late) =
            ((#wrapper, #private::Arc::new(#stored)), #private::library::LateName::new(#lib, #name));
        #private::library::late_bound(#state, #late, |#state, #late| #sub)
    }))
}

/// Values given for some of a signature's parameters.
struct Curried<'a> {
    krate: &'a CratePath,
    signature: &'a Signature,
    values: Vec<(&'a Param, &'a Expr)>,
    /// The parameters that each call still gives.
    rest: Signature,
}

impl<'a> Curried<'a> {
    /// The values go to the parameters after the first `skipped`.
    fn new(
        krate: &'a CratePath,
        signature: &'a Signature,
        skipped: usize,
        values: &'a [Expr],
    ) -> syn::Result<Self> {
        let open = signature.params.get(skipped..).unwrap_or_default();
        if let Some(extra) = values.get(open.len()) {
            let message = format!(
                "one value too many: there is room for {}",
                text::count(open.len(), "argument")
            );
            return Err(error(extra, message));
        }
        let params = open.iter().skip(values.len()).cloned().collect();
        let rest = Signature { params, ..signature.clone() };
        let curried = Self { krate, signature, values: open.iter().zip(values).collect(), rest };
        curried.check().map(|()| curried)
    }

    fn check(&self) -> syn::Result<()> {
        let mut errors = Errors::default();
        for (param, value) in &self.values {
            if let Passing::Exclusive(_) = param.passing() {
                let advice = "all calls share a curried value, so it cannot be lent as `&mut`; \
                              let the sub take `&Mutex<..>`, or pass the value in each call";
                errors.push(error(value, advice));
            }
        }
        let output = self.signature.output_type();
        let lends = |name: Option<&syn::Lifetime>| {
            name.is_none_or(|name| name.ident != "static")
                && !self
                    .rest
                    .params
                    .iter()
                    .any(|param| lifetimes::any(&param.ty, |slot| slot.name == name))
        };
        if lifetimes::any(&output, |slot| lends(slot.name)) {
            let advice = "this result would borrow from a curried value, which calls do not own; return an owned type";
            errors.push(error(output, advice));
        }
        errors.finish()
    }

    /// The tuple that holds the values. Each owned one is coerced to its parameter's type first.
    fn stored(&self) -> TokenStream {
        let values = self.values.iter().map(|(param, value)| match param.passing() {
            Passing::Owned => {
                let (coerced, ty) = (local("value"), self.signature.erase_lifetimes(&param.ty));
                quote!({ let #coerced: #ty = #value; #coerced })
            }
            _ => quote!(#value),
        });
        quote!((#(#values,)*))
    }

    /// The stored values as the arguments of one call, each cloned or lent as its parameter needs.
    /// Field 1 of `held` is the [stored](Self::stored) tuple.
    fn arguments(&self, held: &Ident) -> Vec<TokenStream> {
        let argument = |(index, (param, value)): (usize, &(&Param, &Expr))| {
            let span = at(value.span());
            let (private, index) = (self.krate.private(span), Index { span, ..Index::from(index) });
            let held = shown_at(held, span);
            let borrowed = quote_spanned!(span=> &(#held.1).#index);
            match param.passing() {
                Passing::Shared(ty) if matches!(ungroup_type(ty), Type::TraitObject(_)) => {
                    let ty = ungroup_type(ty);
                    quote_spanned!(span=> #private::library::curried_dyn::<#ty, _>(#borrowed).lend())
                }
                Passing::Owned => {
                    let ty = self.signature.erase_lifetimes(&param.ty);
                    quote_spanned!(span=> <#ty as #private::library::Curried>::for_one_call(#borrowed))
                }
                _ => borrowed,
            }
        };
        self.values.iter().enumerate().map(argument).collect()
    }
}
