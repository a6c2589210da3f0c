//! Writes a checked chain as straight-line code.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::FnArg;

use super::lending::{Lender, Variables};
use super::parse::{Chain, OnUndef, Stage};
use super::running_value::tupled;
use crate::shared::make;
use crate::shared::parameters::{name_patterns, plain_name};
use crate::syntax::form::{Form, ItemHead};
use crate::syntax::lifetimes;
use crate::syntax::signature::Passing;
use crate::syntax::spans::{argument_name, at, local, shown_at};

pub(super) fn chain(chain: Chain) -> TokenStream {
    if let Form::Item(head) = &chain.form {
        let ItemHead { attrs, vis, mut sig, .. } = (**head).clone();
        let body = chain.body(&name_patterns(&mut sig, argument_name));
        let warning = sig.receiver().and(chain.stages.first()).and_then(warn_of_self_twice);
        return quote!(#(#attrs)* #vis #sig { #warning #body });
    }
    let params = chain.signature.params.iter().zip(chain.signature.argument_names());
    let names: Vec<_> = params
        .map(|(param, hidden)| param.pat.as_ref().and_then(plain_name).unwrap_or(hidden))
        .collect();
    chain.closure(&names, &chain.body(&names))
}

/// As a method's first stage, `self.step()` becomes `self.step(self, ..)`, and rustc then complains
/// of an extra argument. This warning says what to write. It cannot be an error, since a method may
/// really take `self` twice, and only the compiler knows.
fn warn_of_self_twice(first: &Stage) -> Option<TokenStream> {
    let method = first.call.method_of_self()?;
    let note =
        format!("the first stage gets all the arguments, `self` included; write `Self::{method}`");
    let name = Ident::new("passing_self_twice", at(method.span()));
    Some(quote! {
        #[warn(warnings, deprecated)]
        {
            #[deprecated(note = #note)]
            const fn passing_self_twice() {}
            #name();
        };
    })
}

impl Chain {
    /// The value form: a closure with the chain's signature.
    fn closure(&self, names: &[Ident], body: &TokenStream) -> TokenStream {
        let Self { krate, signature, .. } = self;
        let own = |slot: lifetimes::Slot| slot.name.is_none_or(|l| signature.lifetimes.contains(l));
        let result_borrows = signature.output.as_ref().is_some_and(|ty| lifetimes::any(ty, own));
        let types: Vec<_> = signature.params.iter().map(|param| &param.ty).collect();
        let output = signature.output_type();
        let asyncness = signature.is_async.then(|| quote!(async));
        if !result_borrows && signature.lifetimes.is_empty() {
            return quote!(#asyncness move |#(#names: #types),*| -> #output { #body });
        }
        // A closure's annotations cannot say that its result borrows from an argument, so the
        // closure gets its signature from a bound or a coercion instead.
        let closure = quote!(#asyncness move |#(#names),*| { #body });
        if signature.is_async {
            return make::bounded_by_signature(signature, &closure, &quote!(AsyncFn));
        }
        let (private, slot) = (krate.private(Span::call_site()), local("slot"));
        let bound = signature.bound(krate, &quote!(Fn));
        quote!({
            let mut #slot = #private::chain::ClosureSlot::new();
            let _: &(dyn #bound) = #private::chain::stash(&mut #slot, #closure);
            #slot.into_closure()
        })
    }

    fn body(&self, names: &[Ident]) -> TokenStream {
        let mut body = TokenStream::new();
        let mut values = Vec::new();
        for (index, (param, name)) in self.signature.params.iter().zip(names).enumerate() {
            // A reference stays where it is, to be reborrowed; any other value becomes mutable.
            if let Passing::Owned = param.passing() {
                let value = local(&format!("value{index}"));
                body.extend(quote_spanned!(value.span()=> let mut #value = #name;));
                values.push(value);
            } else {
                values.push(name.clone());
            }
        }
        // Where every stage is off, the arguments are the result.
        if self.stages.is_empty() {
            let values = values.iter().map(ToTokens::to_token_stream).collect();
            let values = tupled(values, Span::mixed_site());
            return match self.signature.output {
                Some(_) => quote!(#body #values),
                None => quote!(#body let _ = #values;),
            };
        }
        let mut result = None;
        // A reference among the arguments is not lent again, and must not be moved.
        let owns_arguments =
            self.signature.params.iter().all(|param| matches!(param.passing(), Passing::Owned));
        for (index, stage) in self.stages.iter().enumerate() {
            let span = at(stage.span);
            let inputs = values.iter().map(|value| shown_at(value, stage.span));
            let mut lender = self.lender().filter(|_| index > 0 || owns_arguments);
            let statements = self.stage(stage, &inputs.collect::<Vec<_>>(), lender.as_mut());
            body.extend(lender.map(|lender| lender.slot));
            body.extend(statements);
            values = vec![local("value")];
            let is_wanted = self.signature.output.is_some() || !stage.rules.discards;
            result = is_wanted.then(|| variable("value", span));
        }
        quote!(#body #result)
    }

    fn is_const(&self) -> bool {
        matches!(&self.form, Form::Item(head) if head.sig.constness.is_some())
    }

    /// A `const fn` can call no method of a trait, and so has none.
    fn lender(&self) -> Option<Lender<'_>> {
        let variables = match &self.form {
            Form::Item(head) => Variables::Parameters(
                head.sig
                    .inputs
                    .iter()
                    .map(|input| match input {
                        FnArg::Typed(typed) => typed.pat.to_token_stream(),
                        FnArg::Receiver(receiver) => receiver.self_token.to_token_stream(),
                    })
                    .collect(),
            ),
            Form::Value { .. } => Variables::Captured,
        };
        (!self.is_const()).then(|| Lender::new(&self.krate, variables))
    }

    /// The statements of one stage, which leave the next value in `value`. They shadow the earlier
    /// values instead of dropping them, so a later value may borrow from an earlier one.
    fn stage(
        &self,
        stage: &Stage,
        inputs: &[TokenStream],
        lender: Option<&mut Lender<'_>>,
    ) -> TokenStream {
        let span = at(stage.span);
        let value = variable("value", span);
        if stage.rules.on_undef == OnUndef::Proceed {
            let ((prelude, call), inputs) =
                (self.call(stage, inputs, lender), tupled(inputs.to_vec(), span));
            return if stage.rules.discards {
                quote_spanned!(span=> let _ = #call; let mut #value = #inputs;)
            } else {
                quote_spanned!(span=> #prelude let mut #value = #call;)
            };
        }

        // Under `skip` and `blank` the value is an `Option`. The stage gets what is inside, and its
        // result is wrapped in `Some` unless it already is an `Option`.
        let (private, inner) = (self.krate.private(span), variable("inner", span));
        let option = quote_spanned!(span=> ::core::option::Option);
        let (prelude, call) = self.call(stage, std::slice::from_ref(&inner), lender);
        let next = if stage.rules.discards {
            quote_spanned!(span=> let _ = #call; #option::Some(#inner))
        } else {
            quote_spanned!(span=> use #private::chain::WrapInSome as _; #prelude #private::chain::Returned(#call).settle())
        };
        let given = quote_spanned!(span=> { let #value = #(#inputs)*; (#private::chain::as_option)(#value) });
        if stage.rules.on_undef == OnUndef::Blank {
            return quote_spanned! {span=>
                let mut #inner = #private::chain::or_blank(#given);
                let mut #value = { #next };
            };
        }
        quote_spanned! {span=>
            let mut #inner;
            let mut #value = match #given {
                #option::Some(#value) => { #inner = #value; #next }
                #option::None => #option::None,
            };
        }
    }

    /// The statements that must go before the stage, and its call.
    fn call(
        &self,
        stage: &Stage,
        inputs: &[TokenStream],
        mut lender: Option<&mut Lender<'_>>,
    ) -> (TokenStream, TokenStream) {
        let call =
            stage.call.apply(&self.krate, inputs, stage.rules.discards, lender.as_deref_mut());
        let call = self.traced(stage, call.into_token_stream());
        match lender {
            // The call stays the tail of the span's block. As an argument, a call that is left early would
            // drop its own arguments before their temporaries.
            Some(lender) => (lender.prelude.clone(), lender.tie_to_twin(call)),
            None => (TokenStream::new(), call),
        }
    }

    /// The call inside a tracing span, where one can be held.
    fn traced(&self, stage: &Stage, call: TokenStream) -> TokenStream {
        if self.is_const() || self.signature.is_async && stage.call.may_await() {
            return call;
        }
        let span = at(stage.span);
        let (private, guard, name) = (self.krate.private(span), local("span"), &stage.call.name);
        quote_spanned!(span=> {
            let #guard = #private::trace::enter(#private::trace::SpanKind::Stage, #name);
            #call
        })
    }
}

fn variable(name: &str, span: Span) -> TokenStream {
    shown_at(local(name), span)
}
