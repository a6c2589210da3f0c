//! Finding the header of a CSV file, and the columns that the rules name. Nothing here is about sub-lib.
//!
//! Say that the rules name `Code` and `Stock`, and the file starts like this:
//!
//! ```text
//! Stock, by shelf
//! CODE;STOCK;NOTE
//! ```
//!
//! Each separator is tried on each of the first rows. With a comma, the first row has one of the two
//! names. With a semicolon, the second row has both, so it is the header. It is then respelled
//! `Code;Stock;NOTE`, and the rest of the program compares names exactly.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use caseless::Caseless;
use unicode_normalization::UnicodeNormalization;

/// In order of preference.
pub const SEPARATORS: &[u8] = b",;\t|";
const ROWS_SEARCHED: usize = 100;

/// A row that may be the header.
pub struct Candidate {
    pub separator: u8,
    pub rows_above: usize,
    /// Whether a row above could be the header as well, and this one data that holds a name by chance.
    pub is_doubtful: bool,
    names_found: usize,
    width: usize,
}

/// The row in `start` that has the most of the `names`, and then the most columns.
/// If no row has any, it is the first row.
pub fn find(start: &[u8], separators: &[u8], names: &BTreeSet<&str>) -> Option<Candidate> {
    let names: BTreeSet<_> = names.iter().map(|name| folded(name)).collect();
    let mut candidates = Vec::new();
    for &separator in separators {
        let mut reader = csv::ReaderBuilder::new();
        reader.delimiter(separator).has_headers(false).flexible(true);
        let rows = reader.from_reader(start).into_byte_records().flatten().take(ROWS_SEARCHED);
        let mut widest_above = 0;
        for (rows_above, row) in rows.enumerate() {
            let cells: Vec<_> =
                row.iter().map(|cell| folded(&String::from_utf8_lossy(cell))).collect();
            let names_found = names.iter().filter(|name| cells.contains(name)).count();
            // A spreadsheet pads a title with empty cells.
            let width = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            let is_doubtful = names_found == 1 && widest_above >= width.max(2);
            if rows_above == 0 || names_found > 0 {
                candidates.push(Candidate {
                    separator,
                    rows_above,
                    is_doubtful,
                    names_found,
                    width,
                });
            }
            widest_above = widest_above.max(width);
        }
    }
    candidates.into_iter().min_by_key(|row| Reverse((row.names_found, !row.is_doubtful, row.width)))
}

/// Gives the rules' spelling to each column that they name in another letter case or Unicode form.
pub fn respell(header: &mut [String], names: &BTreeSet<&str>) -> Result<(), String> {
    let as_written = header.to_vec();
    let mut faults = Vec::new();
    for &name in names {
        if as_written.iter().any(|cell| cell.trim() == name) {
            continue;
        }
        let columns = [composed, folded].into_iter().find_map(|key| {
            let is_alike = |&index: &usize| key(&as_written[index]) == key(name);
            Some((0..header.len()).filter(is_alike).collect::<Vec<_>>())
                .filter(|all| !all.is_empty())
        });
        match columns.as_deref() {
            // The rules report an unknown column, together with their other faults.
            None => {}
            Some(&[index]) if names.contains(header[index].trim()) => faults.push(format!(
                "the rules name both {:?} and {name:?}, but the header has only {:?}; spell them alike if they mean one column",
                header[index].trim(),
                as_written[index]
            )),
            Some(&[index]) => {
                eprintln!("column {:?} is taken as {name:?}", header[index]);
                header[index] = name.to_owned();
            }
            Some(several) => faults.push(format!(
                "column {name:?} could be any of {:?}; spell it as the header does",
                several.iter().map(|&index| &as_written[index]).collect::<Vec<_>>()
            )),
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n")) }
}

/// The same for names that differ only in how their accents are stored.
fn composed(name: &str) -> String {
    name.trim().nfc().collect()
}

/// The same for names that differ only in letter case or Unicode form. A compatibility form such as
/// `㎒` can hide capitals, hence the second round.
fn folded(name: &str) -> String {
    name.trim().nfd().default_case_fold().nfkd().default_case_fold().nfkd().collect()
}
