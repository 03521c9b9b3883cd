//! Speeds and inclines, as mappers write them. All text is in lower case.

/// In km/h: faster than any train has run.
const HIGHEST_SPEED: f64 = 700.0;
/// In permille: steeper than any funicular.
const STEEPEST: f64 = 2_000.0;

/// A decimal number, and whatever follows it.
fn number(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let end = text.find(|letter: char| !letter.is_ascii_digit() && !"+-−.".contains(letter)).unwrap_or(text.len());
    Some((text[..end].replace('−', "-").parse().ok()?, text[end..].trim()))
}

/// In m/s.
pub(super) fn speed(text: &str) -> Option<f64> {
    let kmh = match number(text)? {
        (value, "" | "km/h" | "kmh" | "kph") => value,
        (value, "mph") => value * 1.609_344,
        (value, "knots") => value * 1.852,
        _ => return None,
    };
    (kmh > 0.0 && kmh <= HIGHEST_SPEED).then_some(kmh / 3.6)
}

/// The least of a list, and whether every item is a speed.
pub(super) fn least_speed(list: &str) -> (Option<f64>, bool) {
    let speeds = || list.split([';', '|']).filter(|item| !item.trim().is_empty()).map(speed);
    (speeds().flatten().reduce(f64::min), speeds().all(|speed| speed.is_some()))
}

/// In permille. A bare number is a percentage.
pub(super) fn incline(text: &str) -> Option<f64> {
    let permille = match number(&text.replace('−', "-").replace(',', "."))? {
        (value, "" | "%") => value * 10.0,
        (value, "‰") => value,
        (value, "°") if value.abs() < 90.0 => value.to_radians().tan() * 1e3,
        _ => return None,
    };
    (permille.abs() <= STEEPEST).then_some(permille)
}
