//! Writes a deferred sub around its generator: the record that describes it, and the value or
//! function whose first call runs the generator.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, LitStr, Token};

use crate::shared::make;
use crate::shared::origin::Origin;
use crate::shared::parameters::name_for_forwarding;
use crate::shared::serial::Serial;
use crate::syntax::form::{Form, Invocation, ItemHead};
use crate::syntax::signature::Signature;
use crate::syntax::spans::{at, local};
use crate::syntax::text;

pub(crate) struct Generator {
    pub(crate) is_async: bool,
    pub(crate) is_try: bool,
    /// A block of type `Result<Sub, _>`. It may use [`label_variable`].
    pub(crate) block: TokenStream,
    /// The span of the user's block.
    pub(crate) span: Span,
}

/// All that is needed to write a deferred or quoted sub.
pub(crate) struct DeferredSub<'a> {
    pub(crate) invocation: &'a Invocation,
    pub(crate) signature: Signature,
    /// The user's code as text, which the runtime can show.
    pub(crate) source: String,
    pub(crate) generator: Generator,
    pub(crate) package: Option<LitStr>,
    /// The names of a quoted sub's captures.
    pub(crate) captures: Option<Vec<String>>,
    /// Statements or items that the generator needs before it.
    pub(crate) setup: TokenStream,
    /// False under `#![no_install]`.
    pub(crate) installs: bool,
    /// False under `#![no_defer]`, which runs the generator at once.
    pub(crate) defers: bool,
}

/// The variable that holds the sub's label, by which the runtime names it when it reports a cycle.
pub(crate) fn label_variable() -> Ident {
    local("label")
}

/// The name of the `static` that holds an item's `Written` record. The item's `setup` may use it.
pub(crate) fn written_static() -> Ident {
    local("SUB_LIB_WRITTEN")
}

impl<'a> DeferredSub<'a> {
    pub(crate) fn new(invocation: &'a Invocation, source: String, generator: Generator) -> Self {
        Self {
            invocation,
            signature: invocation.form.signature(),
            source,
            generator,
            package: None,
            captures: None,
            setup: TokenStream::new(),
            installs: true,
            defers: true,
        }
    }

    pub(crate) fn expand(&self) -> TokenStream {
        match &self.invocation.form {
            Form::Value { name, .. } => self.value(name.as_deref()),
            Form::Item(head) => self.item(head),
        }
    }

