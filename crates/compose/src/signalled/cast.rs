//! The few rows and types of train with which a search tries to show one flaw.

use std::collections::BTreeSet;

use trackproof_layout::{Post, Release, Stock};
use trackproof_model::{Flaw, Row};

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
    has_releaser: bool,
    types: usize,
    pub trains: usize,
    /// Whether a train may be put on by a route on which another stands. That is lawful, but a poor story.
    pub may_leap: bool,
    /// Of positions, for each cast and for all the casts of one fault.
    pub budget: [usize; 2],
}

/// Nearly every fault shows in the first, and in the plainest run.
pub(super) const BREADTHS: [Breadth; 4] = [
    NARROW,
    Breadth { approaches: 3, onward: 2, types: 3, budget: [8_000, 24_000], ..NARROW },
    Breadth { depth: 1, has_releaser: true, trains: 3, budget: [25_000, 50_000], ..NARROW },
    Breadth {
        approaches: 8,
        depth: 3,
        onward: 4,
        types: usize::MAX,
        trains: 3,
        may_leap: true,
        budget: [15_000, 30_000],
        ..NARROW
    },
];

const NARROW: Breadth = Breadth {
    approaches: 1,
    depth: 2,
    onward: 0,
    has_releaser: false,
    may_leap: false,
    types: 1,
    trains: 2,
    budget: [2_000, 12_000],
};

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

    /// A lock that names a section off its row's way takes a third train to release it. These rows may bring one.
    fn releasers(atlas: &Atlas, leads: &[usize]) -> Vec<usize> {
        let pieces = atlas.scheme.pieces();
        let off_the_way = |lead: &Row| {
            let own = pieces.entered(lead.from, &lead.way(pieces).pieces);
            let releases = lead.points.iter().map(|points| points.release).chain([lead.release]);
            let berth = atlas.piece_before(lead.to).map(|piece| pieces[piece].section);
            let named =
                releases.filter_map(|it| if let Release::Section(section) = it { Some(section) } else { berth });
            Vec::from_iter(named.filter(|section| !own.contains(section)))
        };
        let sections = leads.iter().flat_map(|&lead| off_the_way(&atlas.scheme.rows()[lead]));
        let mut rows: Vec<usize> = sections.flat_map(|section| atlas.rows_over.at(section)).collect();
        // A train that leaves the layout is in nobody's way afterwards.
        rows.sort_by_key(|&row| matches!(atlas.scheme.rows()[row].to, Post::Signal(_)));
        rows
    }

    fn cast(&self, atlas: &Atlas, leads: Vec<usize>, releaser: Option<usize>) -> Cast {
        let (table, mut seen) = (atlas.scheme.rows(), BTreeSet::new());
        let mut rows: Vec<usize> = leads.iter().copied().chain(releaser).filter(|&row| seen.insert(row)).collect();
        let mut latest = rows.clone();
        for _ in 0..self.depth {
            let feeders = latest.iter().flat_map(|&row| self.feeders(atlas, table[row].from, &leads));
            latest = feeders.filter(|&row| seen.insert(row)).collect();
            rows.extend(&latest);
        }
        let onward = leads.iter().map(|&lead| (lead, self.onward)).chain(releaser.map(|row| (row, 1)));
        let onward = onward.filter(|&(row, _)| matches!(table[row].to, Post::Signal(_)));
        let onward = onward.flat_map(|(row, most)| atlas.rows_from.at(table[row].to).take(most));
        rows.extend(onward.filter(|&row| seen.insert(row)));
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
        fresh.flat_map(move |leads| {
            let releasers = match self.has_releaser {
                true => Self::releasers(atlas, &leads).into_iter().map(Some).collect(),
                false => vec![None],
            };
            releasers.into_iter().map(move |releaser| self.cast(atlas, leads.clone(), releaser))
        })
    }
}
