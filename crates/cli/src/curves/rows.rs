//! The rows of `curves`, for programs.

use serde_json::{Map, Value};
use trackproof_curves::{Curves, LIMITS, Row};
use trackproof_exact::Rational;

type Cells = Map<String, Value>;

pub fn json(curves: &Curves, is_proved: bool) -> Vec<Cells> {
    let metres = |distance: &Option<Rational>| Value::from(distance.as_ref().map(Rational::to_f64));
    let cells = |row: &Row| {
        let own = [
            ("speed_kmh", row.speed_kmh.into()),
            ("proved_m", if is_proved { metres(&row.least) } else { Value::Null }),
            ("test_m", metres(&row.least)),
            ("clear_m", metres(&row.clear)),
            ("position_error_m", metres(&row.doubt)),
            ("way", row.way.into()),
        ];
        let limits = LIMITS.iter().zip(row.etcs.iter().flatten()).map(|((key, _), limit)| (*key, metres(limit)));
        let inside = row.etcs.iter().map(|_| ("ebi_inside_m", metres(&row.ebi_inside)));
        own.into_iter().chain(limits).chain(inside).map(|(key, value)| (key.to_owned(), value)).collect()
    };
    curves.rows.iter().map(cells).collect()
}

/// Each cell is a number, or empty.
pub fn csv(rows: &[Cells]) -> String {
    let cell = |value: &Value| if value.is_null() { String::new() } else { value.to_string() };
    let heads = rows.iter().take(1).map(|row| Vec::from_iter(row.keys().cloned()));
    let lines = heads.chain(rows.iter().map(|row| row.values().map(cell).collect()));
    lines.map(|cells| cells.join(",") + "\n").collect()
}
