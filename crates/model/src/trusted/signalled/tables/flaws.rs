//! Reads the rows in which a fact is false as parts of the design. No verdict rests on this.

use std::collections::BTreeSet;

use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Structure, Table};
use trackproof_layout::{Post, Refusal};

use super::interlocking::Interlocking;
use super::spacing::Warning;
use super::{courses, interpretation, spacing};
use crate::{Band, Flaw, Scheme, subject};

struct Reader<'a> {
    scheme: &'a Scheme<'a>,
    interlocking: &'a Interlocking<'a>,
    warnings: &'a [Warning],
    structure: &'a Structure,
}

impl Reader<'_> {
    fn element(&self, table: &str, at: usize) -> Option<usize> {
        let Table::Elements(values) = self.structure.tables.get(table)? else { return None };
        values.get(at).copied()
    }

    fn longest_room(&self, contract: usize) -> Option<Rational> {
        let Table::Numbers(rooms) = self.structure.tables.get("room")? else { return None };
        rooms.iter().skip(contract).step_by(*self.structure.sizes.get("entry")?).max().cloned()
    }

    fn unbarred(&self, bar: usize) -> Option<Flaw> {
        let (holder, stage) = &self.interlocking.stages.all[self.element("bar_stage", bar)?];
        let cells = self.interlocking.courses[*holder].cells.iter().filter(|_| !stage.is_waiting);
        let mut cells =
            cells.filter(|cell| stage.since < cell.leave && (!cell.is_counted || cell.enter <= stage.since));
        Some(Flaw::Unbarred {
            holder: Some(*holder).filter(|&row| row < self.scheme.rows().len()),
            taker: self.element("taker", bar)?,
            tail_in: cells.next().map(|cell| cell.section),
            has_stood: stage.gave_up,
        })
    }

    fn of_design(&self, fact: &Clause, values: &[usize]) -> Option<Flaw> {
        if fact.name == "barred" {
            return self.unbarred(values[0]);
        }
        let of_sort =
            |sort| fact.body.variables().iter().position(|it| it.sort() == trackproof_kernel::Sort::Index(sort));
        let (courses, row) = (self.interlocking.courses, of_sort("row").map(|place| values[place]));
        let of_table = || row.filter(|&row| row < self.scheme.rows().len());
        Some(match fact.name.as_str() {
            "row_whole" | "overlap_covers" => Flaw::Astray { row: of_table()? },
            "row_sections" if !courses[row?].is_whole => Flaw::Astray { row: of_table()? },
            "row_sections" => Flaw::NoSection { row: of_table()? },
            "row_plain" => {
                let Post::Signal(signal) = courses[row?].to else { return None };
                Flaw::PointsAtSignal { signal, segment: courses[row?].stray_points? }
            }
            "points_listed" | "points_held" => {
                let (row, passing) = &self.interlocking.passings.all[values[0]];
                Flaw::Unlocked { row: *row, segment: passing.segment }
            }
            "arrival_stops" => {
                let needs = self.longest_room(self.element("way_in", row?)?)?;
                Flaw::Spacing { row: row?, has: courses[row?].span.clone(), needs }
            }
            "spacing" => {
                let contract = values[of_sort("entry")?];
                let warning = &self.warnings[contract + self.warnings.len() - self.structure.sizes.get("entry")?];
                Flaw::Spacing { row: warning.row, has: warning.distance.clone(), needs: self.longest_room(contract)? }
            }
            _ => return None,
        })
    }

    fn flaw(&self, fact: &Clause, values: &[usize]) -> Flaw {
        self.of_design(fact, values).unwrap_or_else(|| {
            let segment = subject(self.scheme.network(), fact, values).segment;
            Flaw::Other { fact: fact.name.clone(), meaning: fact.meaning, segment }
        })
    }
}

pub(crate) fn flaws(scheme: &Scheme, facts: &[Clause]) -> Result<Vec<Flaw>, Refusal> {
    let courses = courses::courses(scheme);
    let (warnings, interlocking) = (&spacing::warnings(scheme, &courses)?, &Interlocking::new(scheme, &courses));
    let most = scheme.network().lanes().iter().map(|lane| lane.down.clone()).max().unwrap_or_default();
    let structure = &interpretation(scheme, &[Band { least: Rational::ZERO, most }], interlocking, warnings)?.structure;
    let (reader, mut found) = (Reader { scheme, interlocking, warnings, structure }, BTreeSet::new());
    for fact in facts {
        found.extend(structure.exceptions(fact).into_iter().flatten().map(|values| reader.flaw(fact, &values)));
    }
    Ok(found.into_iter().collect())
}
