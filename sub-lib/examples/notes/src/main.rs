//! An MCP server on standard input and output, whose tools keep notes in memory.
//!
//! `rmcp` speaks the protocol. To offer another tool, add a function to `impl Notes`.

use std::sync::Mutex;

use rmcp::model::{
    CallToolRequestParams, CallToolResponse, CallToolResult, ContentBlock, Implementation,
    ListToolsResult, PaginatedRequestParams, ServerCapabilities, ServerConfig, Tool,
};
use rmcp::service::RequestContext;
use rmcp::{ErrorData, RoleServer, ServerHandler, ServiceExt};
use serde::Deserialize;
use serde_json::Value;
use sub_lib::{Args, Error, ErrorKind, Lib, Next, Reply, install, layer, middleware};

#[derive(Default)]
struct Notes(Vec<String>);

// The model reads these doc comments: they describe the tools and their arguments.
#[install(schema)]
impl Notes {
    /// Stores a note, and returns how many notes there are now.
    fn add(
        &mut self,
        /// The text of the note.
        text: String,
    ) -> usize {
        self.0.push(text);
        self.0.len()
    }

    /// Finds the notes that contain a word, oldest first.
    fn search(
        &self,
        /// The word to look for, in any letter case.
        word: &str,
        /// The most notes to return.
        #[arg(default = 10)]
        limit: usize,
    ) -> Vec<&String> {
        let word = word.to_lowercase();
        self.0.iter().filter(|note| note.to_lowercase().contains(&word)).take(limit).collect()
    }
}

struct Call<'a> {
    tool: &'a str,
    args: &'a Args<'a>,
    notes: &'a mut Notes,
}

/// Logs to standard error, because standard output belongs to the protocol.
#[layer]
fn log<'a>(call: Call<'a>, next: Next) -> Result<Reply<'a>, Error> {
    let (tool, args) = (call.tool, call.args);
    let result = next.call(call);
    // `{:?}` escapes the caller's text, so that it cannot forge a line of the log.
    match &result {
        Ok(_) => eprintln!("{tool:?} {args:?}: ok"),
        Err(error) => eprintln!("{tool:?} {args:?}: {:?}", error.to_string()),
    }
    result
}

middleware! {
    fn dispatch<'a>(call: Call<'a>) -> Result<Reply<'a>, Error> =
        log() => |call| Lib::of::<Notes>().invoke(call.tool, call.notes, call.args);
}

#[derive(Default)]
struct Server(Mutex<Notes>);

impl ServerHandler for Server {
    fn get_info(&self) -> ServerConfig {
        ServerConfig::new(ServerCapabilities::builder().enable_tools().build())
            .with_server_info(Implementation::new("notes", env!("CARGO_PKG_VERSION")))
    }

    async fn list_tools(
        &self,
        _: Option<PaginatedRequestParams>,
        _: RequestContext<RoleServer>,
    ) -> Result<ListToolsResult, ErrorData> {
        let tools = Lib::of::<Notes>().entries().into_iter().filter_map(|(name, sub)| {
            let schema = sub.input_schema()?.as_object()?.clone();
            Some(Tool::new(name, sub.doc().unwrap_or_default().to_owned(), schema))
        });
        Ok(ListToolsResult::with_all_items(tools.collect()))
    }

    async fn call_tool(
        &self,
        request: CallToolRequestParams,
        _: RequestContext<RoleServer>,
    ) -> Result<CallToolResponse, ErrorData> {
        let arguments = Value::from(request.arguments);
        let args = match Args::deserialize(&arguments) {
            Ok(args) => args,
            Err(error) => return Ok(tool_error(error)),
        };
        let mut notes = self.0.lock().map_err(internal_error)?;
        match dispatch(Call { tool: &request.name, args: &args, notes: &mut notes }) {
            Ok(reply) => {
                let json = serde_json::to_string(&reply).map_err(internal_error)?;
                Ok(CallToolResult::success(vec![ContentBlock::text(json)]).into())
            }
            Err(error) => match error.kind() {
                ErrorKind::InvalidArguments | ErrorKind::SubFailed => Ok(tool_error(error)),
                ErrorKind::UnknownName => Err(ErrorData::invalid_params(error.to_string(), None)),
                _ => Err(internal_error(error)),
            },
        }
    }
}

/// The model is shown this kind of error, so it can correct its call.
fn tool_error(error: impl ToString) -> CallToolResponse {
    CallToolResult::error(vec![ContentBlock::text(error.to_string())]).into()
}

fn internal_error(error: impl ToString) -> ErrorData {
    ErrorData::internal_error(error.to_string(), None)
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    Server::default().serve((tokio::io::stdin(), tokio::io::stdout())).await?.waiting().await?;
    Ok(())
}
