//! The words `invoke` and `schema`.

use darling::util::Flag;

/// What a caller with data may do. Each level includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum DataAccess {
    Closed,
    Invoke,
    Schema,
}

impl DataAccess {
    pub(crate) fn read(invoke: &Flag, schema: &Flag) -> syn::Result<Self> {
        let (access, flag, feature, is_on) = match (invoke.is_present(), schema.is_present()) {
            (_, true) => (Self::Schema, schema, "schema", cfg!(any(test, feature = "schema"))),
            (true, false) => (Self::Invoke, invoke, "invoke", cfg!(any(test, feature = "invoke"))),
            (false, false) => return Ok(Self::Closed),
        };
        let advice = || {
            format!(
                "this needs a feature of sub-lib: add `features = [\"{feature}\"]` to it in Cargo.toml"
            )
        };
        is_on.then_some(access).ok_or_else(|| syn::Error::new(flag.span(), advice()))
    }
}
