//! The arguments of a spec, compared with what each format's own reader makes of the same text.
//!
//! `tests/consumers/json-features` runs the JSON part again, with serde_json's optional features.

mod binary;
mod compare;
mod json;
mod model;
mod ron;
mod toml;
mod yaml;
