//! `#[layer(axum)]` and `into_axum`.

mod clients;
mod costs;
mod differential;
mod forms;
