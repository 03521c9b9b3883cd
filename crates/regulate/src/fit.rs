//! The probability of a move that makes the model's trips as uneven as measured ones.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::Error;
use crate::sheet::Sheet;

const FEWEST_TRIPS: usize = 10;
const LEAST_PROBABILITY: f64 = 0.05;
const LEG_COLUMNS: [&str; 3] = ["leg", "from", "to"];
const SUMMARY_WORDS: [&str; 7] = ["total", "totals", "subtotal", "grand total", "sum", "mean", "average"];
const TIME_WORDS: [&str; 6] = ["time", "duration", "seconds", "trip_s", "running", "travel"];

/// These head times of day, and not durations.
const CLOCK_WORDS: [&str; 5] = ["depart", "arriv", "start", "stamp", "clock"];

/// What measured trips say.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// How many there are.
    pub trips: usize,
    /// Their mean time.
    pub mean_s: f64,
    /// Their standard deviation over the mean of their leg.
    pub variation: f64,
    /// To three decimals.
    pub move_probability: f64,
}

fn time_column(sheet: &Sheet) -> Result<usize, Error> {
    let width = sheet.heads.len().max(sheet.records.first().map_or(1, |first| first.cells.len()));
    let is_leg = |column: &usize| sheet.heads.get(*column).is_some_and(|head| LEG_COLUMNS.contains(&head.as_str()));
    let is_time = |column: &usize| {
        sheet.heads.get(*column).is_some_and(|head| {
            TIME_WORDS.iter().any(|word| head.contains(word)) && !CLOCK_WORDS.iter().any(|word| head.contains(word))
        })
    };
    let others: Vec<usize> = (0..width).filter(|column| !is_leg(column)).collect();
    match (&others[..], &others.iter().copied().filter(is_time).collect::<Vec<_>>()[..]) {
        (&[only], _) | (_, &[only]) => Ok(only),
        _ => {
            let remedy =
                "head just one column `time`; if a comma marks decimals, part the cells with semicolons or quote them";
            Err(Error::new(Some(1), "it is not clear which column has the trip times", remedy))
        }
    }
}

/// A name typed in another case, or with other spaces or stops, is no new leg.
fn plain_name(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").trim_end_matches('.').to_lowercase()
}

/// A trip over k cells takes the sum of k geometric waits, so the square of its variation is
/// (1 − p)/k. Columns headed `leg`, `from` or `to` tell legs with different means apart.
pub fn fit(csv: &[u8], cells_a_station: usize) -> Result<Fit, Error> {
    let sheet = Sheet::read(csv)?;
    let (column, mut legs) = (time_column(&sheet)?, BTreeMap::<Vec<String>, Vec<f64>>::new());
    for record in &sheet.records {
        let is_summary =
            |cell: &&String| SUMMARY_WORDS.iter().any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word));
        if let Some(word) = record.cells.iter().find(is_summary) {
            let message = format!("`{word}` marks a total or a mean, and not a trip");
            return Err(Error::new(Some(record.line), message, "leave that line out"));
        }
        let names = sheet.heads.iter().enumerate().filter(|(_, head)| LEG_COLUMNS.contains(&head.as_str()));
        let time = Some(record.time(column)?.to_f64()).filter(|&time| time > 0.0);
        let time = time.ok_or_else(|| Error::new(Some(record.line), "a trip takes no time", "leave that line out"))?;
        legs.entry(names.map(|(column, _)| plain_name(record.cell(column))).collect()).or_default().push(time);
    }
    let trips = sheet.records.len();
    if trips + 1 < FEWEST_TRIPS + legs.len().max(1) {
        let remedy = format!("give at least {FEWEST_TRIPS}, and one more for each further leg");
        return Err(Error::new(None, format!("{trips} trips are too few to fit"), remedy));
    }
    let squares = |times: &Vec<f64>| {
        let mean = times.iter().sum::<f64>() / times.len() as f64;
        times.iter().map(|time| (time / mean - 1.0).powi(2)).sum::<f64>()
    };
    let variance = legs.values().map(squares).sum::<f64>() / (trips - legs.len()) as f64;
    let move_probability = ((1.0 - cells_a_station as f64 * variance) * 1e3).round() / 1e3;
    if move_probability < LEAST_PROBABILITY {
        let message =
            format!("the trips vary by {:.0}%, more than any of {cells_a_station} cells can", variance.sqrt() * 100.0);
        return Err(Error::new(None, message, "ask for fewer cells, or name each trip's leg in a column `leg`"));
    }
    Ok(Fit {
        trips,
        mean_s: legs.values().flatten().sum::<f64>() / trips as f64,
        variation: variance.sqrt(),
        move_probability,
    })
}
