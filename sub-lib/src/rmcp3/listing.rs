//! A library's subs as rmcp's routes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rmcp::handler::server::tool::{ToolCallContext, ToolRoute, ToolRouter};
use rmcp::handler::server::tool_name_validation::validate_and_warn_tool_name;
use rmcp::model::{JsonObject, Tool};
use schemars::Schema;
use schemars::transform::{RecursiveTransform, Transform};
use serde_json::{Value, json};

use super::answer::{Entrance, answer};
use crate::library::Lib;
use crate::sub::AnySub;

/// A `meta` that edits how a tool is listed, for its title, hints, icons or output schema.
///
/// That of an `impl` block applies first, and then the function's own. It cannot change the name. What it
/// gives is kept until the library is edited.
///
/// ```standalone_crate
/// use sub_lib::{Lib, install, rmcp3};
///
/// #[install(into = "Tools", schema, meta = rmcp3::EditTool(|tool| tool.with_title("Search")))]
/// fn search(word: &str) {}
///
/// let tools = rmcp3::router::<()>(&Lib::package("Tools")).list_all();
/// assert_eq!(tools[0].title.as_deref(), Some("Search"));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct EditTool(pub fn(Tool) -> Tool);

/// A route for each sub that `lib` holds now, if it has a schema and can be invoked.
///
/// The context of a call is the server, `&S`, and rmcp's `&RequestContext<RoleServer>`. A route looks its sub up
/// at each call. The list of tools is kept until the library is edited, so a router for each request is cheap.
///
/// ```
/// use sub_lib::{Lib, rmcp3, sub};
///
/// struct Server;
///
/// let lib = Lib::new().with("double", sub!(#[schema] |n: i32| n * 2))?.with("private", sub!(|| 1))?;
/// let router = rmcp3::router::<Server>(&lib);
/// assert!(router.has_route("double") && !router.has_route("private"));
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[must_use]
pub fn router<S: Send + Sync + 'static>(lib: &Lib) -> ToolRouter<S> {
    let tools = lib.digest(|| lib.entries().into_iter().filter_map(tool).collect::<Vec<_>>());
    let lib = lib.clone();
    let pattern = ToolRoute::new_dyn(Tool::default(), move |call: ToolCallContext<'_, S>| {
        let lib = lib.clone();
        Box::pin(async move {
            let context = (call.service, &call.request_context);
            answer(&lib, &call.name, call.arguments.as_ref(), context, Entrance::Router).await
        })
    });
    let mut router = ToolRouter::new();
    // `add_route` would check each name again, at each request.
    router.map.extend(tools.iter().map(|tool| {
        let mut route = pattern.clone();
        route.attr = tool.clone();
        (tool.name.clone(), route)
    }));
    router
}

fn tool((name, sub): (String, AnySub)) -> Option<Tool> {
    sub.described_invoker()?;
    validate_and_warn_tool_name(&name);
    let plain = |schema| {
        let doc = sub.doc().map(|doc| doc.to_owned().into());
        Tool::new_with_raw(name.clone(), doc, listed_schema(schema))
    };
    let edited = || {
        let edits: Vec<&EditTool> = sub.facts().every_meta().collect();
        edits.iter().rfold(plain(sub.input_schema()), |tool, EditTool(edit)| edit(tool))
    };
    // A default or an edit that panics must not take the other tools with it.
    let mut tool = catch_unwind(AssertUnwindSafe(edited)).unwrap_or_else(|_| plain(None));
    tool.name = name.into();
    // A client demands structured content of a tool with an output schema, and only an object becomes that.
    tool.output_schema.take_if(|schema| !is_always_an_object(schema));
    Some(tool)
}

fn is_always_an_object(schema: &JsonObject) -> bool {
    let is_object = |choice: &Value| choice.as_object().is_some_and(is_always_an_object);
    let choices = schema.get("oneOf").or(schema.get("anyOf")).and_then(Value::as_array);
    schema.get("type").is_some_and(|only| only == "object")
        || choices.is_some_and(|all| all.iter().all(is_object))
}

/// A schema from `set_input_schema` may be anything, and one that clients refuse would spoil the whole list.
fn listed_schema(given: Option<Value>) -> JsonObject {
    let given = given.filter(Value::is_object).and_then(|given| Schema::try_from(given).ok());
    let mut schema = given.unwrap_or_default();
    RecursiveTransform(leave_open).transform(&mut schema);
    let mut schema = std::mem::take(schema.ensure_object());
    schema.remove("$schema");
    schema.insert("type".to_owned(), "object".into());
    schema.entry("properties").or_insert(json!({}));
    schema
}

/// Google's MCP adapter fails on a boolean for `additionalProperties`, and then offers no tool at all.
fn leave_open(schema: &mut Schema) {
    if schema.get("additionalProperties").is_some_and(Value::is_boolean) {
        schema.remove("additionalProperties");
    }
    // Once they are open, several choices may fit.
    if schema.get("anyOf").is_none()
        && let Some(choices) = schema.remove("oneOf")
    {
        schema.insert("anyOf".to_owned(), choices);
    }
}
