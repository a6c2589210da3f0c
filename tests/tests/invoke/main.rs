//! Calls with arguments from data.

mod context;
mod faults;
mod formats;
mod limits;
mod properties;
mod results;
mod schema;
mod shapes;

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