    /// The value form: a `Sub` that owns the generator and, later, the generated code.
    fn value(&self, name: Option<&Expr>) -> TokenStream {
        let Self { signature, setup, .. } = self;
        let (krate, glue) = (&self.invocation.krate, self.glue(Span::call_site()));
        let (written, label, value) = (local("written"), label_variable(), local("value"));
        let constant = self.written(&Origin::anonymous(signature).with_stage(krate, signature));
        let named = match name {
            Some(name) => quote_spanned!(at(name.span())=> #written.named(&(#name))),
            None => quote!(#written.label()),
        };
        let (dyn_type, generator) = (signature.dyn_type(krate), self.generator());
        let at_once = (!self.defers).then(|| quote!(let _ = #value.generate_blocking();));
        let stand_in = make::closure_over(krate, signature, &quote!(#value), |held, arguments| {
            self.call(held, arguments)
        });
        let mut sub = make::sub(krate, signature, &quote!(#value.about()), &stand_in);
        if name.is_some() && self.installs {
            sub = quote!(#glue::install(#sub));
        }
        quote!({
            let #written = const { &#constant };
            let #label = #named;
            #setup
            let #value = #glue::DeferredValue::<#dyn_type>::new(#written, #label, #generator);
            #at_once
            #sub
        })
    }

    /// The item form: a function that keeps its generated code in a `static`. It registers that
    /// with `inventory`, so that `undefer_all` finds it before its first call.
    fn item(&self, head: &ItemHead) -> TokenStream {
        let Self { signature, setup, .. } = self;
        let ItemHead { attrs, vis, sig, .. } = head;
        let (krate, glue) = (&self.invocation.krate, self.glue(Span::call_site()));
        let private = krate.private(Span::call_site());
        let (serial, mut origin) = (Serial::issue(), Origin::of_item(attrs, sig));
        origin.attachments.push(serial.attachment(krate));
        let (written, item, constant) = (written_static(), serial.ident(), self.written(&origin));
        let (dyn_type, generator) = (signature.dyn_type(krate), self.generator());
        let mut sig = sig.clone();
        let arguments = name_for_forwarding(&mut sig);
        let call = self.call(&item, &arguments);
        quote! {
            #(#attrs)*
            #vis #sig {
                static #written: #glue::Written = #constant;
                static #item: #glue::DeferredItem<#dyn_type> =
                    #glue::DeferredItem::new(|| #glue::item_record(&#written, #generator));
                #private::inventory::submit! { #item.listed(&#written) }
                #setup
                #call
            }
        }
    }

    /// The runtime's `Written` record, which tells what the user wrote.
    fn written(&self, origin: &Origin) -> TokenStream {
        let (glue, source) = (self.glue(Span::call_site()), &self.source);
        let origin = origin.constant(&self.invocation.krate);
        let package = optional(self.package.as_ref());
        let captures = optional(self.captures.as_ref().map(|names| quote!(&[#(#names),*])));
        let options = ["package", "no_install", "no_defer"]
            .into_iter()
            .filter_map(|name| self.invocation.options.find(name).map(text::of_code));
        quote! {
            #glue::Written {
                origin: #origin,
                package: #package,
                source: #source,
                options: &[#(#options),*],
                captures: #captures,
            }
        }
    }

    /// The runtime's `Generator`: the user's block as a closure, with a way to describe its error.
    fn generator(&self) -> TokenStream {
        let Generator { is_async, is_try, block, span: written } = &self.generator;
        let (krate, span) = (&self.invocation.krate, at(*written));
        let (glue, private) = (self.glue(span), krate.private(span));
        let dyn_type = self.signature.dyn_type(krate);
        let (label, error, closure) = (label_variable(), local("error"), local("block"));
        let error_type = if *is_try {
            let from_error = self.err_constructor();
            quote!(#glue::error_of(#from_error))
        } else {
            quote!(#glue::NO_ERROR)
        };
        // With the user's own span on the closure, the borrow checker names the variables that it captures.
        let head = quote_spanned!(*written=> move |#label|);
        let describe = quote!(|#error| #glue::describer(&#error).describe(#error));
        if *is_async {
            let asyncness = Token![async](*written);
            quote_spanned! {span=>
                #glue::Generator::<#dyn_type>::new_async(
                    #error_type,
                    #asyncness #head #block,
                    #describe,
                    |#closure, #label| #private::Box::pin(#closure(#label)),
                )
            }
        } else {
            quote_spanned! {span=>
                #glue::Generator::<#dyn_type>::new(#error_type, #head #block, #describe)
            }
        }
    }

    /// Calls the code in `holder`, a `DeferredValue` or a `DeferredItem`, and generates it first if
    /// need be.
    fn call(&self, holder: &Ident, arguments: &[Ident]) -> TokenStream {
        let (code, failure) = (local("code"), local("failure"));
        let (generate, wait) = if self.signature.is_async {
            (quote!(generate().await), Some(quote!(.await)))
        } else {
            (quote!(generate_blocking()), None)
        };
        let give_up = if self.generator.is_try {
            let from_error = self.err_constructor();
            quote!(return (#from_error)(#failure.into_inner()))
        } else {
            quote!(#failure.impossible())
        };
        quote!({
            let #code = match #holder.ready() {
                ::core::option::Option::Some(#code) => #code,
                ::core::option::Option::None => match #holder.#generate {
                    ::core::result::Result::Ok(#code) => #code,
                    ::core::result::Result::Err(#failure) => #give_up,
                },
            };
            #code(#(#arguments),*) #wait
        })
    }

    /// The function that wraps a generator's error in the sub's result type. Its path has exactly
    /// the span of that type, so rustc reports a result that is not a `Result` only once.
    fn err_constructor(&self) -> TokenStream {
        let result =
            self.signature.erase_lifetimes(&self.signature.output_type()).into_token_stream();
        let span_of =
            |token: Option<TokenTree>| token.map_or(Span::call_site(), |token| token.span());
        let first = span_of(result.clone().into_iter().next());
        let last = span_of(result.clone().into_iter().last());
        let (open, glue) = (Token![<](first), self.glue(first));

        quote_spanned!(last=> #open #result as #glue::FallibleResult>::from_error)
    }

    fn glue(&self, span: Span) -> TokenStream {
        let private = self.invocation.krate.private(span);
        quote_spanned!(at(span)=> #private::defer)
    }
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}
