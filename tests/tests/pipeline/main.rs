//! `pipeline!`, `Pipeline` and `AsyncPipeline`, used as an outsider does.

mod asynchronous;
mod costs;
mod editing;
mod hygiene;
mod installed;
mod item;
mod modes;
mod packages;
mod properties;
mod shop;
mod value;
