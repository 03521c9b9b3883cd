//! A control table with a name for everything in it.

use serde::{Serialize, Serializer};
use trackproof_layout::{Refusal, Release};
use trackproof_model::{Row, RowPoints, Scheme};

use crate::sections::{SectionName, SectionNames};

/// A control table, and the `sections` list that it needs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Table {
    /// All the file's names, and new ones for the other sections.
    pub sections: Vec<SectionName>,
    /// Its rows.
    pub routes: Vec<Entry>,
}

/// A row, with the keys of the layout file and no defaults left out.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Entry {
    /// Its name.
    pub id: String,
    /// A signal or an entry.
    pub from: String,
    /// A signal, a terminus, an exit or an entry.
    pub to: String,
    /// Each of its points, and how they lie.
    #[serde(serialize_with = "as_map")]
    pub points: Vec<(String, String)>,
    /// The sections that must be vacant.
    pub clear: Vec<String>,
    /// The routes whose route locks bar it.
    pub conflicts: Vec<String>,
    /// When its route lock falls.
    pub release: String,
    /// Each of its points, and when their lock falls.
    #[serde(serialize_with = "as_map")]
    pub points_release: Vec<(String, String)>,
}

fn as_map<S: Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}

impl Table {
    /// Of the scheme's own rows or its derived ones. Refuses rows that need a section which no place can name.
    pub fn new(scheme: &Scheme, rows: &[Row]) -> Result<Self, Refusal> {
        let names = SectionNames::new(scheme);
        let is_nameless = |section: &usize| names.get(*section).is_none();
        let needs_nameless = |row: &&Row| {
            row.clear.iter().any(is_nameless) || matches!(&row.release, Release::Section(it) if is_nameless(it))
        };
        if let Some(row) = rows.iter().find(needs_nameless) {
            let message = format!("route `{}` passes a section of no length, which cannot be named", row.id);
            return Err(Refusal::new(Some(scheme.signalling().line), message, "move or remove a detector at its end"));
        }
        let segments = scheme.layout().segments();
        let entry = |row: &Row| {
            let each_points = |value: &dyn Fn(&RowPoints) -> String| {
                row.points.iter().map(|points| (segments[points.segment].id.clone(), value(points))).collect()
            };
            Entry {
                id: row.id.clone(),
                from: scheme.pieces().post_id(row.from).to_owned(),
                to: scheme.pieces().post_id(row.to).to_owned(),
                points: each_points(&|points| points.lie.name(&segments[points.segment])),
                clear: row.clear.iter().map(|&section| names.id(section).to_owned()).collect(),
                conflicts: row.conflicts.iter().map(|&other| rows[other].id.clone()).collect(),
                release: names.release(row.release).to_owned(),
                points_release: each_points(&|points| names.release(points.release).to_owned()),
            }
        };
        Ok(Self { routes: rows.iter().map(entry).collect(), sections: names.list })
    }
}

impl Entry {
    pub(crate) const KEYS: [&str; 8] =
        ["id", "from", "to", "points", "clear", "conflicts", "release", "points_release"];

    /// The value of each of [`Entry::KEYS`], with each id as `spelt` gives it and commas between them.
    pub(crate) fn cells(&self, spelt: fn(&str) -> String) -> [String; 8] {
        let list = |ids: &[String]| Vec::from_iter(ids.iter().map(|id| spelt(id))).join(", ");
        let pairs = |pairs: &[(String, String)]| {
            Vec::from_iter(pairs.iter().map(|(key, value)| format!("{}: {}", spelt(key), spelt(value)))).join(", ")
        };
        [
            spelt(&self.id),
            spelt(&self.from),
            spelt(&self.to),
            pairs(&self.points),
            list(&self.clear),
            list(&self.conflicts),
            spelt(&self.release),
            pairs(&self.points_release),
        ]
    }
}
