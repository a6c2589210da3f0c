//! Calls of an MCP server's tools, among 50. Half of them give a text, and half a struct.

use rmcp::handler::server::tool::{ToolCallContext, ToolRouter};
use rmcp::handler::server::wrapper::Parameters;
use rmcp::model::{CallToolRequestParams, CallToolResponse, NumberOrString};
use rmcp::service::{RequestContext, serve_directly};
use rmcp::{ErrorData, Json, RoleServer, ServerHandler, object, tool, tool_handler, tool_router};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use sub_lib::{Lib, install, rmcp3};

use crate::names::key_of;
use crate::work::{finish, step};
use crate::{Row, Way};

pub fn rows() -> Vec<Row> {
    vec![
        Row::new(
            calling("an MCP tool, as `#[tool_handler]` calls it", |request, context| {
                finish(Ours.call_tool(request, context))
            }),
            calling("rmcp's `#[tool]`", |request, context| {
                finish(Theirs.call_tool(request, context))
            }),
            0.2,
        ),
        Row::new(
            stored("an MCP tool, from a stored router", Ours, rmcp3::router(&Lib::of::<Ours>())),
            stored("rmcp's `#[tool]`", Theirs, Theirs::tool_router()),
            1.25,
        ),
    ]
}

struct Ours;
struct Theirs;

#[tool_handler(router = rmcp3::router::<Self>(&Lib::of::<Self>()))]
impl ServerHandler for Ours {}

#[tool_handler]
impl ServerHandler for Theirs {}

#[derive(Deserialize, JsonSchema)]
struct Query<const KEY: u64> {
    word: String,
    limit: u32,
    exact: bool,
}

/// The fields are sorted, since rmcp writes them so.
#[derive(Serialize, JsonSchema)]
struct Found {
    id: u64,
    title: String,
}

fn found(key: u64, word: &str, limit: u32, exact: bool) -> Found {
    Found { id: step(u64::from(limit) + u64::from(exact), key), title: word.to_uppercase() }
}

macro_rules! tools {
    ($($text:ident $structured:ident)*) => {
        const NAMES: [&str; 50] = [$(stringify!($text), stringify!($structured)),*];

        #[install(schema)]
        impl Ours {$(
            /// Gives a text.
            fn $text(&self, word: &str, limit: u32, exact: bool) -> String {
                found(key_of(stringify!($text)), word, limit, exact).title
            }

            /// Gives a struct.
            fn $structured(&self, word: &str, limit: u32, exact: bool) -> Found {
                found(key_of(stringify!($structured)), word, limit, exact)
            }
        )*}

        #[tool_router]
        impl Theirs {$(
            /// Gives a text.
            #[tool]
            fn $text(&self, Parameters(query): Parameters<Query<{ key_of(stringify!($text)) }>>) -> String {
                found(key_of(stringify!($text)), &query.word, query.limit, query.exact).title
            }

            /// Gives a struct.
            #[tool]
            fn $structured(&self, Parameters(query): Parameters<Query<{ key_of(stringify!($structured)) }>>) -> Json<Found> {
                Json(found(key_of(stringify!($structured)), &query.word, query.limit, query.exact))
            }
        )*}
    };
}

tools! {
    find_notes find_files list_notes list_files count_notes count_files open_notes open_files
    close_notes close_files sort_notes sort_files merge_notes merge_files split_notes split_files
    copy_notes copy_files move_notes move_files tag_notes tag_files pin_notes pin_files
    rank_notes rank_files scan_notes scan_files sync_notes sync_files load_notes load_files
    save_notes save_files send_notes send_files show_notes show_files hide_notes hide_files
    lock_notes lock_files mark_notes mark_files trim_notes trim_files join_notes join_files
    grep_notes grep_files
}

type Answer = Result<CallToolResponse, ErrorData>;

fn stored<S: Send + Sync + 'static>(way: &'static str, server: S, router: ToolRouter<S>) -> Way {
    calling(way, move |request, context| {
        finish(router.call(ToolCallContext::new(&server, request, context)))
    })
}

/// A call takes its request and its context by value, so making those is part of the work.
fn calling(
    way: &'static str,
    call: impl Fn(CallToolRequestParams, RequestContext<RoleServer>) -> Answer + 'static,
) -> Way {
    // Only a running service has a peer. No tool here sends anything to it.
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    let peer = runtime
        .block_on(async { serve_directly(Ours, tokio::io::duplex(1).0, None).peer().clone() });
    let arguments = object!({"word": "green tea", "limit": 20, "exact": true});
    Way::new(way, move |n| {
        let name = NAMES[step(n, 0) as usize % NAMES.len()];
        let request = CallToolRequestParams::new(name).with_arguments(arguments.clone());
        let answer = call(request, RequestContext::new(NumberOrString::Number(1), peer.clone()));
        let Ok(CallToolResponse::Complete(result)) = answer else { panic!("{answer:?}") };
        result.content[0].as_text().unwrap().text.bytes().map(u64::from).sum::<u64>()
            + u64::from(result.structured_content.is_some())
    })
}
