//! How dwells are chosen, and the file in which an optimal choice is kept.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::state::{ARRIVED, Packing, Train};
use crate::{Error, Ring, Table};

const VERSION: u64 = 1;
const FORMAT: &str = "trackproof regulation policy";

/// Who chooses the dwells.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Policy {
    /// Whoever does best, seeing every train and the time that is left.
    Optimal,
    /// A table of dwell by balance.
    Table(Table),
    /// An optimal policy that was found before.
    Strategy(Strategy),
}

/// What the keys and choices of a strategy depend on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Shape {
    trains: usize,
    cells: usize,
    stations: Vec<usize>,
    dwell_steps: [u32; 2],
}

/// A choice for each state and number of steps left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Strategy {
    shape: Shape,
    /// For a state's key: from how many steps left on each choice holds. Before the first, it is choice 0.
    pub(crate) rules: FxHashMap<u64, Box<[[u32; 2]]>>,
}

#[derive(Serialize, Deserialize)]
struct File<Rule> {
    version: u64,
    format: String,
    ring: Shape,
    /// A key is text, as many readers of JSON cannot hold 64 bits.
    rules: Vec<(String, Rule)>,
}

impl Shape {
    fn of(ring: &Ring) -> Self {
        let stations = (0..ring.cells()).filter(|&cell| ring.is_station[cell]).collect();
        Self {
            trains: ring.trains,
            cells: ring.cells(),
            stations,
            dwell_steps: [*ring.dwells.start(), *ring.dwells.end()],
        }
    }
}

/// Gives the trains that have just arrived the dwells that a choice stands for: its digits, the first train's lowest.
#[inline]
pub(crate) fn choose(ring: &Ring, trains: &mut [Train], mut choice: u32) {
    let base = ring.dwells.end() - ring.dwells.start() + 1;
    for train in trains.iter_mut().filter(|train| train.idle == ARRIVED) {
        (train.idle, choice) = (ring.dwells.start() + choice % base, choice / base);
    }
}

impl Strategy {
    pub(crate) fn new(ring: &Ring, rules: impl Iterator<Item = (u64, Box<[[u32; 2]]>)>) -> Self {
        Self { shape: Shape::of(ring), rules: rules.filter(|(_, rule)| !rule.is_empty()).collect() }
    }

    pub(crate) fn choice(&self, key: u64, steps_left: usize) -> u32 {
        let rule = self.rules.get(&key).map_or(&[][..], |rule| rule);
        rule[..rule.partition_point(|&[from, _]| from as usize <= steps_left)].last().map_or(0, |&[_, choice]| choice)
    }

    /// The trains come out renumbered and turned, which changes no probability.
    pub(crate) fn decide(&self, ring: &Ring, packing: &Packing, trains: &mut [Train], steps_left: usize) {
        let key = packing.key(trains);
        packing.unpack(key, trains);
        choose(ring, trains, self.choice(key, steps_left));
    }

    /// The text for [`Policy::read`].
    pub fn to_json(&self) -> String {
        let mut rules: Vec<_> = self.rules.iter().collect();
        rules.sort_unstable();
        let rules = rules.into_iter().map(|(key, rule)| (format!("{key:x}"), rule)).collect();
        // Only a map with keys that are not strings can fail, and there is none.
        serde_json::to_string(&File { version: VERSION, format: FORMAT.to_owned(), ring: self.shape.clone(), rules })
            .unwrap_or_default()
            + "\n"
    }

    fn from_json(text: &str, ring: &Ring) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Heading {
            version: u64,
            format: String,
        }
        let remedy =
            "give a file that `trackproof regulate --export-policy` wrote, with this release or an earlier one";
        let refuse = |line, cause: String| Error::new(line, format!("cannot read the policy: {cause:.300}"), remedy);
        let unreadable = |error: serde_json::Error| refuse(Some(error.line()), error.to_string());
        let Heading { version, format } = serde_json::from_str(text).map_err(unreadable)?;
        if (version, format.as_str()) != (VERSION, FORMAT) {
            return Err(refuse(None, format!("it is version {version} of {format:?}")));
        }
        let file: File<Box<[[u32; 2]]>> = serde_json::from_str(text).map_err(unreadable)?;
        if file.ring != Shape::of(ring) {
            let Shape { trains, cells, dwell_steps: [least, most], .. } = file.ring;
            let message = format!(
                "the policy is for another ring: {trains} trains, {cells} cells, dwells of {least} to {most} steps"
            );
            return Err(Error::new(None, message, "give the layout, --cells and --trains that it was made with"));
        }
        let rule = |(key, rule): (String, Box<[[u32; 2]]>)| match u64::from_str_radix(&key, 16) {
            Ok(key) if rule.is_sorted() => Ok((key, rule)),
            _ => Err(refuse(None, format!("the rule for {key:?} has no key, or is out of order"))),
        };
        Ok(Self { rules: file.rules.into_iter().map(rule).collect::<Result<_, _>>()?, shape: file.ring })
    }
}

impl Policy {
    /// Reads an exported strategy, or a table as CSV.
    pub fn read(bytes: &[u8], ring: &Ring) -> Result<Self, Error> {
        let text =
            trackproof_layout::decode(bytes).map_err(|fault| Error::new(fault.line, fault.message, fault.remedy))?;
        match text.trim_start().starts_with('{') {
            true => Strategy::from_json(&text, ring).map(Self::Strategy),
            false => Table::from_csv(bytes, ring).map(Self::Table),
        }
    }

    pub(crate) fn longest_dwell(&self, ring: &Ring) -> u32 {
        if let Self::Table(table) = self { table.longest_dwell() } else { *ring.dwells.end() }
    }
}
