//! Turning the bytes of a file into text. Nothing here is about sub-lib.

use std::fs;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::Fallible;

const ADVICE: &str = "save the file as UTF-8, or name its encoding at the top of the rules";

/// Reads a rules file in UTF-8 or UTF-16.
pub fn rules_file(path: &Path) -> Fallible<String> {
    let bytes = fs::read(path).map_err(|error| format!("cannot read {path:?}: {error}"))?;
    // TOML starts with an ASCII character and holds no NUL, so UTF-16 shows even without a mark.
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
        [0, _, ..] => (UTF_16BE, 0),
        [_, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let is_faulty = |c| c == '\0' || is_malformed && c == char::REPLACEMENT_CHARACTER;
    match text.lines().zip(1..).find(|(text, _)| text.contains(is_faulty)) {
        Some((_, line)) => Err(format!(
            "line {line} of {path:?} is not {}; save the file as UTF-8",
            encoding.name()
        )
        .into()),
        None => Ok(text.into_owned()),
    }
}

/// Converts data to UTF-8 from what its byte-order mark says, or else from the encoding `label`.
/// Data that should be UTF-8 already passes as it is, so that [`cells`] can name a faulty line.
pub fn stream<R: Read>(data: R, label: Option<&str>) -> Fallible<impl Read + use<R>> {
    let known = |label: &str| {
        Encoding::for_label(label.as_bytes()).ok_or(format!("unknown encoding {label:?}"))
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.encoding(label.map(known).transpose()?.filter(|&named| named != UTF_8));
    Ok(decoder.bom_override(true).strip_bom(true).utf8_passthru(true).build(data))
}

/// The text of the cells of the row that starts at `line`.
pub fn cells(record: &csv::ByteRecord, line: usize) -> Result<Vec<String>, String> {
    if line == 1 && record.as_slice().contains(&0) {
        return Err(format!(
            "line 1 holds NUL bytes, as UTF-16 does; {ADVICE}: encoding = \"utf-16le\""
        ));
    }
    let cells = record.iter().map(|cell| String::from_utf8(cell.to_vec()));
    cells
        .collect::<Result<_, _>>()
        .map_err(|_| format!("line {line} is not UTF-8; {ADVICE}: encoding = \"windows-1252\""))
}
