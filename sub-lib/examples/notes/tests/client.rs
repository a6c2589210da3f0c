//! Runs the server's binary, and talks to it through rmcp's client.

use std::process::Stdio;

use rmcp::model::{CallToolRequestParams, ErrorCode};
use rmcp::service::RunningService;
use rmcp::{RoleClient, ServiceError, ServiceExt};
use serde_json::{Value, json};
use tokio::process::{Child, Command};

struct Session {
    server: Child,
    client: RunningService<RoleClient, ()>,
}

impl Session {
    async fn start() -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_notes"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .kill_on_drop(true)
            .spawn()
            .unwrap();
        let pipes = (server.stdout.take().unwrap(), server.stdin.take().unwrap());
        Self { server, client: ().serve(pipes).await.unwrap() }
    }

    /// Gives the tool's answer, or the text of its tool error. Null leaves the arguments out.
    async fn call(&self, tool: &'static str, arguments: Value) -> Result<Value, String> {
        let mut request = CallToolRequestParams::new(tool);
        request.arguments = arguments.as_object().cloned();
        let result = self.client.call_tool(request).await.unwrap();
        let text = &result.content[0].as_text().unwrap().text;
        match result.is_error {
            Some(true) => Err(text.clone()),
            _ => Ok(serde_json::from_str(text).unwrap()),
        }
    }

    /// Hangs up, which must end the server, and gives its log.
    async fn finish(self) -> String {
        self.client.cancel().await.unwrap();
        let output = self.server.wait_with_output().await.unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stderr).unwrap()
    }
}

#[tokio::test]
async fn tools_are_listed_from_their_doc_comments_and_signatures() {
    let tools = Session::start().await.client.list_all_tools().await.unwrap();
    let [add, search] = &tools[..] else { panic!("expected two tools: {tools:?}") };
    assert_eq!([&add.name, &search.name], ["add", "search"]);
    assert_eq!(add.input_schema["required"], json!(["text"]));

    let description = "Finds the notes that contain a word, oldest first.";
    assert_eq!(search.description.as_deref(), Some(description));
    assert_eq!(search.input_schema["required"], json!(["word"]));
    let limit = &search.input_schema["properties"]["limit"];
    assert_eq!(limit["type"], "integer");
    assert_eq!(limit["default"], 10);
    assert_eq!(limit["description"], "The most notes to return.");
}

#[tokio::test]
async fn search_finds_added_notes_up_to_its_limit() {
    let session = Session::start().await;
    let teas: Vec<String> = (1..=11).map(|n| format!("Tea {n}")).collect();
    assert_eq!(session.call("add", json!({"text": "call home"})).await, Ok(json!(1)));
    for (text, count) in teas.iter().zip(2..) {
        assert_eq!(session.call("add", json!({"text": text})).await, Ok(json!(count)));
    }

    let search = async |arguments| session.call("search", arguments).await.unwrap();
    assert_eq!(search(json!({"word": "tEA"})).await, json!(teas[..10]));
    assert_eq!(search(json!({"word": "tea", "limit": 2})).await, json!(teas[..2]));
    assert_eq!(search(json!({"word": "coffee"})).await, json!([]));
}

#[tokio::test]
async fn a_tool_error_names_every_faulty_argument() {
    let session = Session::start().await;
    let error = session.call("search", json!({"wrd": "tea", "limit": -1})).await.unwrap_err();
    for fault in ["did you mean `word`?", "`word` is missing", "argument `limit`: invalid value"] {
        assert!(error.contains(fault), "{error}");
    }
    let error = session.call("add", Value::Null).await.unwrap_err();
    assert!(error.contains("`text` is missing"), "{error}");
}

#[tokio::test]
async fn a_faulty_call_stores_nothing() {
    let session = Session::start().await;
    let too_deep = (0..100).fold(json!("tea"), |inner, _| json!([inner]));
    for arguments in [json!({"text": "tea", "tag": "shop"}), json!({"text": too_deep})] {
        session.call("add", arguments).await.unwrap_err();
    }
    assert_eq!(session.call("search", json!({"word": ""})).await, Ok(json!([])));
}

#[tokio::test]
async fn an_unknown_tool_is_an_error_of_the_protocol() {
    let session = Session::start().await;
    let result = session.client.call_tool(CallToolRequestParams::new("serch")).await;
    let Err(ServiceError::McpError(error)) = result else { panic!("not refused: {result:?}") };
    assert_eq!(error.code, ErrorCode::INVALID_PARAMS);
    assert!(error.message.contains("did you mean `search`?"), "{error}");
}

#[tokio::test]
async fn each_call_is_one_escaped_line_of_the_log() {
    let session = Session::start().await;
    session.call("add", json!({"text": "a\nb\u{1b}[2J"})).await.unwrap();
    session.call("add", json!({"c\nd": 1})).await.unwrap_err();
    session.client.call_tool(CallToolRequestParams::new("e\nf")).await.unwrap_err();

    let log = session.finish().await;
    let [added, faulty, unknown] = log.lines().collect::<Vec<_>>()[..] else { panic!("{log}") };
    assert!(added.contains(r"a\nb\u{1b}[2J") && added.ends_with(": ok"), "{added}");
    assert!(faulty.contains(r"c\nd") && faulty.ends_with(": failed"), "{faulty}");
    assert!(unknown.starts_with(r#""e\nf""#), "{unknown}");
}
