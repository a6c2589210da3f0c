//! What `middleware!` writes in each of its forms.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprClosure, ReturnType};

use super::Stack;
use super::outline::Outline;
use crate::middleware::explicit::ImplHeader;
use crate::middleware::{glue, layer};
use crate::shared::origin::Origin;
use crate::shared::parameters::name_for_forwarding;
use crate::syntax::crate_path::CratePath;
use crate::syntax::form::ItemHead;
use crate::syntax::signature::Signature;
use crate::syntax::spans::{argument_name, at, local, shown_at};
use crate::syntax::tokens::ungroup_expr;
use crate::syntax::walk;

impl Stack {
    /// The value form: a stack, or a `Middleware` if there is no endpoint.
    pub(super) fn value(&self, signature: &Signature) -> TokenStream {
        let (signed, setup) = (local("signed"), self.setup(true));
        let Some(endpoint) = &self.endpoint else {
            let list = self.list();
            return quote!({ #setup #signed.middleware(#list) });
        };
        let (origin, linked) =
            (Origin::anonymous(signature).constant(&self.krate), self.linked(endpoint));
        let glue = glue(&self.krate, endpoint.span());
        let stack = quote_spanned!(at(endpoint.span())=> #glue::stack(&#signed, const { &#origin }, #linked));
        quote!({ #setup #stack })
    }

    /// An item with an endpoint: a function that builds the stack at its first call.
    pub(super) fn function(&self, ItemHead { attrs, vis, mut sig, .. }: ItemHead) -> TokenStream {
        let arguments = name_for_forwarding(&mut sig);
        let linked = self.endpoint.as_ref().map(|end| self.kept(&self.linked(end), end.span()));
        let stack = self.once(&sig.ident, &quote!(|| ()), &linked.unwrap_or_default());
        let call = self.call(&stack, &arguments);
        quote!(#(#attrs)* #vis #sig { #call })
    }

    /// An item without an endpoint: a layer whose body runs the listed layers around its own
    /// `next`.
    pub(super) fn layer(&self, mut head: ItemHead) -> syn::Result<TokenStream> {
        let arguments = name_for_forwarding(&mut head.sig);
        let root = self.krate.root(Span::call_site());
        let (next, linked) = (local("next"), local("linked"));
        // The key's type selects a slot in the `static`. A closure's type differs for each instance
        // of the function, which a generic layer needs. Other layers use `()`, or each type of
        // `next` would get a list of its own.
        let is_generic = head.sig.generics.params.len() > head.sig.generics.lifetimes().count();
        let key = if is_generic { quote!(|| ()) } else { quote!(()) };
        let list = self.once(&head.sig.ident, &key, &self.list());
        let call = self.call(&quote!(&#linked), &arguments);
        head.sig.inputs.push(syn::parse2(quote!(#next: #root::Next))?);
        // As a method, it keeps rustc silent about the call if the list's type is unknown after a mistake.
        let body = quote!({ let #linked = #list.around(#next); #call });
        Ok(layer::declare(&self.krate, head, body))
    }

    fn call(&self, handler: &TokenStream, arguments: &[Ident]) -> TokenStream {
        let arguments = quote!((#(#arguments,)*));
        if self.explicit.signature.is_async {
            let glue = glue(&self.krate, Span::call_site());
            return quote!(#glue::start(#handler, #arguments).await);
        }
        let name = self.explicit.handler_trait();
        quote!(#name::handle(#handler, #arguments))
    }

    /// A reference to the value of `result`, which is made at the first call and kept in a
    /// `static`.
    fn once(&self, name: &Ident, key: &TokenStream, result: &TokenStream) -> TokenStream {
        let (glue, name, setup) =
            (glue(&self.krate, Span::call_site()), name.to_string(), self.setup(false));
        quote!({
            static __LINKED: #glue::LinkOnce = #glue::LinkOnce::new();
            __LINKED.get(#name, #key, || { #setup #result })
        })
    }

    /// `part`, with an error at `span` if an item's `static` cannot keep it.
    fn kept(&self, part: &TokenStream, span: Span) -> TokenStream {
        let (glue, name) = (glue(&self.krate, span), shown_at(local("part"), span));
        // The variable and the parentheses keep the call in one macro's context. Rustc would otherwise
        // underline the whole stack.
        quote_spanned!(at(span)=> match #part { #name => (#glue::kept)(#name) })
    }

    /// Declares `__Shape` and its impls, then makes each layer and checks that it fits.
    /// The value form also gets the impls that let the stack become a `Sub`.
    fn setup(&self, is_value: bool) -> TokenStream {
        let glue = glue(&self.krate, Span::call_site());
        let outline = Outline::of(&self.explicit);
        let header = |bound: TokenStream| {
            let pointer = outline.explicit.pointer_type();
            ImplHeader {
                params: outline.params(&bound),
                self_type: quote!(__Shape<#pointer>),
                predicates: quote!(),
            }
        };
        let any = header(quote!());
        let erase = is_value.then(|| outline.explicit.erase_impls(&header(quote!('static))));
        let has_closure =
            matches!(self.endpoint.as_ref().map(ungroup_expr), Some(Expr::Closure(_)));
        let expects = has_closure.then(|| outline.explicit.expects_impl(&any, &quote!(())));
        let (ImplHeader { params, self_type, .. }, bound) =
            (&any, outline.explicit.handler_bound());
        let (marker, pointer) = (self.explicit.call_marker(), self.explicit.pointer_type());
        let (signed, position) = (local("signed"), local("position"));
        let (span, here) = (
            at(self.explicit.signature.span),
            crate::middleware::glue(&self.krate, self.explicit.signature.span),
        );
        let checked = quote_spanned!(span=> #here::Signed::<#marker, #pointer, _>::of(__Shape));
        let admitted = self.layers.iter().enumerate().map(|(index, layer)| {
            let (name, span) = (layer_name(index), layer.span());
            let glue = crate::middleware::glue(&self.krate, span);
            let list = quote_spanned!(at(span)=> #glue::list_of(#layer));
            let list = if is_value { list } else { self.kept(&list, span) };
            quote_spanned!(at(span)=> let (#position, #name) = #position.admit(#list);)
        });
        quote! {
            struct __Shape<Signature>(Signature);
            impl<#params __Handler: #bound> #glue::Feeds<__Handler> for #self_type {}
            #erase
            #expects
            let #signed = #checked;
            let #position = #signed.start();
            #(#admitted)*
        }
    }

    /// Joins the admitted layers into one list, with the first outermost.
    fn list(&self) -> TokenStream {
        let glue = glue(&self.krate, Span::call_site());
        let names = (0..self.layers.len()).rev().map(layer_name);
        let list = local("list");
        quote!({
            let #list = #glue::end();
            #(let #list = #glue::LayerList::then(#names, #list);)*
            #list
        })
    }

    /// Joins the list to the endpoint. A closure goes through `position`, which tells it the
    /// signature that the last layer passes on. Any other async endpoint goes through a probe that
    /// adapts a tower service.
    fn linked(&self, endpoint: &Expr) -> TokenStream {
        let (span, list) = (at(endpoint.span()), self.list());
        let (glue, position) = (glue(&self.krate, span), local("position"));
        let (signed, value) = (local("signed"), shown_at(local("endpoint"), span));
        let probe = quote_spanned!(span=> #glue::EndpointProbe::of(&#value));
        let share = quote_spanned!(span=> let #value = #signed.share(#value););
        let bind = match (ungroup_expr(endpoint), self.explicit.signature.is_async) {
            (Expr::Closure(closure), false) => {
                quote_spanned!(span=> let #value = #position.closure(#closure);)
            }
            (Expr::Closure(closure), true) => match as_async(closure, &self.krate) {
                Some(code) => {
                    let held = local("code");
                    let arguments: Vec<_> = (0..closure.inputs.len()).map(argument_name).collect();
                    let call = quote_spanned!(span=> async |#held, (#(#arguments,)*)| #held.get()(#(#arguments),*).await);
                    quote_spanned! {span=>
                        let #value = #position.async_closure(#code, #call);
                        #share
                        let #value = (#glue::sent)(#value);
                    }
                }
                None => quote_spanned!(span=> let #value = #closure; #share),
            },
            (_, false) => quote_spanned!(span=> let #value = #endpoint;),
            (_, true) => quote_spanned! {span=>
                use #glue::AsIs as _;
                let #value = #endpoint;
                let #value = #probe.adapt(#value);
                #share
                let #value = #probe.check_future(#value);
            },
        };
        quote_spanned!(span=> {
            #bind
            let #value = #glue::EndedList::new(#list, #value);
            #signed.join(#value)
        })
    }
}

fn layer_name(index: usize) -> Ident {
    local(&format!("layer{index}"))
}

/// Rewrites a closure that returns a future as an async closure, whose future may borrow the
/// arguments. Gives `None` if the closure has a written result, a `return` or a `?`, since the
/// rewrite would change what those mean.
fn as_async(closure: &ExprClosure, krate: &CratePath) -> Option<TokenStream> {
    if closure.asyncness.is_some() {
        return Some(closure.to_token_stream());
    }
    let ExprClosure { capture, inputs, output: ReturnType::Default, body, .. } = closure else {
        return None;
    };
    let mut returns = false;
    walk::expressions(&mut body.clone(), &mut |expr| {
        returns |= matches!(expr, Expr::Return(_) | Expr::Try(_));
        !matches!(expr, Expr::Async(_) | Expr::Closure(_))
    });
    let glue = glue(krate, body.span());
    (!returns).then(
        || quote_spanned!(at(body.span())=> async #capture |#inputs| #glue::future(#body).await),
    )
}
