//! `trackproof routes`

use std::io::{Write, stderr};
use std::path::{Path, PathBuf};

use serde_json::json;
use trackproof_check::Report;
use trackproof_model::{Network, Row, Scheme};
use trackproof_table::{Difference, Table, compare};

use crate::output::{Outcome, blame, merged, paragraph, refuse, row, with_progress};
use crate::source::{named, title, with_layout};

const NO_VERDICT: &str = "this is no verdict on safety; `trackproof compose` gives that";

#[derive(clap::Args)]
pub struct Arguments {
    /// The layout
    file: PathBuf,
    /// How to print the derived table
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Show how the layout's own table differs; exit with 1 if something is missing or different
    #[arg(long, conflicts_with = "format")]
    compare: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Columns, to read
    #[value(alias = "text")]
    Table,
    /// A file for `routes` to name; any new names of sections go to standard error
    Csv,
    /// `sections` and `routes`, to paste under `signalling`
    Yaml,
}

pub fn run(Arguments { file, format, compare }: &Arguments, is_json: bool) -> Outcome {
    let mut report = with_layout(file, |layout, _| {
        let network = Network::new(layout);
        let scheme = with_progress("laying out the sections", |_| Scheme::new(&network)).map_err(blame(file))?;
        let has_own = scheme.signalling().routes.is_some();
        if *compare && !has_own {
            return Err(refuse(
                file,
                "the layout has no `routes` to compare",
                "add its control table, or leave out --compare",
            ));
        }
        let derived = if has_own { &scheme.derived_rows().map_err(blame(file))? } else { scheme.rows() };
        if *compare {
            return Ok(comparison(file, &scheme, derived));
        }
        Ok(printed(&Table::new(&scheme, derived).map_err(blame(file))?, &title(file, layout), *format))
    })?;
    if is_json {
        report.document = None;
    } else if report.document.is_some() {
        drop(stderr().write_all(report.text.as_bytes()));
    }
    Ok(report)
}

/// Beside a document, the text is what must not get into it.
fn printed(table: &Table, title: &str, format: Format) -> Report {
    let new_names = if table.sections.iter().any(|name| name.is_new) {
        format!(
            "some sections had no name; put this under `signalling`, in place of any `sections`:\n{}",
            table.sections_yaml()
        )
    } else {
        String::new()
    };
    let (text, document) = match format {
        Format::Csv => (new_names, Some(table.csv())),
        Format::Yaml => (String::new(), Some(table.yaml())),
        Format::Table => {
            let heading =
                format!("derived: the control table of {title} has {}\n", counted(table.routes.len(), "route"));
            let parts = [heading + &row("note", NO_VERDICT), table.text(), new_names];
            (parts.join("\n").trim_end().to_owned() + "\n", None)
        }
    };
    let mut report = Report::new(0, text, merged([json!({"verdict": "derived", "note": NO_VERDICT}), json!(table)]));
    report.document = document;
    report
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn comparison(file: &Path, scheme: &Scheme, derived: &[Row]) -> Report {
    let (differences, title) = (compare(scheme, derived), title(file, scheme.layout()));
    let short = differences.iter().filter(|difference| difference.kind.falls_short()).count();
    let (exit_code, verdict, claim) = match short {
        0 => (0, "complete", "has all that the derived one has".to_owned()),
        _ => (1, "differs", format!("falls short of the derived one in {}", counted(short, "place"))),
    };
    let table_file = scheme.signalling().routes_file.as_ref().map_or(file.to_owned(), |name| file.with_file_name(name));
    let table_file = named(&table_file, "");
    let told = |Difference { kind, route, line, message, .. }: &Difference| {
        let place = line.map(|line| format!(" ({table_file}:{line})")).unwrap_or_default();
        row(kind.name(), &format!("{route}: {message}{place}"))
    };
    let text = paragraph(&format!("{verdict}: "), &format!("the control table of {title} {claim}"))
        + &differences.iter().map(told).collect::<String>()
        + &row("note", NO_VERDICT);
    let json = json!({"verdict": verdict, "note": NO_VERDICT, "table_file": table_file, "differences": differences});
    Report::new(exit_code, text, json)
}
