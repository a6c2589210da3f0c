//! What one `#[install(..)]` asks for.

use darling::FromMeta;
use darling::util::Flag;
use proc_macro2::{Span, TokenStream};
use syn::parse::{Parse, ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Expr, ExprPath, GenericArgument, LitStr, Type};

use crate::shared::name::SubName;
use crate::shared::with_data::DataAccess;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::{Errors, error};
use crate::syntax::off;
use crate::syntax::options::{OptionValue, Options};

/// What the attribute stands on.
#[derive(Clone, Copy)]
pub(super) enum AttributeSite {
    Function,
    Block,
    InsideBlock,
}

impl AttributeSite {
    fn usage(self) -> &'static [&'static str] {
        match self {
            Self::Function => &[
                "into = Package",
                "as = name",
                "generics(Type)",
                "plugin",
                "reinstall",
                "invoke",
                "schema",
                "meta = value",
                "crate = path",
            ],
            Self::Block => &[
                "into = Package",
                "generics(Type)",
                "plugin",
                "reinstall",
                "invoke",
                "schema",
                "meta = value",
                "crate = path",
            ],
            Self::InsideBlock => &[
                "as = name",
                "skip",
                "generics(Type)",
                "reinstall",
                "invoke",
                "schema",
                "meta = value",
            ],
        }
    }
}

#[derive(Default, FromMeta)]
struct InstallOptions {
    into: Option<OptionValue>,
    #[darling(rename = "as")]
    name: Option<OptionValue>,
    generics: Option<OptionValue>,
    plugin: Flag,
    reinstall: Flag,
    skip: Flag,
    invoke: Flag,
    schema: Flag,
    meta: Option<OptionValue>,
    #[darling(rename = "crate")]
    krate: Option<OptionValue>,
}

/// The checked options of one `#[install]`.
#[derive(Clone)]
pub(super) struct InstallRequest {
    pub(super) krate: CratePath,
    pub(super) into: Option<Target>,
    pub(super) name: Option<GivenName>,
    pub(super) generics: Option<GivenGenerics>,
    pub(super) plugin: bool,
    pub(super) reinstall: bool,
    pub(super) skip: bool,
    pub(super) access: DataAccess,
    /// A method has its own value first, and then that of its block.
    pub(super) meta: Vec<Expr>,
    /// Some option could not be read, so checks that rest on the options would mislead.
    pub(super) is_faulty: bool,
}

#[derive(Clone)]
pub(super) enum Target {
    Named(LitStr),
    Type(Box<Type>),
}

/// The value of `as`.
#[derive(Clone)]
pub(super) enum GivenName {
    Text(SubName),
    /// A path of several segments. One word alone is the name itself.
    Constant(Box<Expr>),
}

#[derive(Clone)]
pub(super) struct GivenGenerics {
    pub(super) arguments: Vec<GenericArgument>,
    pub(super) span: Span,
}

impl InstallRequest {
    pub(super) fn read(tokens: TokenStream, site: AttributeSite, outer: &mut Errors) -> Self {
        let mut errors = Errors::default();
        let options = errors.keep(parse_options.parse2(tokens)).unwrap_or_default();
        let written: InstallOptions = options.read(site.usage(), &mut errors);
        let into = "expected a package: a type, or a name in quotes such as `\"Finance::Shady\"`";
        let name = "expected a name: an identifier, any text in quotes, or a constant such as `self::NAME`";
        let generics = written
            .generics
            .map(|list| GivenGenerics::read(&list, options.find("generics").span()));
        let mut request = Self {
            krate: CratePath::from_option(written.krate, &mut errors),
            into: written.into.and_then(|value| errors.keep(value.parse(into))),
            name: written.name.and_then(|value| errors.keep(value.parse(name))),
            generics: generics
                .and_then(|list| errors.keep(list))
                .filter(|list| !list.arguments.is_empty()),
            plugin: written.plugin.is_present(),
            reinstall: written.reinstall.is_present(),
            skip: written.skip.is_present(),
            access: errors
                .keep(DataAccess::read(&written.invoke, &written.schema))
                .unwrap_or(DataAccess::Closed),
            meta: written
                .meta
                .and_then(|value| errors.keep(value.parse("expected a constant expression")))
                .into_iter()
                .collect(),
            is_faulty: false,
        };
        if request.skip && options.len() > 1 {
            errors.push(error(
                options.find("skip"),
                "`skip` installs nothing, so it takes no other option",
            ));
        }
        request.is_faulty = outer.keep(errors.finish()).is_none();
        request
    }
}

fn parse_options(input: ParseStream) -> syn::Result<Options> {
    if input.peek(LitStr) {
        let text: LitStr = input.parse()?;
        let text_as_written = text.token();
        let advice = format!(
            "say what this is: write `into = {text_as_written}` or `as = {text_as_written}`"
        );
        return Err(error(text, advice));
    }
    input.parse()
}

impl Parse for Target {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(LitStr) {
            input.parse().map(Self::Named)
        } else {
            input.parse().map(Self::Type)
        }
    }
}

impl Parse for GivenName {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let has_segments = |path: ExprPath| path.qself.is_some() || path.path.segments.len() > 1;
        if input.fork().parse().is_ok_and(has_segments) {
            input.parse().map(|path| Self::Constant(Box::new(Expr::Path(path))))
        } else {
            input.parse().map(Self::Text)
        }
    }
}

impl GivenGenerics {
    fn read(list: &OptionValue, span: Span) -> syn::Result<Self> {
        let arguments = (|input: ParseStream| off::parse_entries(input, GenericArgument::parse))
            .parse2(list.0.clone())
            .map_err(|_| error(&list.0, "expected types, as in `generics(i32, String)`"))?;
        let is_value = |argument: &&GenericArgument| {
            matches!(argument, GenericArgument::Type(_) | GenericArgument::Const(_))
        };
        if let Some(other) = arguments.iter().find(|argument| !is_value(argument)) {
            return Err(error(
                other,
                "list only the types and constants, in order, as in `generics(i32, 4)`",
            ));
        }
        Ok(Self { arguments, span })
    }
}
