//! The feature `rmcp3`, as rmcp's client sees it.

use std::fmt;
use std::sync::Arc;

use rmcp::model::{
    CallToolRequest, CallToolRequestParams, CallToolResult, ClientRequest, ContentBlock, ErrorCode,
};
use rmcp::service::{PeerRequestOptions, RequestContext, RunningService};
use rmcp::{
    ErrorData, RoleClient, RoleServer, ServerHandler, ServiceError, ServiceExt, tool, tool_handler,
    tool_router,
};
use serde_json::{Value, json};
use sub_lib::rmcp3::{self, EditTool};
use sub_lib::{Lib, install, sub};
use tokio::sync::{Barrier, Notify};

#[derive(Clone)]
struct Server {
    tools: Lib,
    meeting: Arc<Barrier>,
    cancelled: Arc<Notify>,
}

#[tool_router]
impl Server {
    #[tool]
    fn native(&self) -> String {
        "from rmcp".to_owned()
    }
}

#[tool_handler(router = (Self::tool_router() + rmcp3::router(&self.tools)))]
impl ServerHandler for Server {}

#[install(schema, meta = EditTool(|tool| tool.with_title("Of the block")))]
impl Server {
    /// Ends when two have come.
    async fn meet(&self) {
        self.meeting.wait().await;
    }

    async fn wait(&self, #[arg(context)] request: &RequestContext<RoleServer>) {
        self.meeting.wait().await;
        request.ct.cancelled().await;
        self.cancelled.notify_one();
    }

    #[install(meta = EditTool(|mut tool| {
        tool.name = "renamed".into();
        tool.title = tool.title.map(|title| title + ", edited");
        tool
    }))]
    fn change(&mut self) {}
}

struct Session {
    server: Server,
    client: RunningService<RoleClient, ()>,
}

impl Session {
    async fn start() -> Self {
        let (tools, meeting) = (Lib::of::<Server>().fork(), Arc::new(Barrier::new(2)));
        let server = Server { tools, meeting, cancelled: Arc::default() };
        let (near, far) = tokio::io::duplex(1 << 16);
        let served = server.clone();
        tokio::spawn(async { served.serve(far).await.unwrap().waiting().await });
        Self { server, client: ().serve(near).await.unwrap() }
    }

    async fn call(
        &self,
        name: &'static str,
        arguments: Value,
    ) -> Result<CallToolResult, ErrorData> {
        let mut request = CallToolRequestParams::new(name);
        request.arguments = arguments.as_object().cloned();
        self.client.call_tool(request).await.map_err(|error| match error {
            ServiceError::McpError(error) => error,
            other => panic!("{other}"),
        })
    }

    /// Calls a tool without arguments that is made for the purpose.
    async fn outcome(&self, tool: impl Into<sub_lib::AnySub>) -> Result<CallToolResult, ErrorData> {
        self.server.tools.reinstall("tool", tool);
        self.call("tool", Value::Null).await
    }

    async fn names(&self) -> Vec<String> {
        let tools = self.client.list_all_tools().await.unwrap();
        tools.into_iter().map(|tool| tool.name.into_owned()).collect()
    }
}

fn texts(result: &CallToolResult) -> Vec<&str> {
    result.content.iter().map(|block| block.as_text().unwrap().text.as_str()).collect()
}

#[derive(serde::Serialize, schemars::JsonSchema)]
struct Reading {
    place: &'static str,
    heat: f32,
    exact: f64,
}

