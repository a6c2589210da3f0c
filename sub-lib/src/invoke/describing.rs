//! The JSON Schema of a function's arguments.

use std::sync::Arc;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::invocation::{DataParameter, Invocation, Invoker, Rehearsal};
use super::rehearsal::rehearse;
use super::schema::{IfAbsent, SchemaBuilder};
use crate::data::Gathering;
use crate::sub::{About, AnySub, Facts, Sub};
use crate::support::Prefer;

/// What `set_input_schema` attaches.
struct GivenSchema(Value);

impl AnySub {
    /// A JSON Schema of the arguments, with their doc comments and defaults, if the sub says
    /// `schema` or was [given one](Self::set_input_schema). It describes the form by name, and leaves context parameters out.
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
        input_schema(self.facts())
    }

    /// The same code with this as its [`input_schema`](Self::input_schema), for a tool that is known only
    /// at run time. The schema only describes: calls are not checked against it.
    ///
    /// ```
    /// use serde_json::{Value, json};
    /// use sub_lib::{AnySub, sub};
    ///
    /// let schema = json!({"type": "object", "properties": {"city": {"type": "string"}}});
    /// let proxy = AnySub::from(sub!(#[invoke] |#[arg(flatten)] args: Value| args));
    /// assert_eq!(proxy.set_input_schema(schema.clone()).input_schema(), Some(schema));
    /// ```
    #[must_use = "this returns the changed sub"]
    pub fn set_input_schema(self, schema: impl Into<Value>) -> Self {
        self.with_about(with_given_schema(self.facts(), schema.into()))
    }

    /// The invoker, if the sub has both that and a schema.
    #[cfg(feature = "rmcp3")]
    pub(crate) fn described_invoker(&self) -> Option<&'static Invoker> {
        let invoker = self.origin().attached::<Invoker>()?;
        (invoker.has_schema || self.facts().attachment::<GivenSchema>().is_some())
            .then_some(invoker)
    }
}

impl<F: ?Sized> Sub<F> {
    /// As [`AnySub::input_schema`].
    ///
    /// ```
    /// let negate = sub_lib::sub!(#[schema] |on: bool| !on);
    /// assert_eq!(negate.input_schema().unwrap()["properties"]["on"]["type"], "boolean");
    /// ```
    #[must_use]
    pub fn input_schema(&self) -> Option<Value> {
        input_schema(self.facts())
    }

    /// As [`AnySub::set_input_schema`].
    ///
    /// ```
    /// let ping = sub_lib::sub!(#[invoke] || "pong").set_input_schema(serde_json::json!({"type": "object"}));
    /// assert!(ping.input_schema().is_some());
    /// ```
    #[must_use = "this returns the changed sub"]
    pub fn set_input_schema(self, schema: impl Into<Value>) -> Self {
        self.with_about(with_given_schema(self.facts(), schema.into()))
    }
}

fn with_given_schema(sub: Facts<'_>, schema: Value) -> About {
    sub.to_about().with_attachment(Arc::new(GivenSchema(schema)))
}

fn input_schema(sub: Facts<'_>) -> Option<Value> {
    if let Some(given) = sub.attachment::<GivenSchema>() {
        return Some(given.0.clone());
    }
    sub.origin.attached::<Invoker>().filter(|invoker| invoker.has_schema)?;
    let mut rehearsal = Rehearsal { schema: Some(SchemaBuilder::new()), ..Rehearsal::default() };
    rehearse(sub, &mut [], &mut rehearsal, |_| ());
    rehearsal.schema.map(SchemaBuilder::finish)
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
    pub fn described<T: DescribedParameter<'a>>(&mut self, index: usize) -> Option<T> {
        let argument = self.argument::<T>(index);
        if self.rehearsal.is_some() {
            // There is no data then, so only an optional parameter gets a value.
            let is_required = argument.is_none();
            let if_absent =
                || if is_required { IfAbsent::Fault } else { IfAbsent::Value(Value::Null) };
            self.describe(T::schema, index, &if_absent);
        }
        argument
    }

    /// The same for [`argument_if_given`](Self::argument_if_given).
    pub fn described_if_given<T: DescribedParameter<'a>>(
        &mut self,
        index: usize,
        default: fn() -> Option<Value>,
    ) -> Option<Option<T>> {
        if self.rehearsal.is_some() {
            self.describe(T::schema, index, &|| {
                default().map_or(IfAbsent::Unshown, IfAbsent::Value)
            });
        }
        self.argument_if_given::<T>(index)
    }

    #[cold]
    fn describe(
        &mut self,
        of_type: fn(&mut SchemaGenerator) -> Schema,
        index: usize,
        if_absent: &dyn Fn() -> IfAbsent,
    ) {
        let Some(Rehearsal { schema: Some(schema), .. }) = &mut self.rehearsal else { return };
        let (name, doc) = self.invoker.labels[index];
        if self.invoker.gathering == Gathering::Flatten(index) {
            schema.flatten(of_type, self.assigned.is_closed());
        } else {
            schema.add(of_type, name, doc, if_absent());
        }
    }
}

/// A default, for the schema. The macro writes `Prefer(Prefer(ShownDefault(value))).to_json()`, so a type
/// that is not `Serialize` can still have a default, which the schema then does not show.
pub struct ShownDefault<T>(pub T);

impl<T: Serialize> Prefer<Prefer<ShownDefault<T>>> {
    /// The default as JSON.
    pub fn to_json(&self) -> Option<Value> {
        serde_json::to_value(&self.0.0.0).ok()
    }
}

impl<T> Prefer<ShownDefault<Option<T>>> {
    /// Null for `None`, whatever the `Option` could hold.
    pub fn to_json(&self) -> Option<Value> {
        self.0.0.is_none().then_some(Value::Null)
    }
}

impl<T> ShownDefault<T> {
    /// Nothing, since the default is not `Serialize`.
    pub fn to_json(&self) -> Option<Value> {
        None
    }
}
