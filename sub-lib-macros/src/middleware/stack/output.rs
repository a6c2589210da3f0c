//! What `middleware!` writes in each of its forms.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprClosure, FnArg, Pat, ReturnType};

use super::Stack;
use super::outline::Outline;
use crate::middleware::contract::Header;
use crate::middleware::{glue, layer};
use crate::syntax::form::ItemHead;
use crate::syntax::make::Origin;
use crate::syntax::{CratePath, Errors, Signature, at, local, ungroup_expr, walk};

impl Stack {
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

    pub(super) fn function(&self, ItemHead { attrs, vis, mut sig, .. }: ItemHead) -> TokenStream {
        let arguments = name_arguments(&mut sig);

        let linked = self.endpoint.as_ref().map(|endpoint| self.linked(endpoint));

        let stack = self.once(&sig.ident, &quote!(|| ()), &linked.unwrap_or_default());
        let call = self.call(&stack, &arguments);
        quote!(#(#attrs)* #vis #sig { #call })
    }

    pub(super) fn layer(&self, mut head: ItemHead) -> syn::Result<TokenStream> {
        let arguments = name_arguments(&mut head.sig);
        let (root, glue) =
            (self.krate.root(Span::call_site()), glue(&self.krate, Span::call_site()));
        let (next, linked) = (local("next"), local("linked"));
        // A closure's type differs for each `next`, so it is the key only where it has to be.
        let is_generic = head.sig.generics.params.len() > head.sig.generics.lifetimes().count();
        let key = if is_generic { quote!(|| ()) } else { quote!(()) };
        let list = self.once(&head.sig.ident, &key, &self.list());
        let call = self.call(&quote!(&#linked), &arguments);
        head.sig.inputs.push(syn::parse2(quote!(#next: #root::Next))?);
        let body = quote!({ let #linked = #glue::around(#list, #next); #call });
        Ok(layer::declare(&self.krate, head, body, Errors::default()))
    }

    fn call(&self, handler: &TokenStream, arguments: &[TokenStream]) -> TokenStream {
        let arguments = quote!((#(#arguments,)*));
        if self.contract.signature.is_async {
            let glue = glue(&self.krate, Span::call_site());
            return quote!(#glue::start(#handler, #arguments).await);
        }
        let name = self.contract.handler_trait();
        quote!(#name::handle(#handler, #arguments))
    }

    /// A reference to the value of `result`, which is made at the first call.
    fn once(&self, name: &Ident, key: &TokenStream, result: &TokenStream) -> TokenStream {
        let (glue, name, setup) =
            (glue(&self.krate, Span::call_site()), name.to_string(), self.setup(false));
        quote!({
            static __LINKED: #glue::LinkOnce = #glue::LinkOnce::new();
            __LINKED.get(#name, #key, || { #setup #result })
        })
    }

    /// Declares the signature's shape, then makes and checks each layer.
    fn setup(&self, is_erasable: bool) -> TokenStream {
        let glue = glue(&self.krate, Span::call_site());
        let outline = Outline::of(&self.contract);
        let header = |bound: TokenStream| {
            let pointer = outline.contract.pointer_type();
            Header {
                params: outline.params(&bound),
                self_type: quote!(__Shape<#pointer>),
                predicates: quote!(),
            }
        };
        let any = header(quote!());
        let erase = is_erasable.then(|| outline.contract.erase_impls(&header(quote!('static))));
        let has_closure =
            matches!(self.endpoint.as_ref().map(ungroup_expr), Some(Expr::Closure(_)));
        let expects = has_closure.then(|| outline.contract.expects_impl(&any, &quote!(())));
        let (Header { params, self_type, .. }, bound) = (&any, outline.contract.handler_bound());
        let (marker, pointer) = (self.contract.call_marker(), self.contract.pointer_type());
        let (signed, position) = (local("signed"), local("position"));
        let (span, here) = (
            at(self.contract.signature.span),
            crate::middleware::glue(&self.krate, self.contract.signature.span),
        );
        let checked = quote_spanned!(span=> #here::Signed::<#marker, #pointer, _>::of(__Shape));
        let admitted = self.layers.iter().enumerate().map(|(index, layer)| {
            let (name, span) = (layer_name(index), layer.span());
            let glue = crate::middleware::glue(&self.krate, span);
            quote_spanned!(at(span)=> let (#position, #name) = #position.admit(#glue::list_of(#layer));)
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

    fn linked(&self, endpoint: &Expr) -> TokenStream {
        let (span, list) = (at(endpoint.span()), self.list());
        let (glue, position) = (glue(&self.krate, span), local("position"));
        let handler = match (ungroup_expr(endpoint), self.contract.signature.is_async) {
            (Expr::Closure(closure), false) => quote_spanned!(span=> #position.closure(#closure)),
            (Expr::Closure(closure), true) => match as_async(closure, &self.krate) {
                Some(code) => {
                    let held = local("code");
                    let arguments: Vec<_> = (0..closure.inputs.len())
                        .map(|index| local(&format!("arg{index}")))
                        .collect();
                    let call = quote_spanned!(span=> async |#held, (#(#arguments,)*)| #held(#(#arguments),*).await);
                    quote_spanned!(span=> #position.async_closure(#code, #call))
                }
                None => closure.to_token_stream(),
            },
            (_, false) => endpoint.to_token_stream(),
            (_, true) => {
                let value = local("endpoint");
                quote_spanned!(span=> {
                    use #glue::AsIs as _;
                    let #value = #endpoint;
                    #glue::EndpointProbe::of(&#value).adapt(#value)
                })
            }
        };
        let (signed, linked) = (local("signed"), Ident::new("__linked", span));
        quote_spanned!(span=> {
            let #linked = #glue::EndedList::new(#list, #handler);
            #signed.join(#linked)
        })
    }
}

fn layer_name(index: usize) -> Ident {
    local(&format!("layer{index}"))
}

/// A closure that returns a future, as an async closure: only that one's future may borrow the
/// arguments. `None` if it names its result or has a `return`, which would then mean another type.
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

/// The arguments that an item passes on. A parameter that is a pattern gets a hidden name instead.
fn name_arguments(sig: &mut syn::Signature) -> Vec<TokenStream> {
    let name = |(index, input): (usize, &mut FnArg)| match input {
        FnArg::Receiver(receiver) => receiver.self_token.to_token_stream(),
        FnArg::Typed(typed) => {
            let name = match &*typed.pat {
                Pat::Ident(binding) if !binding.ident.to_string().starts_with('_') => {
                    binding.ident.clone()
                }
                _ => local(&format!("arg{index}")),
            };
            let name = TokenStream::from(TokenTree::Ident(name));
            *typed.pat = Pat::Verbatim(name.clone());
            name
        }
    };
    sig.inputs.iter_mut().enumerate().map(name).collect()
}
