//! Where a layout's values come from. None of this changes a verdict.

use crate::diagnostics::{Fault, quoted};
use crate::shape::Shape;
use crate::trusted::keys::{Fields, mapping, one_or_more};
use crate::trusted::values::{Scalar, flag, number, one_of, scalar, title};

/// The `imported` section.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Imported {
    /// The name of the file that the layout was made from.
    pub file: String,
    /// That file's format.
    pub format: String,
    /// Whether coordinates are degrees of longitude and latitude. If not, they lie in a plane, with y upwards.
    pub is_geographic: bool,
    /// Whether each slope that varies has its `least_gradient`. Earlier imports gave only the steepest.
    pub has_least_gradients: bool,
    /// Where the layout differs from that file.
    pub notes: Vec<String>,
    /// What that file has and the layout has not, so that no verdict covers it.
    pub left_out: Vec<String>,
}

/// Where a segment comes from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Provenance {
    /// Its ids in the file that it was imported from.
    pub source: Vec<String>,
    /// Points along it, from its first port on; for a junction, its middle.
    pub coordinates: Vec<[f64; 2]>,
    /// The keys whose values, written or left to their defaults, are assumed and not known.
    pub assumed: Vec<&'static str>,
}

pub(crate) fn imported(fields: &mut Fields) -> Option<Imported> {
    let section = mapping("`imported`", |fields| {
        Some(Imported {
            file: fields.optional("file", title(), "The file that the layout was made from.").unwrap_or_default(),
            format: fields.optional("format", title(), "That file's format.").unwrap_or_default(),
            is_geographic: fields
                .optional("coordinates", one_of(&[("degrees", true), ("plane", false)]), "What coordinates are in.")
                .unwrap_or(false),
            has_least_gradients: fields
                .optional("least_gradients", flag(), "Whether each slope that varies has its `least_gradient`.")
                .unwrap_or(false),
            notes: fields
                .optional("notes", one_or_more(title()), "Where the layout differs from its source.")
                .unwrap_or_default(),
            left_out: fields
                .optional("left_out", one_or_more(title()), "What the source has and the layout has not.")
                .unwrap_or_default(),
        })
    });
    fields.optional("imported", section, "Where the layout comes from.")
}

/// The value of `assumed`: any of the keys that the mapping has been asked for so far.
pub(crate) fn assumed(fields: &mut Fields) -> Vec<&'static str> {
    let keys: Vec<_> = if fields.has("assumed") { fields.known().map(|key| (key, key)).collect() } else { Vec::new() };
    let key = scalar(|| Shape::KeyName, |text| one_of(&keys).parse(text));
    let mut assumed = fields
        .optional("assumed", one_or_more(key), "The keys whose values are assumed and not known.")
        .unwrap_or_default();
    assumed.sort_unstable();
    assumed.dedup();
    assumed
}

/// The value of `assumed`, where only some words can stand in it.
pub(crate) fn assumed_among<const N: usize>(fields: &mut Fields, words: [&'static str; N]) -> Vec<&'static str> {
    let (words, about) = (words.map(|word| (word, word)), "What its source lacks, and is assumed or derived.");
    let mut assumed = fields.optional("assumed", one_or_more(one_of(&words)), about).unwrap_or_default();
    assumed.sort_unstable();
    assumed.dedup();
    assumed
}

pub(crate) fn source(fields: &mut Fields) -> Vec<String> {
    fields
        .optional("source", one_or_more(title()), "Its ids in the file that it was imported from.")
        .unwrap_or_default()
}

fn point(text: &str) -> Result<[f64; 2], Fault> {
    let coordinate =
        |word: &str| number::signed(word).ok().filter(|(_, rest)| rest.is_empty()).map(|(value, _)| value.to_f64());
    let values: Option<Vec<f64>> = text.split_whitespace().map(coordinate).collect();
    values.and_then(|values| values.try_into().ok()).ok_or_else(|| {
        Fault::new(
            format!("{} is not a point", quoted(text)),
            "write x and y with a space between, as in `[6.95 50.94]`",
        )
    })
}

/// Most segments have none, and then take no room for it.
pub(crate) fn of_segment(fields: &mut Fields) -> Option<Box<Provenance>> {
    let assumed = assumed(fields);
    let source = source(fields);
    let points = one_or_more(scalar(|| Shape::Notation { example: "6.95 50.94" }, point));
    let coordinates =
        fields.optional("coordinates", points, "Points along it, as in `6.95 50.94`.").unwrap_or_default();
    let has_any = !(assumed.is_empty() && source.is_empty() && coordinates.is_empty());
    has_any.then(|| Box::new(Provenance { source, coordinates, assumed }))
}
