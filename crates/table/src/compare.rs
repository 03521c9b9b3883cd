//! How a layout's own control table differs from the derived one.

use std::collections::BTreeSet;

use trackproof_layout::Release;
use trackproof_model::{Row, RowPoints, Scheme};

use crate::difference::{Difference, Kind};
use crate::pairing::counterparts;
use crate::sections::SectionNames;

/// A kind, the key of a row, and words.
type Found = (Kind, &'static str, String);

struct Tables<'a> {
    scheme: &'a Scheme<'a>,
    names: SectionNames,
    derived: &'a [Row],
    /// For each written row, the derived one that it stands for, and the other way round.
    derived_for: Vec<Option<usize>>,
    written_for: Vec<Option<usize>>,
}

/// The differences of the scheme's rows from `derived`: the rows that are missing, and then the others in order.
pub fn compare(scheme: &Scheme, derived: &[Row]) -> Vec<Difference> {
    let (derived_for, mut written_for) = (counterparts(scheme.rows(), derived), vec![None; derived.len()]);
    for (written, counterpart) in derived_for.iter().enumerate() {
        counterpart.iter().for_each(|&counterpart| written_for[counterpart] = Some(written));
    }
    let tables = Tables { scheme, names: SectionNames::new(scheme), derived, derived_for, written_for };
    let of = |row: &Row, kind, key, message| Difference { kind, route: row.id.clone(), line: row.line, key, message };
    let missing = derived.iter().zip(&tables.written_for).filter(|(_, written)| written.is_none());
    let mut differences: Vec<_> =
        missing.map(|(row, _)| of(row, Kind::Missing, None, format!("no row runs {}", tables.course(row)))).collect();
    for (row, counterpart) in scheme.rows().iter().zip(&tables.derived_for) {
        let Some(model) = counterpart.map(|index| &derived[index]) else {
            let message = format!("no further row is called for {}", tables.course(row));
            differences.push(of(row, Kind::Surplus, None, message));
            continue;
        };
        let found = [
            tables.points(row, model),
            tables.clear(row, model),
            tables.conflicts(row, model),
            tables.releases(row, model),
        ];
        differences.extend(found.into_iter().flatten().map(|(kind, key, message)| of(row, kind, Some(key), message)));
    }
    differences
}

fn lacks(key: &'static str, entry: &str) -> Found {
    (Kind::Missing, key, format!("`{key}` lacks {entry}"))
}

fn has_surplus(key: &'static str, entry: &str) -> Found {
    (Kind::Surplus, key, format!("`{key}` has {entry}, which the derived row has not"))
}

fn are_kept_apart(one: &Row, other: &Row) -> bool {
    one.points.iter().any(|points| other.lie_of(points.segment).is_some_and(|lie| lie != points.lie))
}

impl Tables<'_> {
    fn position(&self, points: &RowPoints) -> String {
        let junction = &self.scheme.layout().segments()[points.segment];
        format!("{} {}", junction.id, points.lie.name(junction))
    }

    fn course(&self, row: &Row) -> String {
        let [from, to] = [row.from, row.to].map(|post| self.scheme.pieces().post_id(post));
        let points = Vec::from_iter(row.points.iter().map(|points| self.position(points))).join(", ");
        format!("from {from} to {to}{}{points}", if points.is_empty() { "" } else { " with " })
    }

    fn points(&self, row: &Row, model: &Row) -> Vec<Found> {
        let wanting = model.points.iter().filter_map(|wanted| {
            match row.points.iter().find(|own| own.segment == wanted.segment) {
                None => Some(lacks("points", &self.position(wanted))),
                Some(own) if own.lie == wanted.lie => None,
                Some(own) => {
                    let [own, wanted] = [own, wanted].map(|points| self.position(points));
                    Some((Kind::Different, "points", format!("`points` has {own}, and the derived row {wanted}")))
                }
            }
        });
        let surplus = row.points.iter().filter(|own| model.lie_of(own.segment).is_none());
        wanting.chain(surplus.map(|own| has_surplus("points", &self.position(own)))).collect()
    }

    fn clear(&self, row: &Row, model: &Row) -> Vec<Found> {
        let [own, wanted] = [row, model].map(|row| BTreeSet::from_iter(row.clear.iter().copied()));
        let described = |&section: &usize| match self.names.get(section) {
            Some(name) if name.is_new => format!("{}, a section on {} that has no name yet", name.id, name.track),
            _ => self.names.id(section).to_owned(),
        };
        let missing = wanted.difference(&own).map(|section| lacks("clear", &described(section)));
        missing.chain(own.difference(&wanted).map(|section| has_surplus("clear", &described(section)))).collect()
    }

    /// A row that is missing or surplus as a whole is told once, and not in each row that it conflicts with.
    fn conflicts(&self, row: &Row, model: &Row) -> Vec<Found> {
        let own: BTreeSet<usize> = row.conflicts.iter().filter_map(|&other| self.derived_for[other]).collect();
        let wanted: BTreeSet<usize> = model.conflicts.iter().copied().collect();
        let written = |&other: &usize| Some((&self.derived[other], &self.scheme.rows()[self.written_for[other]?]));
        let missing = wanted.difference(&own).filter_map(written);
        let missing =
            missing.filter(|(derived, written)| !are_kept_apart(model, derived) && !are_kept_apart(row, written));
        let surplus = own.difference(&wanted).filter_map(written).map(|(_, other)| has_surplus("conflicts", &other.id));
        missing.map(|(_, other)| lacks("conflicts", &other.id)).chain(surplus).collect()
    }

    fn releases(&self, row: &Row, model: &Row) -> Vec<Found> {
        let pieces = self.scheme.pieces();
        let on_the_way = pieces.entered(model.from, &model.way(pieces).pieces).len();
        // A train stands just before it vacates the last section of its way.
        let turn = |release| match release {
            Release::Section(section) => model.clear.iter().position(|&it| it == section).map(|place| 2 * place + 2),
            _ => Some((2 * on_the_way).saturating_sub(1)),
        };
        let judged = |key, what: String, own: Release, wanted: Release| {
            let (kind, how) = match (turn(own), turn(wanted)) {
                _ if own == wanted => return None,
                (Some(own), Some(wanted)) if own > wanted => (Kind::Strict, "later than"),
                (Some(_), Some(_)) => (Kind::Different, "earlier than"),
                _ => (Kind::Different, "off the route, unlike"),
            };
            let [own, wanted] = [own, wanted].map(|release| self.names.release(release));
            Some((kind, key, format!("{what} is {own}, which is {how} the derived row's {wanted}")))
        };
        let of_points = row.points.iter().filter_map(|own| {
            let wanted = model.points.iter().find(|wanted| wanted.segment == own.segment)?;
            let what = format!("`points_release` of {}", self.scheme.layout().segments()[own.segment].id);
            judged("points_release", what, own.release, wanted.release)
        });
        judged("release", "`release`".to_owned(), row.release, model.release).into_iter().chain(of_points).collect()
    }
}
