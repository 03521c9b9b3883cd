//! The few rows and types of train with which a search tries to show one flaw.

use std::collections::BTreeSet;

use trackproof_layout::{Post, Release, Stock};
use trackproof_model::Flaw;

use super::atlas::Atlas;
use super::trial::rows_of;

/// How much a search takes in.
pub(super) struct Breadth {
    /// Of the rows that lead to each signal.
    approaches: usize,
    /// How many signals back those go.
    depth: usize,
    /// Of the rows that lead on from each exit.
    onward: usize,
    types: usize,
    pub trains: usize,
    /// Of positions, for each cast and for all the casts of one fault.
    pub budget: [usize; 2],
}

/// Nearly every fault shows in the first, and in the plainest run.
pub(super) const BREADTHS: [Breadth; 3] = [
    Breadth { approaches: 1, depth: 2, onward: 0, types: 1, trains: 2, budget: [2_000, 12_000] },
    Breadth { approaches: 3, depth: 2, onward: 2, types: 3, trains: 2, budget: [8_000, 24_000] },
    Breadth { approaches: 8, depth: 3, onward: 4, types: usize::MAX, trains: 3, budget: [15_000, 30_000] },
];

#[derive(PartialEq)]
pub(super) struct Cast {
    /// These may be set at any time.
    pub leads: Vec<usize>,
    /// These are set only for a train. They include the leads.
    pub rows: Vec<usize>,
}

impl Breadth {
    /// The shortest clears sections soonest, the longest stays in them, and the weakest brake overruns furthest.
    pub(super) fn stock<'a>(&self, atlas: &Atlas<'a>) -> Vec<&'a Stock> {
        let all = || atlas.scheme.layout().stock().iter();
        let extremes =
            [all().min_by_key(|it| &it.length), all().max_by_key(|it| &it.length), all().min_by_key(|it| &it.brake)];
        let mut seen = BTreeSet::new();
        extremes.into_iter().flatten().chain(all()).filter(|stock| seen.insert(&stock.id)).take(self.types).collect()
    }

    fn feeders(&self, atlas: &Atlas, post: Post, leads: &[usize]) -> Vec<usize> {
        let rows = atlas.scheme.rows();
        // One that is itself at odds with a lead is the least likely to help.
        let hinders = |&row: &usize| leads.iter().filter(|&&lead| rows[lead].conflicts.contains(&row)).count();
        let best = |mut rows: Vec<usize>| {
            rows.sort_by_key(hinders);
            rows.into_iter().take(self.approaches)
        };
        best(atlas.approaches(post).collect()).chain(best(atlas.turns_towards(post).collect())).collect()
    }

    fn cast(&self, atlas: &Atlas, mut leads: Vec<usize>) -> Cast {
        let (table, pieces) = (atlas.scheme.rows(), atlas.scheme.pieces());
        // A lock that names a section off its way takes another train to release it.
        for lead in leads.clone().into_iter().map(|lead| &table[lead]).filter(|_| self.onward > 0) {
            let own = pieces.entered(lead.from, &lead.way(pieces).pieces);
            for release in lead.points.iter().map(|points| points.release).chain([lead.release]) {
                if let Some(Release::Section(section)) =
                    Some(release).filter(|it| !own.iter().any(|&own| *it == Release::Section(own)))
                {
                    leads.extend(atlas.rows_over.at(section).take(self.onward));
                }
            }
        }
        let mut seen = BTreeSet::new();
        leads.retain(|&lead| seen.insert(lead));
        let (mut rows, mut latest) = (leads.clone(), leads.clone());
        for _ in 0..self.depth {
            let feeders = latest.iter().flat_map(|&row| self.feeders(atlas, table[row].from, &leads));
            latest = feeders.filter(|&row| seen.insert(row)).collect();
            rows.extend(&latest);
        }
        let exits = leads.iter().map(|&lead| table[lead].to).filter(|exit| matches!(exit, Post::Signal(_)));
        rows.extend(exits.flat_map(|exit| atlas.rows_from.at(exit).take(self.onward)).filter(|&row| seen.insert(row)));
        Cast { leads, rows }
    }

    /// A train that goes astray needs another to meet, on any track to which the points may take it.
    fn victims(atlas: &Atlas, row: usize) -> Vec<usize> {
        let (own, mut seen) = (&atlas.scheme.rows()[row], BTreeSet::new());
        let ways = atlas.scheme.derived_from(own.from).into_iter().flat_map(|other| other.clear);
        let sections: Vec<usize> =
            ways.filter(|section| !own.clear.contains(section) && seen.insert(*section)).collect();
        let standing = sections.iter().flat_map(|&section| atlas.rows_ending_in.at(section));
        standing.chain(sections.iter().flat_map(|&section| atlas.rows_over.at(section))).collect()
    }

    /// The casts for some flaws, each once.
    pub(super) fn casts<'s>(&'s self, atlas: &'s Atlas, flaws: &'s [&Flaw]) -> impl Iterator<Item = Cast> + 's {
        let with = |row: usize, others: Vec<usize>| Vec::from_iter(others.into_iter().map(|other| vec![row, other]));
        let leads_of = move |flaw: &&Flaw| match **flaw {
            Flaw::Astray { row } | Flaw::Unlocked { row, .. } => {
                [vec![vec![row]], with(row, Self::victims(atlas, row))].concat()
            }
            Flaw::Unbarred { holder: None, taker, tail_in: Some(section), .. } => {
                with(taker, atlas.rows_ending_in.at(section).collect())
            }
            Flaw::PointsAtSignal { signal, .. } => {
                let section = atlas.scheme.pieces()[atlas.scheme.pieces().of_signal(signal)].section;
                let others = || atlas.rows_over.at(section).collect();
                atlas.rows_from.at(Post::Signal(signal)).flat_map(|row| with(row, others())).collect()
            }
            _ => vec![rows_of(flaw)],
        };
        let mut seen = BTreeSet::new();
        let fresh =
            flaws.iter().flat_map(leads_of).filter(move |leads| seen.insert(BTreeSet::from_iter(leads.clone())));
        fresh.map(|leads| self.cast(atlas, leads))
    }
}
