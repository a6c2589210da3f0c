//! Puts the schemas of the parameters together.

use schemars::generate::SchemaSettings;
use schemars::{Schema, SchemaGenerator, json_schema};
use serde_json::Value;

use super::flattened::lift_fields;
use super::keywords::{Keywords, keywords_of, merge};
use super::portable::make_portable;
use super::references::Definitions;

/// What a parameter gets if its argument is left out.
pub(in crate::invoke) enum IfAbsent {
    Fault,
    Value(Value),
    /// A default that is not `Serialize`.
    Unshown,
}

pub(in crate::invoke) struct SchemaBuilder {
    generator: SchemaGenerator,
    properties: Keywords,
    required: Vec<&'static str>,
    /// The parameters that may be left out, but for which null may mean something else.
    unshown: Vec<&'static str>,
    /// The flattened type, and whether a call refuses the keys that it does not list.
    flattened: Option<(Schema, bool)>,
}

impl SchemaBuilder {
    pub(in crate::invoke) fn new() -> Self {
        Self {
            generator: SchemaSettings::draft2020_12().into_generator(),
            properties: Keywords::new(),
            required: Vec::new(),
            unshown: Vec::new(),
            flattened: None,
        }
    }

    pub(in crate::invoke) fn add(
        &mut self,
        of_type: fn(&mut SchemaGenerator) -> Schema,
        name: &'static str,
        doc: &str,
        if_absent: IfAbsent,
    ) {
        let mut keywords = keywords_of(of_type(&mut self.generator).into());
        match if_absent {
            IfAbsent::Fault => self.required.push(name),
            IfAbsent::Value(default) => drop(keywords.insert("default".into(), default)),
            IfAbsent::Unshown => self.unshown.push(name),
        }
        if !doc.is_empty() {
            keywords.insert("description".into(), doc.into());
        }
        self.properties.insert(name.into(), keywords.into());
    }

    pub(in crate::invoke) fn flatten(
        &mut self,
        of_type: fn(&mut SchemaGenerator) -> Schema,
        is_closed: bool,
    ) {
        self.flattened = Some((of_type(&mut self.generator), is_closed));
    }

    pub(in crate::invoke) fn finish(mut self) -> Value {
        let mut definitions = Definitions::new(self.generator.take_definitions(true));
        // While they count as required, the parameters with an unshown default keep their null.
        let required = [&self.required[..], &self.unshown].concat();
        let mut schema =
            json_schema!({"type": "object", "properties": self.properties, "required": required});
        let root = schema.ensure_object();
        let parameters = root.get_mut("properties").and_then(Value::as_object_mut);
        parameters
            .into_iter()
            .flat_map(Keywords::values_mut)
            .for_each(|each| definitions.unfold(each));
        let is_closed = self.flattened.as_ref().is_none_or(|(_, is_closed)| *is_closed);
        if let Some((of_type, _)) = self.flattened {
            let mut of_type = of_type.to_value();
            definitions.unfold(&mut of_type);
            merge(root, lift_fields(keywords_of(of_type)));
        }
        if is_closed {
            root.insert("additionalProperties".into(), false.into());
        }
        if let Some(kept) = definitions.into_referred() {
            root.insert("$defs".into(), kept.into());
        }
        make_portable(&mut schema);
        if let Some(Value::Array(required)) = schema.ensure_object().get_mut("required") {
            required.retain(|name| !self.unshown.iter().any(|unshown| name == unshown));
        }
        schema.to_value()
    }
}
