//! `#[layer(axum)]`: rewrites a function for axum's `from_fn` as an ordinary layer.
//!
//! ```text
//! async fn auth(State(app): State<App>, body: Bytes, next: Next) -> impl IntoResponse { .. }
//!
//! fn auth<S>(request: Request, next: Next, state: &S) -> impl Future<Output = Response>
//! where State<App>: FromRequestParts<S>, Bytes: FromRequest<S>
//! {
//!     // The user's function, made generic over the rest of the stack.
//!     async fn auth<N>(State(app): State<App>, body: Bytes, next: Next<.., N>) -> impl IntoResponse { .. }
//!
//!     let (mut parts, body) = request.into_parts();
//!     async move {
//!         let arg0 = /* `from_request_parts(&mut parts, state).await`, or return its rejection */;
//!         let last = /* `from_request(Request::from_parts(parts, body), state).await`, likewise */;
//!         auth(arg0, last, next).await.into_response()
//!     }
//! }
//! ```
//!
//! The state's type is a parameter, so that an extractor can take its part by `FromRef`.
//!
//! A request is large, and each future that it passes through holds a copy. So it is split before the block
//! starts, and a function without extractors gets no block at all, only a `MapOutput` around its future.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, FnArg, Pat, PatType, Type};

use super::Layer;
use super::expand::{CONSTRUCTOR_ATTRIBUTES, without_expectation};
use super::generics::{Generic, LayerGenerics};
use super::next_param::NextParam;
use super::parse::check_kind;
use crate::middleware::glue;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::{Errors, error};
use crate::syntax::form::ItemHead;
use crate::syntax::signature::LINTS;
use crate::syntax::spans::{argument_name, at, local, result_span, shown_at};
use crate::syntax::tokens::{has_last_name, is_named_any};
use crate::syntax::types;

/// A function that `from_fn` would take, with any settings after its `next`.
struct FromFn<'a> {
    krate: &'a CratePath,
    head: &'a ItemHead,
    generics: LayerGenerics,
    /// The extractors that read only the request's head.
    leading: &'a [PatType],
    /// The extractor that takes the whole request.
    last: &'a PatType,
    next: NextParam,
    /// `next` as it is written.
    next_input: &'a PatType,
    settings: &'a [PatType],
    has_state: bool,
}

/// Reads the function as a layer. `asks_state` is the option `state`.
pub(super) fn read(
    krate: &CratePath,
    head: ItemHead,
    body: TokenStream,
    asks_state: bool,
) -> syn::Result<Layer> {
    let mut errors = Errors::default();
    check_kind(&head.sig, &mut errors);
    if head.sig.asyncness.is_none() {
        let advice =
            "an axum layer is an `async fn`; write `async`, and return the response itself";
        return errors.finish_with(Err(error(head.sig.fn_token, advice)));
    }
    let next = NextParam::read(&head.sig, &body, false, &mut errors);
    let next = errors.finish_with(next)?;
    let mut generics = LayerGenerics::of(&head.sig.generics);
    let mut inputs = Vec::new();
    for input in &head.sig.inputs {
        if let FnArg::Typed(mut typed) = input.clone() {
            generics.name_impl_traits(&mut typed.ty);
            inputs.push(typed);
        }
    }
    let Some(([leading @ .., last], [next_input, settings @ ..])) =
        inputs.split_at_checked(next.position)
    else {
        return Err(error(
            &next.path,
            "an axum layer takes the request before `next`; add `request: Request`",
        ));
    };
    if let Some(name) = next.path.path.segments.last().filter(|name| !name.arguments.is_none()) {
        let advice = "an axum layer passes on a `Request`; remove these type arguments";
        return Err(error(&name.arguments, advice));
    }
    let has_state = asks_state
        || leading.iter().chain([last]).any(|input| types::is_named(&input.ty, &["State"]));
    let function = FromFn {
        krate,
        head: &head,
        generics,
        leading,
        last,
        next,
        next_input,
        settings,
        has_state,
    };
    let mut layer = Layer::read(krate, function.layer_head()?, function.layer_body(&body), false)?;
    layer.returns_future = true;
    layer.extra_futures += 1;
    layer.next.path = function.next.path;
    Ok(layer)
}

