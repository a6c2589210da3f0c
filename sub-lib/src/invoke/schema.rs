//! The JSON Schema of a function's arguments.

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::args::Args;
use super::invocation::{DataParameter, Invocation, Invoker};
use super::schema_builder::SchemaBuilder;
use crate::sub::AnySub;
use crate::support::Prefer;

impl AnySub {
    /// A JSON Schema of the arguments, with their doc comments and defaults, if the function was
    /// installed with `schema`. It describes the form by name, and leaves context parameters out.
    ///
    /// ```standalone_crate
    /// use serde_json::json;
    /// use sub_lib::{Lib, install};
    ///
    /// #[install(into = "Tools", schema)]
    /// fn greet(
    ///     /// Whom to greet.
    ///     name: &str,
    ///     #[arg(default)] loud: bool,
    /// ) {}
    ///
    /// let schema = Lib::package("Tools").has("greet").unwrap().input_schema().unwrap();
    /// assert_eq!(schema["properties"]["name"], json!({"type": "string", "description": "Whom to greet."}));
    /// assert_eq!(schema["properties"]["loud"], json!({"type": "boolean", "default": false}));
    /// assert_eq!(schema["required"], json!(["name"]));
    /// ```
    #[must_use]
    pub fn input_schema(&self) -> Option<Value> {
        let invoker = self.origin().attached::<Invoker>().filter(|found| found.has_schema)?;
        let (mut builder, no_args) = (SchemaBuilder::new(), Args::default());
        let mut invocation = Invocation::new(invoker, &mut [], &no_args);
        invocation.schema = Some(&mut builder);
        invocation.start();
        Some(builder.finish())
    }
}

/// As [`DataParameter`], under `schema`. One trait asks for both
/// derives, so that a type which lacks both gives one error.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from data and described in a schema",
    label = "the caller's data cannot fill this parameter",
    note = "derive `serde::Deserialize` and `schemars::JsonSchema` for it, or take a reference that is marked `#[arg(context)]` if the host supplies it",
    note = "`#[install(invoke)]` needs no `JsonSchema`"
)]
pub trait DescribedParameter<'a>: DataParameter<'a> {
    fn schema(generator: &mut SchemaGenerator) -> Schema;
}

#[diagnostic::do_not_recommend]
impl<'a, T: Deserialize<'a> + JsonSchema> DescribedParameter<'a> for T {
    fn schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<T>()
    }
}

impl<'a> Invocation<'a, '_> {
    /// [`argument`](Self::argument), which also describes the parameter if a schema is being built.
    pub fn described<T: DescribedParameter<'a>>(&mut self, index: usize, doc: &str) -> Option<T> {
        let argument = self.argument::<T>(index);
        // There is no data when a schema is built, so only an optional parameter gets a value.
        if let Some(schema) = &mut self.schema {
            schema.add(T::schema, self.invoker.names[index], doc, argument.is_none(), None);
        }
        argument
    }

    /// The same for [`argument_if_given`](Self::argument_if_given).
    pub fn described_if_given<T: DescribedParameter<'a>>(
        &mut self,
        index: usize,
        doc: &str,
        default: fn() -> Option<Value>,
    ) -> Option<Option<T>> {
        if let Some(schema) = &mut self.schema {
            schema.add(T::schema, self.invoker.names[index], doc, false, default());
        }
        self.argument_if_given::<T>(index)
    }
}

/// A default, for the schema. The macro writes `Prefer(ShownDefault(value)).to_json()`, so a type that
/// is not `Serialize` can still have a default, which the schema then does not show.
pub struct ShownDefault<T>(pub T);

impl<T: Serialize> Prefer<ShownDefault<T>> {
    /// The default as JSON.
    pub fn to_json(&self) -> Option<Value> {
        serde_json::to_value(&self.0.0).ok()
    }
}

impl<T> ShownDefault<T> {
    /// Nothing, since the default is not `Serialize`.
    pub fn to_json(&self) -> Option<Value> {
        None
    }
}
