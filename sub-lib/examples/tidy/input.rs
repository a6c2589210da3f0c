//! Reading rows from a CSV file as people save it. Nothing here is about sub-lib.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::Fallible;
use crate::rules::Rules;

const ENCODING_ADVICE: &str =
    "save the file as UTF-8, or name its encoding at the top of the rules";

pub struct Row {
    /// Where the row starts in the file.
    pub line: usize,
    pub cells: Vec<String>,
}

pub struct Rows<'a>(csv::Reader<LineByLine<'a>>);

impl<'a> Rows<'a> {
    pub fn new(data: impl Read + 'a, rules: &Rules) -> Fallible<Self> {
        let known = |label: &str| {
            Encoding::for_label(label.as_bytes()).ok_or(format!("unknown encoding {label:?}"))
        };
        let encoding = rules.encoding.as_deref().map(known).transpose()?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(encoding.filter(|&named| named != encoding_rs::UTF_8));
        let mut data = decoder.bom_override(true).strip_bom(true).utf8_passthru(true).build(data);

        let mut start = Vec::new();
        data.by_ref().take(1 << 16).read_to_end(&mut start)?;
        let separator = match rules.separator {
            Some(given) if given.is_ascii() => given as u8,
            Some(given) => {
                return Err(format!("the separator {given:?} is not an ASCII character").into());
            }
            None => separator_in(&start),
        };
        let text = Box::new(BufReader::new(Cursor::new(start).chain(data)));
        let mut reader = csv::ReaderBuilder::new();
        reader.delimiter(separator).has_headers(false).flexible(true);
        Ok(Self(reader.from_reader(LineByLine { text, line: 0, last: b'\n' })))
    }

    pub fn read(&mut self) -> Fallible<Option<Row>> {
        let mut record = csv::ByteRecord::new();
        if !self.0.read_byte_record(&mut record)? {
            return Ok(None);
        }
        let line =
            self.0.get_ref().line.saturating_sub(record.iter().map(line_breaks).sum()).max(1);
        if line == 1 && record.as_slice().contains(&0) {
            return Err(format!(
                "line 1 holds NUL bytes, as UTF-16 does; {ENCODING_ADVICE}: encoding = \"utf-16le\""
            )
            .into());
        }
        let cells =
            record.iter().map(|cell| String::from_utf8(cell.to_vec())).collect::<Result<_, _>>();
        let cells = cells.map_err(|_| {
            format!("line {line} is not UTF-8; {ENCODING_ADVICE}: encoding = \"windows-1252\"")
        })?;
        Ok(Some(Row { line, cells }))
    }
}

/// The separator that cuts the header into the most columns; a comma if there is a tie.
fn separator_in(start: &[u8]) -> u8 {
    let columns = |&separator: &u8| {
        let mut reader = csv::ReaderBuilder::new().delimiter(separator).from_reader(start);
        reader.byte_headers().map_or(0, csv::ByteRecord::len)
    };
    b"|\t;,".iter().copied().max_by_key(columns).unwrap_or(b',')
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