impl FromFn<'_> {
    /// The path of the runtime's hidden `axum` module, with errors shown at `span`.
    fn axum(&self, span: Span) -> TokenStream {
        let private = self.krate.private(span);
        quote_spanned!(at(span)=> #private::axum)
    }

    fn setting_names(&self) -> Vec<Ident> {
        let name = |(index, setting): (usize, &PatType)| match &*setting.pat {
            Pat::Ident(binding) => binding.ident.clone(),
            _ => local(&format!("setting{index}")),
        };
        self.settings.iter().enumerate().map(name).collect()
    }

    /// The trait by which `ty` is extracted, with the state's type.
    fn extraction(&self, ty: &Type, is_last: bool) -> TokenStream {
        let (span, axum) = (at(ty.span()), self.axum(ty.span()));
        let state = if self.has_state { quote!(__State) } else { quote!(()) };
        if is_last {
            quote_spanned!(span=> #axum::FromRequest<#state>)
        } else {
            quote_spanned!(span=> #axum::FromRequestParts<#state>)
        }
    }

    /// The last extractor, unless it is called `Request`. That most likely is the request itself, which
    /// needs no future, but the compiler is left to find out.
    fn last_extractor(&self) -> Option<&Type> {
        (!types::is_named(&self.last.ty, &["Request"])).then_some(&self.last.ty)
    }

    fn layer_head(&self) -> syn::Result<ItemHead> {
        let ItemHead { attrs, vis, sig, .. } = self.head;
        let mut generics = self.generics.clone();
        let mut state = None;
        if self.has_state {
            let name = local("state");
            state = Some(quote!(#name: &__State,));
            generics.params.push(Generic::Type(Ident::new("__State", Span::call_site())));
        }
        // As bounds, these report a type that is no extractor once. The body would report it twice.
        let leading = self.leading.iter().map(|input| (&*input.ty, false));
        for (ty, is_last) in leading.chain(self.last_extractor().map(|ty| (ty, true))) {
            generics.bound(ty, [self.extraction(ty, is_last)]);
        }
        let (params, predicates) = (generics.declarations(), generics.clause());
        let (axum, next_type) = (self.axum(Span::call_site()), self.next.ty(self.krate));
        let (request, next) = (local("request"), local("next"));
        let (names, types) = (self.setting_names(), self.settings.iter().map(|input| &input.ty));
        let (keyword, name) = (sig.fn_token, &sig.ident);
        let sig = syn::parse2(quote! {
            async #keyword #name<#params>(#request: #axum::Request, #next: #next_type, #state #(#names: #types),*)
                -> #axum::Response
            where #predicates
        })?;
        let is_outer = |attr: &&Attribute| {
            is_named_any(attr, &CONSTRUCTOR_ATTRIBUTES) || is_named_any(attr, &LINTS)
        };
        Ok(ItemHead::new(attrs.iter().filter(is_outer).cloned().collect(), vis.clone(), sig))
    }

    fn layer_body(&self, body: &TokenStream) -> TokenStream {
        let (axum, written) = (self.axum(Span::call_site()), self.written_function(body));
        let (request, parts, content, next) =
            (local("request"), local("parts"), local("body"), local("next"));
        let arguments: Vec<_> = (0..self.leading.len()).map(argument_name).collect();
        let leading =
            self.leading.iter().map(|input| self.extract(&input.ty, false, &quote!(&mut #parts)));
        let (split, whole) = if arguments.is_empty() {
            (quote!(), request.to_token_stream())
        } else {
            let split = quote!(let (mut #parts, #content) = #request.into_parts(););
            (split, quote!(#axum::Request::from_parts(#parts, #content)))
        };
        // The inner function has the layer's name, and would hide a setting of that name.
        let (name, given) = (&self.head.sig.ident, self.setting_names());
        let settings: Vec<_> = (0..given.len()).map(|at| local(&format!("given{at}"))).collect();
        let explicit =
            self.generics.params.iter().filter(|param| !matches!(param, Generic::Lifetime(_)));
        let span = result_span(&self.head.sig);
        let (last, answer, here) =
            (local("last"), shown_at(local("answer"), span), self.axum(span));
        let respond = quote_spanned!(at(span)=> #here::IntoResponse::into_response(#answer));
        let call = quote!(#name::<#(#explicit,)* _>(#(#arguments,)* #last, #next, #(#settings),*));
        let extract_leading = quote!(#(let #arguments = #leading;)*);
        let future = match self.last_extractor() {
            Some(ty) => {
                let extracted = self.extract(ty, true, &whole);
                quote!(#split async move {
                    #extract_leading
                    let #last = #extracted;
                    let #answer = #call.await;
                    #respond
                })
            }
            None => {
                let run = quote!(move |#last| #axum::MapOutput::new(#call, |#answer| #respond));
                match self.feed(&whole, &run) {
                    future if arguments.is_empty() => future,
                    future => quote!(#split async move { #extract_leading #future.await }),
                }
            }
        };
        quote!({ #(let #settings = #given;)* { #written #future } })
    }

    /// Gives `run` the request, or what a type of the user's that is also called `Request` extracts from it.
    fn feed(&self, request: &TokenStream, run: &TokenStream) -> TokenStream {
        let (ty, state) = (&self.last.ty, self.state());
        let (span, axum) = (at(ty.span()), self.axum(ty.span()));
        quote_spanned!(span=> #axum::last_extractor::<#ty>().feed(#request, #state, #run))
    }

    fn state(&self) -> TokenStream {
        if self.has_state { local("state").into_token_stream() } else { quote!(&()) }
    }

    /// Runs one extractor on `source`, and returns from the layer if it rejects the request.
    fn extract(&self, ty: &Type, is_last: bool, source: &TokenStream) -> TokenStream {
        let (span, axum, extraction) =
            (at(ty.span()), self.axum(ty.span()), self.extraction(ty, is_last));
        let method = if is_last { quote!(from_request) } else { quote!(from_request_parts) };
        let (state, value, rejection) = (self.state(), local("value"), local("rejection"));
        quote_spanned!(span=> match <#ty as #extraction>::#method(#source, #state).await {
            ::core::result::Result::Ok(#value) => #value,
            ::core::result::Result::Err(#rejection) => return #axum::IntoResponse::into_response(#rejection),
        })
    }

    /// The user's function, with a type parameter for the rest of the stack.
    fn written_function(&self, body: &TokenStream) -> TokenStream {
        let Self {
            leading,
            last,
            settings,
            next_input: PatType { attrs: next_attrs, pat, .. },
            ..
        } = self;
        // Axum's `debug_middleware` checks for axum's own `Next`, and refuses a generic function.
        let is_inner = |attr: &&Attribute| {
            !is_named_any(attr, &CONSTRUCTOR_ATTRIBUTES) && !has_last_name(attr, "debug_middleware")
        };
        let attrs = self.head.attrs.iter().filter(is_inner).map(without_expectation);
        let syn::Signature { ident: name, output, .. } = &self.head.sig;
        let (params, predicates) = (self.generics.declarations(), self.generics.clause());
        let (root, glue) =
            (self.krate.root(Span::call_site()), glue(self.krate, Span::call_site()));
        let (axum, next_type) = (self.axum(Span::call_site()), self.next.ty(self.krate));
        let (rest, bounds) = (&self.next.rest, self.next.bounds(self.krate));
        quote! {
            #(#attrs)*
            #[allow(clippy::unused_async)]
            async fn #name<#params #rest>(
                #(#leading,)* #last, #(#next_attrs)* #pat: #next_type<#glue::AsyncCall<1>, #rest>, #(#settings),*
            ) #output
            where
                #predicates
                #rest: #bounds + #root::AsyncHandler<(#axum::Request,), #axum::Response>,
            #body
        }
    }
}
