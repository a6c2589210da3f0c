//! An MCP server on standard input and output, whose tools keep notes in memory.
//!
//! `rmcp` speaks the protocol. To offer another tool, add a function to `impl Notes`.

use rmcp::model::{CallToolRequestParams, CallToolResponse};
use rmcp::service::RequestContext;
use rmcp::{ErrorData, RoleServer, ServerHandler, ServiceExt, tool_handler};
use sub_lib::{Lib, Next, install, layer, middleware, rmcp3};
use tokio::sync::Mutex;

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

type Answer = Result<CallToolResponse, ErrorData>;

/// Logs to standard error, because standard output belongs to the protocol.
#[layer]
async fn log(request: &CallToolRequestParams, notes: &mut Notes, next: Next) -> Answer {
    let answer = next.call(request, notes).await;
    let outcome = match &answer {
        Ok(CallToolResponse::Complete(result)) if result.is_error != Some(true) => "ok",
        _ => "failed",
    };
    // `{:?}` escapes the caller's text, so that it cannot forge a line of the log.
    eprintln!("{:?} {:?}: {outcome}", request.name, request.arguments);
    answer
}

middleware! {
    async fn dispatch(request: &CallToolRequestParams, notes: &mut Notes) -> Answer =
        log() => async |request, notes| rmcp3::call(&Lib::of::<Notes>(), request, notes).await;
}

/// This `Mutex` has no poison, so a tool that panics leaves the notes usable.
#[derive(Default)]
struct Server(Mutex<Notes>);

// The router lists the tools. It cannot lend a `&mut Notes`, so `call_tool` is written out.
#[tool_handler(router = rmcp3::router::<Self>(&Lib::of::<Notes>()), name = "notes")]
impl ServerHandler for Server {
    async fn call_tool(
        &self,
        request: CallToolRequestParams,
        _: RequestContext<RoleServer>,
    ) -> Answer {
        dispatch(&request, &mut *self.0.lock().await).await
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    Server::default().serve((tokio::io::stdin(), tokio::io::stdout())).await?.waiting().await?;
    Ok(())
}
