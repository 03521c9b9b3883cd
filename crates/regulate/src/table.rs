//! Policies that look only at a train's own balance.

use serde::Serialize;
use trackproof_exact::Rational;

use crate::ring::millionths;
use crate::sheet::Sheet;
use crate::state::{ARRIVED, Train};
use crate::{Error, Ring};

const MAX_ROWS: usize = 1_000;

/// A dwell, for a balance of `top / bottom` or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub top: u64,
    pub bottom: u64,
    /// Whether just that balance still takes the row before.
    pub is_open: bool,
    pub dwell: u32,
}

/// Dwell by balance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table(pub(crate) Vec<Step>);

/// A row of a table, for people.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// It holds from this balance up to the next row's.
    pub balance_from: f64,
    /// Its dwell, in steps.
    pub dwell_steps: u32,
    /// The same in seconds.
    pub dwell_s: f64,
}

impl Table {
    /// The usual dwell, whatever the balance.
    pub fn fixed(ring: &Ring) -> Self {
        Self(vec![Step { top: 0, bottom: 1, is_open: false, dwell: ring.usual_dwell }])
    }

    /// From the longest dwell at a balance of 0 to the shortest at 1, to the nearest step. Three
    /// dwells get a third each, as in the paper. A tie goes to the dwell nearer the usual one.
    pub fn balancing(ring: &Ring) -> Self {
        let spread = u64::from(ring.dwells.end() - ring.dwells.start());
        let row = |(dwell, number): (u32, u64)| {
            let (top, bottom) = if spread == 2 || number == 0 { (number, 3) } else { (2 * number - 1, 2 * spread) };
            Step { top, bottom, is_open: number > 0 && dwell < ring.usual_dwell, dwell }
        };
        Self(ring.dwells.clone().rev().zip(0..).map(row).collect())
    }

    /// Reads lines of a balance and a dwell. Each dwell is rounded to whole steps.
    pub fn from_csv(csv: &[u8], ring: &Ring) -> Result<Self, Error> {
        let (sheet, mut rows) = (Sheet::read(csv)?, Vec::<Step>::new());
        let named = |word: &str| sheet.heads.iter().position(|head| head.contains(word));
        let in_seconds = sheet.heads.iter().position(|head| head.contains("dwell") && !head.contains("step"));
        let [balance, dwell] = named("balance").zip(in_seconds).map_or([0, 1], Into::into);
        let remedy = "write lines of `balance_from,dwell_s`, with balances that rise from 0 to at most 1";
        if named("step") == Some(dwell) {
            return Err(Error::new(Some(1), "the dwells are in steps, not in seconds", remedy));
        }
        for record in &sheet.records {
            let refuse = |message: &str| Error::new(Some(record.line), message, remedy);
            if sheet.heads.is_empty() && record.cells.len() > 2 {
                return Err(refuse("this line has more than two cells; if a comma marks decimals, use semicolons"));
            }
            let from = trackproof_layout::share(record.cell(balance)).map_err(|fault| refuse(&fault.message))?;
            let (top, dwell) = (
                millionths(&from),
                ring.steps_of(&record.time(dwell)?).ok_or_else(|| refuse("this dwell is too long"))?,
            );
            if rows.last().map_or(top != 0, |last| top <= last.top) || rows.len() == MAX_ROWS {
                return Err(refuse(&format!("the balances must rise from 0, in at most {MAX_ROWS} rows")));
            }
            rows.push(Step { top, bottom: 1_000_000, is_open: false, dwell });
        }
        if rows.is_empty() { Err(Error::new(None, "the table has no rows", remedy)) } else { Ok(Self(rows)) }
    }

    /// Its rows.
    pub fn rows(&self, ring: &Ring) -> Vec<Row> {
        let row = |step: &Step| Row {
            balance_from: step.top as f64 / step.bottom as f64,
            dwell_steps: step.dwell,
            dwell_s: (&ring.step * Rational::from(i64::from(step.dwell))).round_up(3).to_f64(),
        };
        self.0.iter().map(row).collect()
    }

    /// The text for [`Table::from_csv`].
    pub fn to_csv(&self, ring: &Ring) -> String {
        let lines = self.rows(ring).into_iter().map(|row| format!("{},{}\n", row.balance_from, row.dwell_s));
        ["balance_from,dwell_s\n".to_owned()].into_iter().chain(lines).collect()
    }

    pub(crate) fn longest_dwell(&self) -> u32 {
        self.0.iter().map(|step| step.dwell).max().unwrap_or_default()
    }

    /// Gives each train that has just arrived its dwell.
    #[inline]
    pub(crate) fn decide(&self, ring: &Ring, trains: &mut [Train]) {
        for index in 0..trains.len() {
            if trains[index].idle == ARRIVED {
                let (ahead, both) = ring.balance_of(trains, index);
                let is_reached = |step: &Step| ahead * step.bottom >= step.top * both + u64::from(step.is_open);
                trains[index].idle = self.0[self.0.partition_point(is_reached).saturating_sub(1)].dwell;
            }
        }
    }
}
