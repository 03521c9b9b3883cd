//! CSV files as people save them.

use trackproof_exact::Rational;
use trackproof_layout::{Dimension, decode, quantity};

use crate::Error;

const MAX_MEGABYTES: usize = 256;

/// A line of a sheet, with its number.
pub(crate) struct Record {
    pub line: usize,
    pub cells: Vec<String>,
}

pub(crate) struct Sheet {
    /// The names of the columns in lower case, if the first line has no number.
    pub heads: Vec<String>,
    pub records: Vec<Record>,
}

impl Sheet {
    /// Semicolons or tabs part the cells if the first line has any, and else commas.
    pub(crate) fn read(bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > MAX_MEGABYTES << 20 {
            return Err(Error::new(
                None,
                format!("the file is over the limit of {MAX_MEGABYTES} MB"),
                "give a smaller one",
            ));
        }
        let text = decode(bytes).map_err(|fault| Error::new(fault.line, fault.message, fault.remedy))?;
        let is_used = |line: &&str| !(line.trim().is_empty() || line.starts_with('#') || line.starts_with("sep="));
        let first = text.lines().find(is_used).unwrap_or_default();
        let delimiter = [b';', b'\t'].into_iter().find(|&mark| first.as_bytes().contains(&mark)).unwrap_or(b',');
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).trim(csv::Trim::All).comment(Some(b'#')).delimiter(delimiter);
        let (mut reader, mut records) = (builder.from_reader(text.as_bytes()), Vec::new());
        for record in reader.records() {
            let record =
                record.map_err(|error| Error::new(None, format!("this is not CSV: {error}"), "save it as CSV"))?;
            let line = record.position().map_or(1, |position| position.line() as usize);
            if record.iter().any(|cell| !cell.is_empty()) && !record[0].starts_with("sep=") {
                records.push(Record { line, cells: record.iter().map(str::to_owned).collect() });
            }
        }
        let is_word = |cell: &String| !cell.starts_with(|letter: char| letter.is_ascii_digit() || letter == '.');
        let has_heads = records.first().is_some_and(|first| first.cells.iter().all(is_word));
        let heads: Vec<String> = if has_heads {
            records.remove(0).cells.iter().map(|head| head.to_lowercase()).collect()
        } else {
            Vec::new()
        };
        let width = if has_heads { heads.len() } else { records.first().map_or(0, |first| first.cells.len()) };
        match records.iter().find(|record| record.cells.iter().skip(width).any(|cell| !cell.is_empty())) {
            Some(record) => {
                let message = format!("this line has more cells than the first, which has {width}");
                Err(Error::new(Some(record.line), message, "if a comma marks decimals, part the cells with semicolons"))
            }
            None => Ok(Self { heads, records }),
        }
    }
}

impl Record {
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// In seconds, from a number with or without a unit, or from `m:ss` or `h:mm:ss`.
    pub(crate) fn time(&self, column: usize) -> Result<Rational, Error> {
        let part = |sum: Rational, text: &str| match quantity(text, Dimension::Time) {
            Ok(time) if time.is_negative() => Err(Error::new(Some(self.line), "a time is negative", "give 0 or more")),
            Ok(time) => Ok(sum * 60 + time),
            Err(fault) => Err(Error::new(Some(self.line), fault.message, fault.remedy)),
        };
        self.cell(column).splitn(3, ':').try_fold(Rational::ZERO, part)
    }
}
