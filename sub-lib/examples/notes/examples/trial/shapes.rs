//! Tools with everyday parameter types, whose schemas the vendors' clients must accept.

#![expect(dead_code, reason = "most of the types are only described")]

use std::collections::{BTreeMap, HashSet};
use std::net::IpAddr;
use std::num::NonZeroI32;
use std::ops::Range;
use std::path::PathBuf;
use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sub_lib::{install, rmcp3};

use crate::Tools;

#[derive(Default, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Priority {
    /// Whenever there is time.
    #[default]
    Low,
    /// Today.
    High,
}

#[derive(Deserialize, Serialize, JsonSchema)]
struct Ticket {
    #[schemars(length(min = 1))]
    title: String,
    assignee: Option<String>,
    #[serde(default)]
    priority: Priority,
    hours: Option<f32>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "action")]
enum Edit {
    /// Closes the ticket.
    Close {
        reason: Option<String>,
    },
    Replace(Ticket),
    Reopen,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "unit", content = "amount")]
enum Estimate {
    Unknown,
    Hours(f32),
    Between(u8, u8),
}

#[derive(Deserialize, JsonSchema)]
enum Repeat {
    Never,
    /// Every so many days.
    Days(u16),
    Weekly {
        on: Vec<u8>,
    },
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
enum Labels {
    One(String),
    Many(Vec<String>),
}

#[derive(Deserialize, JsonSchema)]
struct Batch {
    id: u64,
    #[serde(flatten)]
    edit: Edit,
}

#[derive(Deserialize, JsonSchema)]
struct Thread {
    text: String,
    replies: Vec<Thread>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "type")]
enum Entry {
    Ticket(Ticket),
    Folder(Folder),
}

#[derive(Deserialize, JsonSchema)]
struct Folder {
    entries: Vec<Entry>,
}

/// Files a ticket, and gives it back.
#[install(into = Tools, schema, meta = rmcp3::EditTool(|tool| tool.with_output_schema::<Ticket>()))]
fn file(#[arg(flatten)] ticket: Ticket) -> Ticket {
    ticket
}

/// Panics.
#[install(into = Tools, schema)]
fn crash() {
    panic!("a secret")
}

macro_rules! tools {
    ($($name:ident($($parameter:tt)*);)*) => {$(
        /// Takes its arguments, and does nothing.
        #[install(into = Tools, schema)]
        #[expect(unused_variables)]
        fn $name($($parameter)*) {}
    )*};
}

tools! {
    numbers(a: i8, b: u32, c: i128, d: NonZeroI32, #[arg(default = 0.7)] e: f32, f: char);
    optional(#[arg(default = Some(1))] a: Option<u8>, b: Option<Priority>, c: Option<Vec<Option<Ticket>>>);
    lists(a: HashSet<String>, b: [f64; 3], c: (String, bool), d: &[u8], #[arg(rest)] e: &[&str]);
    from_std(a: Duration, b: IpAddr, c: PathBuf, d: Range<u32>, e: Result<u8, String>);
    enums(a: Edit, b: Option<Estimate>, c: Vec<Repeat>, d: Labels, e: Batch);
    flattened_enum(id: u64, #[arg(flatten)] edit: Edit);
    with_a_map(a: BTreeMap<String, Ticket>, b: BTreeMap<i32, bool>);
    with_any_value(a: Value, b: Option<Vec<Value>>);
    with_recursion(a: Thread, b: Entry);
}
