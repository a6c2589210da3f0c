//! The server that `.ci/clients` tries with programs that were written elsewhere.
//!
//! | Argument | It does |
//! |---|---|
//! | `stdio` | serves on standard input and output |
//! | `http` | serves on a free port of 127.0.0.1, and prints its URL |
//! | `schemas` | prints each tool's `input_schema()` |

mod scenarios;
mod shapes;

use std::collections::BTreeMap;
use std::sync::Arc;

use rmcp::transport::streamable_http_server::session::local::LocalSessionManager;
use rmcp::transport::{StreamableHttpService, stdio};
use rmcp::{ServerHandler, ServiceExt, tool_handler};
use sub_lib::{package, rmcp3};

package!(Tools);

struct Server;

#[tool_handler(router = rmcp3::router::<Self>(&Tools), name = "trial")]
impl ServerHandler for Server {
    #[expect(deprecated, reason = "one scenario asks for log messages")]
    async fn set_level(
        &self,
        _: rmcp::model::SetLevelRequestParams,
        _: rmcp::service::RequestContext<rmcp::RoleServer>,
    ) -> Result<(), rmcp::ErrorData> {
        Ok(())
    }
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    match std::env::args().nth(1).as_deref() {
        Some("stdio") => drop(Server.serve(stdio()).await?.waiting().await?),
        Some("http") => {
            let sessions = Arc::new(LocalSessionManager::default());
            let service = StreamableHttpService::new(|| Ok(Server), sessions, Default::default());
            let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
            println!("http://{}/mcp", listener.local_addr()?);
            axum::serve(listener, axum::Router::new().nest_service("/mcp", service)).await?;
        }
        Some("schemas") => {
            let schemas =
                Tools.entries().into_iter().map(|(name, tool)| (name, tool.input_schema()));
            println!("{}", serde_json::to_string(&BTreeMap::from_iter(schemas))?);
        }
        _ => return Err("write `stdio`, `http` or `schemas`".into()),
    }
    Ok(())
}
