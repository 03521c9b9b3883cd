//! Finds the sections that a source names only by their borders.

use std::collections::{HashMap, HashSet};

use trackproof_table::SectionNames;

use super::atlas::Atlas;
use crate::build::lineside::Names;
use crate::equipment::{Item, Point, Section, Signalling};
use crate::{Notes, Place};

/// A section of the source may hold detectors that are not its borders, but not this many.
const MOST_PARTS: usize = 16;

/// An item of the layout's `sections`.
pub(in crate::build) struct NamedSection {
    pub id: String,
    pub track: String,
    pub at: Option<f64>,
    /// `None` if the source does not name it.
    pub source: Option<String>,
}

pub(super) struct Sections {
    /// For each of the layout's.
    names: Vec<Option<NamedSection>>,
    /// For each of the source's, the layout's that make it up; none if its borders enclose nothing.
    parts: Vec<Vec<usize>>,
}

/// For each section, its detectors and the section beyond each.
type Neighbours = HashMap<usize, Vec<(Point, usize)>>;

fn enclosed(seed: usize, borders: &HashSet<Point>, neighbours: &Neighbours) -> Option<Vec<usize>> {
    let (mut parts, mut done) = (vec![seed], 0);
    while let Some(part) = parts.get(done) {
        for (_, beyond) in neighbours.get(part).into_iter().flatten().filter(|(by, _)| !borders.contains(by)) {
            if !parts.contains(beyond) {
                parts.push(*beyond);
            }
            if parts.len() > MOST_PARTS {
                return None;
            }
        }
        done += 1;
    }
    Some(parts)
}

/// The least track that touches every border, unless two stretches fit equally well.
fn parts(atlas: &Atlas, section: &Section, neighbours: &Neighbours) -> Option<Vec<usize>> {
    let (borders, sides) =
        (section.borders.iter().copied().collect(), section.borders.iter().map(|&it| atlas.beside(it)));
    let sides = Vec::from_iter(sides.filter(|sides| !sides.is_empty()));
    let touches_all = |parts: &Vec<usize>| sides.iter().all(|sides| sides.iter().any(|side| parts.contains(side)));
    let fits = sides.first()?.iter().filter_map(|&seed| enclosed(seed, &borders, neighbours)).filter(touches_all);
    let mut fits = Vec::from_iter(fits);
    fits.sort_by_key(Vec::len);
    let is_clear = fits.get(1).is_none_or(|other| other.len() > fits[0].len());
    fits.into_iter().next().filter(|_| is_clear)
}

impl Sections {
    pub(super) fn new(atlas: &Atlas, source: &Signalling, notes: &mut Notes) -> Self {
        let mut neighbours = Neighbours::new();
        for detector in (0..source.detectors.len()).map(|index| Point::Item(Item::Detector(index))) {
            if let [one, other] = atlas.beside(detector)[..] {
                neighbours.entry(one).or_default().push((detector, other));
                neighbours.entry(other).or_default().push((detector, one));
            }
        }
        let (mut owners, mut all) = (HashMap::new(), Vec::new());
        for section in &source.sections {
            let parts = parts(atlas, section, &neighbours).unwrap_or_default();
            if parts.is_empty() {
                let message = "the borders of a section do not tell what track it is, so its name is not used, and a \
                               route that lists it gets a derived `clear`";
                notes.fault(message, section.label.place());
            } else if parts.len() > 1 {
                notes.remark("a section with further detectors in it is cut at those", [section.label.place()]);
            }
            for &part in &parts {
                owners.entry(part).or_insert(&section.label);
            }
            all.push(parts);
        }
        let (made, mut ids) = (SectionNames::new(atlas.scheme), Names::default());
        let name = |section: usize| {
            let (place, label) = (made.get(section)?, owners.get(&section));
            let (id, at) =
                (ids.of(label.map_or(&place.id, |label| &label.name)), place.at.as_ref().map(|at| at.to_f64()));
            Some(NamedSection { id, track: place.track.clone(), at, source: label.map(|label| label.source.clone()) })
        };
        let names: Vec<_> = (0..atlas.pieces().sections()).map(name).collect();
        for name in names.iter().flatten().filter(|name| name.source.is_none() && !source.sections.is_empty()) {
            let message = "track that is in none of the source's sections is taken to have train detection";
            notes.remark(message, [Place::new(None, format!("{} on {}", name.id, name.track))]);
        }
        Self { names, parts: all }
    }

    pub(super) fn id(&self, section: usize) -> Option<String> {
        self.names[section].as_ref().map(|name| name.id.clone())
    }

    /// The layout's sections for some of the source's, if all of those were found.
    pub(super) fn of(&self, stated: &[usize]) -> Option<Vec<usize>> {
        let parts = stated.iter().map(|&section| Some(&self.parts[section][..]).filter(|parts| !parts.is_empty()));
        Some(parts.collect::<Option<Vec<_>>>()?.concat())
    }

    /// Without a table, only the source's own names are of use.
    pub(super) fn into_named(self, has_table: bool) -> Vec<NamedSection> {
        self.names.into_iter().flatten().filter(|name| has_table || name.source.is_some()).collect()
    }
}
