//! Remedies for text that is not YAML.

use granit_parser::{ErrorKind, ScanError};

use super::fault::Fault;

pub(crate) fn invalid_yaml(error: &ScanError, text: &str) -> Fault {
    let line = text.lines().nth(error.marker().line().saturating_sub(1)).unwrap_or_default();
    let remedy = match error.kind() {
        ErrorKind::TabInPlainScalar => "indent the lines after this with spaces, not tabs",
        ErrorKind::TabNotAllowed | ErrorKind::TabInBlockIndentation | ErrorKind::TabInIndentation => {
            "indent with spaces, not tabs"
        }
        _ if line.to_ascii_lowercase().contains("guard:") => {
            "put the whole guard in double quotes, on a line of its own"
        }
        _ if line.starts_with("```") => "remove the Markdown fence",
        ErrorKind::UnknownAnchor => "define it earlier with `&name`, or put text that starts with `*` in quotes",
        _ => "check indentation, brackets and commas here and just above, and quote text that holds `: ` or brackets",
    };
    Fault::new(format!("this is not valid YAML: {}", error.info()), remedy)
}
