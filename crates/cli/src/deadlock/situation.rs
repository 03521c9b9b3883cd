//! `trackproof deadlock` for trains that stand in given places.

use serde_json::json;
use trackproof_check::Report;
use trackproof_compose::Warning;
use trackproof_layout::Layout;

use super::Arguments;
use crate::output::Outcome;

pub fn of_layout(_: &Arguments, _: &Layout, _: &mut Vec<Warning>) -> Outcome {
    let message = "this question is not answered yet";
    Ok(Report::new(3, format!("unknown: {message}\n"), json!({"verdict": "unknown", "message": message})))
}
