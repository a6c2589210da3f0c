//! Calls with arguments from data.

mod closures;
mod context;
mod faults;
mod formats;
mod gathering;
mod hosts;
mod limits;
mod portable_schema;
mod properties;
mod results;
mod schema;
mod shapes;
mod tolerance;

use serde_json::Value;
use sub_lib::{Args, Error, InvokeContext, Lib};

fn args(json: &str) -> Args<'_> {
    serde_json::from_str(json).unwrap()
}

fn call_with<'a>(
    lib: &Lib,
    name: &str,
    context: impl InvokeContext<'a>,
    args: &'a Args,
) -> Result<Value, Error> {
    lib.invoke(name, context, args).map(|reply| serde_json::to_value(reply).unwrap())
}

fn call(lib: &Lib, name: &str, json: &str) -> Result<Value, Error> {
    call_with(lib, name, (), &args(json))
}

/// The result as JSON text, or else the message.
fn outcome(lib: &Lib, name: &str, args: &Args) -> String {
    lib.invoke(name, (), args)
        .map_or_else(|error| error.to_string(), |reply| reply.to_json().unwrap())
}

fn words(line: &str) -> Args<'static> {
    Args::from_words(line.split_whitespace())
}
