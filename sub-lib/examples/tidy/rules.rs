//! The rules file, and what it means for one CSV header.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use sub_lib::{Chain, StageSpec, Sub, sig};

use crate::cleaners::{Checks, Cleaners};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rules {
    /// By default whichever of `,`, `;`, tab and `|` the header uses.
    pub separator: Option<char>,
    /// By default UTF-8, or what a byte-order mark says.
    pub encoding: Option<String>,
    #[serde(default)]
    columns: BTreeMap<String, Vec<StageSpec>>,
    #[serde(default)]
    checks: BTreeMap<String, Vec<String>>,
}

/// What to do to the cell at an index.
pub type ByColumn<T> = Vec<(usize, T)>;
pub type Check = Sub<sig!(fn(&str) -> bool)>;

impl Rules {
    pub fn column_names(&self) -> BTreeSet<&str> {
        self.columns.keys().chain(self.checks.keys()).map(|name| name.trim()).collect()
    }

    /// Looks every name up, once, and reports all the faults together.
    pub fn resolve(
        &self,
        header: &[String],
    ) -> Result<(ByColumn<Chain<String>>, ByColumn<Check>), String> {
        let mut faults = Vec::new();
        let chains =
            self.columns.iter().map(|(column, specs)| (column, Chain::from_spec(&Cleaners, specs)));
        let checks = self
            .checks
            .iter()
            .flat_map(|(column, names)| names.iter().map(move |name| (column, Checks.get(name))));
        let resolved = (place(chains, header, &mut faults), place(checks, header, &mut faults));
        faults.dedup();
        if faults.is_empty() { Ok(resolved) } else { Err(faults.join("\n")) }
    }
}

fn place<'a, T: Clone>(
    rules: impl Iterator<Item = (&'a String, Result<T, sub_lib::Error>)>,
    header: &[String],
    faults: &mut Vec<String>,
) -> ByColumn<T> {
    let mut placed = Vec::new();
    for (column, rule) in rules {
        let is_named = |&index: &usize| header[index].trim() == column.trim();
        let indices: Vec<_> = (0..header.len()).filter(is_named).collect();
        if indices.is_empty() {
            let shown = &header[..header.len().min(30)];
            faults.push(format!("unknown column {column:?}; the header has {shown:?}"));
        }
        match rule {
            Ok(rule) => placed.extend(indices.into_iter().map(|index| (index, rule.clone()))),
            Err(error) => faults.push(format!("column {column:?}: {error}")),
        }
    }
    placed
}
