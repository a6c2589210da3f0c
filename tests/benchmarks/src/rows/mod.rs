//! Every comparison.

mod at_compile_time;
mod at_run_time;
mod by_name;
mod lazy;
mod with_axum;
mod with_data;
mod with_rmcp;
mod with_tower;

use crate::Row;

/// The rows, in the order of the report.
pub fn all() -> Vec<Row> {
    [
        at_compile_time::rows,
        at_run_time::rows,
        by_name::rows,
        with_data::rows,
        lazy::rows,
        with_tower::rows,
        with_axum::rows,
        with_rmcp::rows,
    ]
    .into_iter()
    .flat_map(|rows| rows())
    .collect()
}
