//! The tools that the conformance suite's `tools-*` scenarios call, under the names that it expects.

#![expect(deprecated, reason = "the suite covers logging and sampling")]

use std::time::Duration;

use rmcp::RoleServer;
use rmcp::model::{
    ContentBlock, CreateMessageRequestParams, LoggingLevel, LoggingMessageNotificationParam,
    ProgressNotificationParam, SamplingMessage,
};
use rmcp::service::RequestContext;
use serde_json::json;
use sub_lib::install;

use crate::Tools;

type Request = RequestContext<RoleServer>;
type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The first bytes of each kind of file, in Base64. No scenario decodes them.
const PNG: &str = "iVBORw0KGgo=";
const WAV: &str = "UklGRg==";
const PAUSE: Duration = Duration::from_millis(50);

/// Gives a text.
#[install(into = Tools, schema)]
fn test_simple_text() -> &'static str {
    "a \"plain\" text"
}

/// Gives an image.
#[install(into = Tools, schema)]
fn test_image_content() -> ContentBlock {
    ContentBlock::image(PNG, "image/png")
}

/// Gives a sound.
#[install(into = Tools, schema)]
fn test_audio_content() -> ContentBlock {
    ContentBlock::audio(WAV, "audio/wav")
}

/// Gives a resource.
#[install(into = Tools, schema)]
fn test_embedded_resource() -> ContentBlock {
    ContentBlock::embedded_text("test://embedded-resource", "a resource")
}

/// Gives several kinds of content.
#[install(into = Tools, schema)]
fn test_multiple_content_types() -> Vec<ContentBlock> {
    vec![ContentBlock::text("three blocks"), test_image_content(), test_embedded_resource()]
}

/// Fails.
#[install(into = Tools, schema)]
fn test_error_handling() -> Result<(), &'static str> {
    Err("this tool always fails")
}

/// Logs three lines.
#[install(into = Tools, schema)]
async fn test_tool_with_logging(#[arg(context)] request: &Request) -> Outcome<&'static str> {
    for line in ["started", "working", "done"] {
        let message = LoggingMessageNotificationParam::new(LoggingLevel::Info, line.into());
        request.peer.notify_logging_message(message).await?;
        tokio::time::sleep(PAUSE).await;
    }
    Ok("logged")
}

/// Reports its progress.
#[install(into = Tools, schema)]
async fn test_tool_with_progress(#[arg(context)] request: &Request) -> Outcome<&'static str> {
    for done in [0.0, 50.0, 100.0] {
        if let Some(token) = request.meta.get_progress_token() {
            let progress = ProgressNotificationParam::new(token, done).with_total(100.0);
            request.peer.notify_progress(progress).await?;
        }
        tokio::time::sleep(PAUSE).await;
    }
    Ok("finished")
}

/// Asks the client's model.
#[install(into = Tools, schema)]
async fn test_sampling(#[arg(context)] request: &Request, prompt: &str) -> Outcome<String> {
    let question = CreateMessageRequestParams::new(vec![SamplingMessage::user_text(prompt)], 100);
    Ok(format!("the model said {}", json!(request.peer.create_message(question).await?)))
}

/// Asks the client's user.
#[install(into = Tools, schema)]
async fn test_elicitation(#[arg(context)] request: &Request, message: &str) -> Outcome<String> {
    let fields = json!({"username": {"type": "string"}, "email": {"type": "string"}});
    let form = json!({"type": "object", "properties": fields, "required": ["username", "email"]});
    let question = json!({"mode": "form", "message": message, "requestedSchema": form});
    let answer = request.peer.create_elicitation(serde_json::from_value(question)?).await?;
    Ok(format!("the user said {}", json!(answer)))
}
