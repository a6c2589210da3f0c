//! Reading rows from a CSV file as people save it. Nothing here is about sub-lib.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use crate::rules::Rules;
use crate::{Fallible, decode, header};

const NO_HEADER: &str = "the data is empty; it must start with a line that names the columns";

pub struct Row {
    /// Where the row starts in the file.
    pub line: usize,
    pub cells: Vec<String>,
}

pub struct Rows<'a>(csv::Reader<LineByLine<'a>>);

impl<'a> Rows<'a> {
    /// Gives the header, spelled as in the rules, and the rows below it.
    pub fn open(data: impl Read + 'a, rules: &Rules) -> Fallible<(Vec<String>, Self)> {
        let mut data = decode::stream(data, rules.encoding.as_deref())?;
        let mut start = Vec::new();
        data.by_ref().take(1 << 16).read_to_end(&mut start)?;

        let declared = take_separator_line(&mut start);
        let separators = match declared.or(rules.separator) {
            Some(given) if given.is_ascii() => &[given as u8],
            Some(given) => {
                return Err(format!("the separator {given:?} is not an ASCII character").into());
            }
            None => header::SEPARATORS,
        };
        let names = rules.column_names();
        let found = header::find(&start, separators, &names).ok_or(NO_HEADER)?;

        let text = Box::new(BufReader::new(Cursor::new(start).chain(data)));
        let mut reader = csv::ReaderBuilder::new();
        reader.delimiter(found.separator).has_headers(false).flexible(true);
        let mut rows = Self(reader.from_reader(LineByLine { text, line: 0, last: b'\n' }));
        let mut next_row = || -> Fallible<Row> { Ok(rows.read()?.ok_or(NO_HEADER)?) };
        let titles = (0..found.rows_above).map(|_| next_row()).collect::<Fallible<Vec<_>>>()?;
        let Row { line, mut cells } = next_row()?;
        if found.is_doubtful {
            return Err(format!(
                "only line {line} names a column of the rules, but a line above it has as many cells; \
                 if line {line} is the header, remove the lines above it, or else correct the rules"
            )
            .into());
        }
        for title in titles {
            eprintln!("line {}: skipped, as it is above the header: {:?}", title.line, title.cells);
        }
        header::respell(&mut cells, &names)?;
        Ok((cells, rows))
    }

    pub fn read(&mut self) -> Fallible<Option<Row>> {
        let mut record = csv::ByteRecord::new();
        if !self.0.read_byte_record(&mut record)? {
            return Ok(None);
        }
        let line =
            self.0.get_ref().line.saturating_sub(record.iter().map(line_breaks).sum()).max(1);
        Ok(Some(Row { line, cells: decode::cells(&record, line)? }))
    }
}

/// Reads Excel's first line `sep=;`, which may be quoted or padded with empty cells.
/// It leaves a blank line in its place, so that the other lines keep their numbers.
fn take_separator_line(start: &mut Vec<u8>) -> Option<char> {
    let line = start.split(|byte| matches!(byte, b'\r' | b'\n')).next()?;
    let text = str::from_utf8(line).ok()?.replace('"', "");
    let (key, value) = text.split_once('=')?;
    let separator = value.chars().next()?;
    if !key.eq_ignore_ascii_case("sep") || !value.trim_matches([separator, ' ']).is_empty() {
        return None;
    }
    eprintln!("line 1: skipped, as it names the separator {separator:?}");
    start.drain(..line.len());
    Some(separator)
}

fn line_breaks(cell: &[u8]) -> usize {
    let ends_line =
        |at: usize| cell[at] == b'\n' || cell[at] == b'\r' && cell.get(at + 1) != Some(&b'\n');
    (0..cell.len()).filter(|&at| ends_line(at)).count()
}

/// Hands out one line at a time and counts them, since csv's own count is off after CRLF or a blank line.
struct LineByLine<'a> {
    text: Box<dyn BufRead + 'a>,
    line: usize,
    last: u8,
}

impl Read for LineByLine<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut lines = self.text.fill_buf()?.split_inclusive(|byte| matches!(byte, b'\r' | b'\n'));
        let length = lines.next().unwrap_or_default().read(buffer)?;
        if length > 0 {
            self.line +=
                usize::from(self.last == b'\n' || self.last == b'\r' && buffer[0] != b'\n');
            self.last = buffer[length - 1];
        }
        self.text.consume(length);
        Ok(length)
    }
}
