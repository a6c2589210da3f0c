//! Every comparison.

mod by_name;

use crate::Row;

/// The rows, in the order of the report.
pub fn all() -> Vec<Row> {
    [by_name::rows()].into_iter().flatten().collect()
}