#[tokio::test]
async fn each_kind_of_result_arrives_in_its_own_form() {
    let session = Session::start().await;
    for (tool, expected) in [
        (
            sub_lib::AnySub::from(sub!(
                #[schema]
                || "say \"hi\"\n"
            )),
            vec!["say \"hi\"\n"],
        ),
        (
            sub!(
                #[schema]
                || ()
            )
            .into(),
            vec![],
        ),
        (
            sub!(
                #[schema]
                || None::<u8>
            )
            .into(),
            vec!["null"],
        ),
        (
            sub!(
                #[schema]
                || [0.7_f32]
            )
            .into(),
            vec!["[0.7]"],
        ),
        (
            sub!(
                #[schema]
                || ContentBlock::text("a")
            )
            .into(),
            vec!["a"],
        ),
        (
            sub!(
                #[schema]
                async || vec![ContentBlock::text("a"); 2]
            )
            .into(),
            vec!["a", "a"],
        ),
    ] {
        let result = session.outcome(tool).await.unwrap();
        assert_eq!((texts(&result), &result.structured_content), (expected, &None));
        assert_eq!(result.is_error, Some(false));
    }

    let exact = 0.000_123_456_789_012_345_67;
    let reading = session.outcome(sub!(
        #[schema]
        || Reading { place: "a", heat: 0.7, exact }
    ));
    let reading = reading.await.unwrap();
    assert_eq!(texts(&reading), [format!(r#"{{"place":"a","heat":0.7,"exact":{exact}}}"#)]);
    assert_eq!(
        reading.structured_content,
        Some(json!({"place": "a", "heat": 0.7, "exact": exact}))
    );

    let kept: &'static _ = Box::leak(Box::new(ContentBlock::text("kept")));
    assert_eq!(
        texts(
            &session
                .outcome(sub!(
                    #[schema]
                    || kept
                ))
                .await
                .unwrap()
        ),
        ["kept"]
    );

    let own = || CallToolResult::error(vec![ContentBlock::image("AAAA", "image/png")]);
    let result = session
        .outcome(sub!(
            #[schema]
            async || own()
        ))
        .await
        .unwrap();
    assert_eq!((result.content, result.is_error), (own().content, Some(true)));
}

#[derive(Debug)]
struct Failure(&'static str, Option<Box<Failure>>);

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for Failure {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.1.as_deref()?)
    }
}

fn failure() -> Failure {
    let caused = |text, cause| Failure(text, Some(Box::new(cause)));
    caused("the quota check failed (disk full)", caused("disk full", Failure("quota", None)))
}

#[tokio::test]
async fn an_error_arrives_whole_and_each_cause_once() {
    let session = Session::start().await;
    let (long, chained) = ("line\n".repeat(200), "the quota check failed (disk full): quota");
    for (tool, expected) in [
        (
            sub_lib::AnySub::from(sub!(
                #[schema]
                || Err::<(), _>(failure())
            )),
            chained,
        ),
        (
            sub!(
                #[schema]
                || Err::<(), Box<dyn std::error::Error>>(failure().into())
            )
            .into(),
            chained,
        ),
        (
            sub!(
                #[schema]
                || Err::<(), std::rc::Rc<str>>("line\n".repeat(200).into())
            )
            .into(),
            &long,
        ),
    ] {
        let result = session.outcome(tool).await.unwrap();
        assert_eq!((texts(&result), result.is_error), (vec![expected], Some(true)));
    }

    let own = || ErrorData::resource_not_found("gone", Some(json!({"id": 1})));
    assert_eq!(
        session
            .outcome(sub!(
                #[schema]
                || Err::<(), _>(own())
            ))
            .await,
        Err(own())
    );
}

#[tokio::test]
async fn a_panic_is_answered_but_not_quoted() {
    let session = Session::start().await;
    let (sync, later) = (
        sub!(
            #[schema]
            || -> u8 { panic!("secret") }
        ),
        sub!(
            #[schema]
            async || -> u8 {
                tokio::task::yield_now().await;
                panic!("secret")
            }
        ),
    );
    for result in [session.outcome(sync).await.unwrap(), session.outcome(later).await.unwrap()] {
        assert_eq!((texts(&result), result.is_error), (vec!["tool `tool` panicked"], Some(true)));
    }
    assert_eq!(texts(&session.call("native", Value::Null).await.unwrap()), ["from rmcp"]);
}

#[tokio::test]
async fn arguments_are_read_leniently() {
    let session = Session::start().await;
    let add = sub!(
        #[schema]
        |a: u8, #[arg(default = 1)] b: u8| a + b
    );
    session.server.tools.install("add", add).unwrap();
    assert_eq!(texts(&session.call("add", json!({"a": "2", "b": null})).await.unwrap()), ["3"]);
    let refused = session.call("add", json!({"a": 2, "c": 1})).await.unwrap();
    assert!(refused.is_error == Some(true) && texts(&refused)[0].contains("unknown argument `c`"));
}

#[tokio::test]
async fn async_tools_run_side_by_side() {
    let session = Session::start().await;
    let both = tokio::join!(session.call("meet", Value::Null), session.call("meet", Value::Null));
    assert_eq!([both.0.unwrap().is_error, both.1.unwrap().is_error], [Some(false); 2]);
}

#[tokio::test]
async fn a_tool_sees_that_it_was_cancelled() {
    let Session { server, client } = Session::start().await;
    let request = CallToolRequest::new(CallToolRequestParams::new("wait"));
    let options = PeerRequestOptions::no_options();
    let sent = client.send_cancellable_request(ClientRequest::CallToolRequest(request), options);
    let sent = sent.await.unwrap();
    server.meeting.wait().await;
    sent.cancel(None).await.unwrap();
    let seen =
        tokio::time::timeout(std::time::Duration::from_secs(60), server.cancelled.notified());
    assert!(seen.await.is_ok());
}

#[tokio::test]
async fn the_router_says_how_to_serve_what_it_cannot_lend() {
    let error = Session::start().await.call("change", Value::Null).await.unwrap_err();
    assert_eq!(error.code, ErrorCode::INTERNAL_ERROR);
    assert!(
        error.message.contains("`&mut Server`") && error.message.contains("`rmcp3::call`"),
        "{error}"
    );
}

#[tokio::test]
async fn an_edited_library_is_listed_as_it_is_now() {
    let session = Session::start().await;
    let (tools, capture) = (&session.server.tools, Arc::new(()));
    assert_eq!(session.names().await, ["change", "meet", "native", "wait"]);

    for field in ["city", "town"] {
        let held = Arc::clone(&capture);
        let proxy = sub!(
            #[invoke]
            |#[arg(flatten)] args: Value| (Arc::strong_count(&held), args).1
        );
        let schema = json!({"properties": {field: {}}, "additionalProperties": false});
        tools.reinstall("a_proxy", proxy.set_doc("Asks.").set_input_schema(schema));
        let listed = session.client.list_all_tools().await.unwrap().remove(0);
        assert_eq!(listed.description.as_deref(), Some("Asks."));
        assert_eq!(
            listed.schema_as_json_value(),
            json!({"type": "object", "properties": {field: {}}})
        );
    }
    let echoed = session.call("a_proxy", json!({"town": 1})).await.unwrap();
    assert_eq!(echoed.structured_content, Some(json!({"town": 1})));

    tools.remove("a_proxy");
    assert_eq!(Arc::strong_count(&capture), 1);
    assert_eq!(session.names().await, ["change", "meet", "native", "wait"]);
}

#[tokio::test]
async fn only_a_sub_with_a_schema_and_an_invoker_is_a_tool() {
    let lib = Lib::new();
    lib.install(
        "shown",
        sub!(
            #[schema]
            || 1
        ),
    )
    .unwrap();
    lib.install(
        "invoked",
        sub!(
            #[invoke]
            || 1
        ),
    )
    .unwrap();
    lib.install("described", sub!(|| 1).set_input_schema(json!({}))).unwrap();
    assert_eq!(rmcp3::router::<()>(&lib).list_all().len(), 1);
    for (name, message) in [
        ("invoked", "no tool `invoked`"),
        ("invokd", "no tool `invokd`"),
        ("described", "no tool `described`"),
        ("shwon", "no tool `shwon`; did you mean `shown`?"),
    ] {
        let error = rmcp3::call(&lib, &CallToolRequestParams::new(name), ()).await.unwrap_err();
        assert_eq!(error, ErrorData::invalid_params(message, None));
    }
}

#[test]
fn edits_apply_from_the_block_inwards_and_keep_a_tool_callable() {
    let lib = Lib::of::<Server>().fork();
    static OBJECT: EditTool = EditTool(|tool| tool.with_output_schema::<Reading>());
    static LIST: EditTool = EditTool(|tool| tool.with_output_schema::<Option<Box<Reading>>>());
    lib.install(
        "object",
        sub!(
            #[schema]
            || ()
        )
        .set_meta(&OBJECT),
    )
    .unwrap();
    lib.install(
        "list",
        sub!(
            #[schema]
            || ()
        )
        .set_meta(&LIST),
    )
    .unwrap();

    let router = rmcp3::router::<Server>(&lib);
    let change = router.get("change").unwrap();
    assert_eq!((&*change.name, change.title.as_deref()), ("change", Some("Of the block, edited")));
    let has_output = |name| router.get(name).unwrap().output_schema.is_some();
    assert_eq!(["object", "list"].map(has_output), [true, false]);
}

#[tokio::test]
async fn a_default_that_panics_spoils_only_its_own_tool() {
    let session = Session::start().await;
    let tool = sub!(
        #[schema]
        |#[arg(default = "none".parse().unwrap())] n: u8| n
    );
    assert_eq!(texts(&session.outcome(tool).await.unwrap()), ["tool `tool` panicked"]);
    assert_eq!(session.names().await, ["change", "meet", "native", "tool", "wait"]);
}

#[test]
fn a_given_schema_is_listed_in_a_form_that_clients_take() {
    let choice = |others: bool| json!({"type": "object", "additionalProperties": others});
    let given = json!({"$schema": "any", "oneOf": [choice(true), choice(false)]});
    let lib = Lib::new()
        .with(
            "proxy",
            sub!(
                #[invoke]
                || ()
            )
            .set_input_schema(given),
        )
        .unwrap();
    assert_eq!(
        rmcp3::router::<()>(&lib).list_all()[0].schema_as_json_value(),
        json!({"type": "object", "properties": {}, "anyOf": [{"type": "object"}, {"type": "object"}]})
    );
}
