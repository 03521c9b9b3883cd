//! Files that are written whole or not at all, progress, and wrapped text.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::ProgressBar;
use serde_json::Value;
use trackproof_check::Report;
use trackproof_compose::Warning;

const WIDTH: usize = 100;

/// A command's report, or the one that says why it could not run.
pub type Outcome<T = Report> = Result<T, Box<Report>>;

pub fn refuse(path: &Path, message: &str, remedy: &str) -> Box<Report> {
    Box::new(Report::bad_file(path, message, remedy))
}

/// Puts a refusal down to a file.
pub fn blame(path: &Path) -> impl Fn(trackproof_layout::Refusal) -> Box<Report> {
    move |error| Box::new(Report::bad_line(path, error.line, &error.message, &error.remedy))
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    // Renaming onto a link or a device would put a plain file in its place.
    let path = &fs::canonicalize(path).unwrap_or(path.to_owned());
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, text);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    crate::interrupt::put_off(|| {
        let mut file =
            tempfile::Builder::new().prefix(".trackproof-").make_in(folder, |name| fs::File::create_new(name))?;
        old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
        file.write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|error| error.error)
    })
}

/// Without the name of the temporary file, which the error's own text has.
pub fn cause(error: &io::Error) -> String {
    if error.kind() == io::ErrorKind::NotFound {
        "there is no such folder".to_owned()
    } else {
        error.kind().to_string()
    }
}

pub fn write(path: &Path, text: &str) -> Outcome<()> {
    let remedy = "check that its folder exists, can be written to and has room";
    replace(path, text).map_err(|error| refuse(path, &format!("cannot write the file: {}", cause(&error)), remedy))
}

/// Writes the files that have a text, and gives their names. Each of the others gets a note.
pub fn write_all(outputs: Vec<(&PathBuf, Option<String>)>, notes: &mut Vec<Warning>) -> Outcome<Vec<String>> {
    let mut files = Vec::new();
    for (path, text) in outputs {
        let name = path.display().to_string().replace(char::is_control, " ");
        match text {
            Some(text) => files.push(write(path, &text).map(|()| name)?),
            None => notes.push(Warning::of_line(
                None,
                format!("{name} was not written, as there is no such result or it is too large"),
            )),
        }
    }
    Ok(files)
}

/// Refuses an output that would overwrite an input.
pub fn spare(layout: &Path, output: &Path) -> Outcome<()> {
    if fs::canonicalize(output).is_ok_and(|output| fs::canonicalize(layout).is_ok_and(|layout| layout == output)) {
        return Err(refuse(output, "the output would overwrite the layout, or another input", "give it another name"));
    }
    Ok(())
}

/// Refuses outputs that would overwrite an input, or one another.
pub fn spare_all<'a>(inputs: &[&Path], outputs: impl IntoIterator<Item = &'a PathBuf>) -> Outcome<()> {
    let mut taken = HashSet::new();
    for output in outputs {
        inputs.iter().try_for_each(|input| spare(input, output))?;
        let is_device = output.exists() && !output.is_file();
        if !taken.insert(fs::canonicalize(output).or_else(|_| std::path::absolute(output)).ok()) && !is_device {
            return Err(refuse(output, "two outputs have this one name", "give each its own"));
        }
    }
    Ok(())
}

/// Shows a spinner on standard error, if that is a terminal, while `work` runs.
pub fn with_progress<T>(message: &'static str, work: impl FnOnce(&ProgressBar) -> T) -> T {
    let spinner = ProgressBar::new_spinner().with_message(message);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(120));
    }
    let result = work(&spinner);
    spinner.finish_and_clear();
    result
}

/// A paragraph, its first line after `first` and the others indented as far.
pub fn paragraph(first: &str, text: &str) -> String {
    let rest = " ".repeat(first.chars().count());
    let options = textwrap::Options::new(WIDTH).initial_indent(first).subsequent_indent(&rest).break_words(false);
    textwrap::fill(text, options.word_splitter(textwrap::WordSplitter::NoHyphenation)) + "\n"
}

/// A paragraph beside its label.
pub fn row(label: &str, text: &str) -> String {
    paragraph(&format!("  {label:<12}"), text)
}

/// A table after an empty line. The first column is text, and the others are figures.
pub fn table(heads: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows: Vec<Vec<String>> =
        [heads.iter().map(|&head| head.to_owned()).collect()].into_iter().chain(rows).collect();
    let width = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max();
    let widths: Vec<usize> = (0..heads.len()).filter_map(width).map(|width| width.min(WIDTH)).collect();
    let cell = |(column, (text, &width)): (usize, (&String, &usize))| match column {
        0 => format!("  {text:<width$}"),
        _ => format!("  {text:>width$}"),
    };
    let line = |row: &Vec<String>| row.iter().zip(&widths).enumerate().map(cell).collect::<String>() + "\n";
    "\n".to_owned() + &rows.iter().map(line).collect::<String>()
}

/// One object with the keys of several, in their order.
pub fn merged(parts: impl IntoIterator<Item = Value>) -> Value {
    let fields = |part| if let Value::Object(fields) = part { fields } else { Default::default() };
    Value::Object(parts.into_iter().flat_map(fields).collect())
}

/// A line for each file that was written.
pub fn written(files: &[String]) -> String {
    files.iter().map(|file| format!("  wrote       {file}\n")).collect()
}
