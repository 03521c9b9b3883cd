//! Changes to one entry of the control table, and those that might cure a row.

use trackproof_layout::{Post, Release};
use trackproof_model::{Row, RowPoints, Scheme};
use trackproof_table::SectionNames;

use crate::words::listed;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// Lists points, or lists them otherwise.
    Points(RowPoints),
    Exit(Post),
    Clear(usize),
    Conflict(usize),
    Release(Release),
    PointsRelease(usize, Release),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Edit {
    pub row: usize,
    pub change: Change,
}

impl Change {
    pub(super) fn apply(&self, row: &mut Row) {
        match self {
            Self::Points(points) => {
                row.points.retain(|own| own.segment != points.segment);
                row.points.push(points.clone());
            }
            Self::Exit(post) => row.to = *post,
            Self::Clear(section) => row.clear.push(*section),
            Self::Conflict(other) => row.conflicts.push(*other),
            Self::Release(release) => row.release = *release,
            Self::PointsRelease(segment, release) => {
                row.points.iter_mut().filter(|own| own.segment == *segment).for_each(|own| own.release = *release);
            }
        }
    }
}

/// Edits as instructions to the table's author.
pub(super) fn words(scheme: &Scheme, names: &SectionNames, edits: &[Edit]) -> String {
    let section = |section: usize| match names.get(section) {
        Some(name) if name.is_new => {
            let at = name.at.as_ref().map(|at| format!(", at: {at} m")).unwrap_or_default();
            format!("{0} (to be named in `sections` by `{{id: {0}, track: {1}{at}}}`)", name.id, name.track)
        }
        _ => names.id(section).to_owned(),
    };
    let until = |release: &Release| if let Release::Section(it) = release { section(*it) } else { "stood".into() };
    let cleared = |edit: &Edit| if let Change::Clear(it) = edit.change { Some(it) } else { None };
    let instruction = |alike: &[Edit]| {
        let (row @ Row { id, .. }, segments) = (&scheme.rows()[alike[0].row], scheme.layout().segments());
        match &alike[0].change {
            Change::Points(points) => {
                let junction = &segments[points.segment];
                let (name, lie) = (&junction.id, points.lie.name(junction));
                match row.lie_of(points.segment) {
                    Some(_) => format!("set {name} to {lie} in `points` of {id}"),
                    None => format!("add `{name}: {lie}` to `points` of {id}"),
                }
            }
            Change::Exit(post) => format!("set `to` of {id} to {}", scheme.pieces().post_id(*post)),
            Change::Clear(_) => {
                let sections = Vec::from_iter(alike.iter().filter_map(cleared).map(section));
                format!("add {} to `clear` of {id}", listed(&sections))
            }
            Change::Conflict(other) => format!("add {} to `conflicts` of {id}", scheme.rows()[*other].id),
            Change::Release(release) => format!("set `release` of {id} to {}", until(release)),
            Change::PointsRelease(segment, release) => {
                format!("set {} to {} in `points_release` of {id}", segments[*segment].id, until(release))
            }
        }
    };
    let are_alike = |one: &Edit, other: &Edit| one.row == other.row && cleared(one).and(cleared(other)).is_some();
    Vec::from_iter(edits.chunk_by(are_alike).map(instruction)).join("; ")
}

/// The derived row that is most like a written one, and ends where that says or where its points lead.
fn model_of(scheme: &Scheme, row: &Row) -> Option<Row> {
    let unlike = |one: &Row, other: &Row| {
        let points = one.points.iter().filter(|it| other.lie_of(it.segment) != Some(it.lie)).count();
        points + one.clear.iter().filter(|section| !other.clear.contains(section)).count()
    };
    let (pieces, way) = (scheme.pieces(), row.way(scheme.pieces()));
    let lies = Vec::from_iter(way.pieces.iter().filter_map(|&it| Some((pieces[it].segment, pieces[it].lie?))));
    // A signal may have thousands of ways, and a row that is sure of its own needs no other.
    let is_sure = way.end == Some(row.to) && lies.iter().all(|&(segment, lie)| row.lie_of(segment) == Some(lie));
    let models = scheme.derived_along(row.from, if is_sure { lies } else { Vec::new() }).into_iter();
    let models = models.filter(|model| [Some(row.to), way.end].contains(&Some(model.to)));
    models.min_by_key(|model| 2 * unlike(model, row) + unlike(row, model) + 4 * usize::from(model.to != row.to))
}

/// Where a row falls short of the derived one, conflicts aside.
pub(super) fn shortfalls(scheme: &Scheme, row: &Row) -> Vec<Change> {
    let Some(model) = model_of(scheme, row) else { return Vec::new() };
    let on_the_way = scheme.pieces().entered(model.from, &model.way(scheme.pieces()).pieces).len();
    // A train stands just before it vacates the last section of its way. A section off the way may be vacated at once.
    let turn = |release| match release {
        Release::Section(section) => model.clear.iter().position(|&it| it == section).map(|place| 2 * place + 2),
        _ => Some((2 * on_the_way).saturating_sub(1)),
    };
    let is_early = |own: Release, wanted: Release| {
        // Another train may vacate the overlap.
        own != wanted && (turn(own) < turn(wanted) || turn(own) > Some(2 * on_the_way))
    };
    let points =
        model.points.iter().filter_map(|wanted| match row.points.iter().find(|own| own.segment == wanted.segment) {
            Some(own) if own.lie == wanted.lie => {
                is_early(own.release, wanted.release).then_some(Change::PointsRelease(own.segment, wanted.release))
            }
            Some(own) => {
                let mut turned = own.clone();
                turned.lie = wanted.lie;
                Some(Change::Points(turned))
            }
            None => Some(Change::Points(wanted.clone())),
        });
    let clear = model.clear.iter().filter(|section| !row.clear.contains(section)).map(|&it| Change::Clear(it));
    let release = is_early(row.release, model.release).then_some(Change::Release(model.release));
    let exit = (model.to != row.to).then_some(Change::Exit(model.to));
    exit.into_iter().chain(points).chain(clear).chain(release).collect()
}

/// Whether a derived table would have two rows conflict, with no points to keep them apart.
pub(super) fn would_conflict(one: &Row, other: &Row) -> bool {
    let leads_to = |one: &Row, other: &Row| one.to == other.from && matches!(one.to, Post::Signal(_));
    let are_kept_apart = one.points.iter().any(|it| other.lie_of(it.segment).is_some_and(|lie| lie != it.lie));
    let share = one.clear.iter().any(|section| other.clear.contains(section));
    share && !are_kept_apart && !leads_to(one, other) && !leads_to(other, one)
}
