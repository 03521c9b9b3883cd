//! A strategy as a table for people: for each train and each end of a section, what to do and when.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::exact::graph::{Keep, START};
use crate::lane::Lane;
use crate::plan::{Move, Plan};
use crate::policy::Inner;
use crate::position::{Choice, Position, release, standing};
use crate::ways::Ways;
use crate::{Policy, Station, TooLarge};

/// One case. Whenever a train reaches an end, exactly one row applies to each train that is at an end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The train's id.
    pub train: String,
    /// The end of a section.
    pub at: String,
    /// Conditions that must all hold.
    pub when: Vec<String>,
    /// The sections that it is let into; none if it is held.
    pub enters: Vec<String>,
    /// How the points must lie for that.
    pub points: Vec<String>,
}

/// A state just after an arrival, and where one train is then sent.
type Case<'a> = (&'a [Position], Option<Lane>);

fn row(station: &Station, train: usize, at: Lane, when: Vec<String>, through: &[Lane]) -> Row {
    let steps = [at].into_iter().chain(through.iter().copied()).zip(through);
    let points =
        |(from, to): (Lane, &Lane)| Ways::from(station.layout.segments(), station.end(from)).points(station.end(*to));
    let enters = through.iter().map(|lane| station.section_id(*lane).to_owned()).collect();
    Row {
        train: station.trains[train].id.clone(),
        at: station.name(at),
        when,
        enters,
        points: steps.flat_map(points).collect(),
    }
}

fn by_position<'a>(cases: &[Case<'a>], other: usize) -> BTreeMap<Position, Vec<Case<'a>>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    cases.iter().for_each(|case| groups.entry(case.0[other]).or_default().push(*case));
    groups
}

/// How many cases differ from the most frequent.
fn exceptions(cases: &[Case]) -> usize {
    let mut counts: HashMap<_, usize> = HashMap::new();
    cases.iter().for_each(|case| *counts.entry(case.1).or_default() += 1);
    cases.len() - counts.into_values().max().unwrap_or(0)
}

/// The leaves of a decision tree, which asks first about the train that tells most.
fn leaves(station: &Station, cases: &[Case]) -> Vec<(Vec<String>, Option<Lane>)> {
    let splits = (0..station.trains.len()).map(|other| (other, by_position(cases, other)));
    let splits = splits.filter(|(_, groups)| groups.len() > 1 && exceptions(cases) > 0);
    let Some((other, groups)) =
        splits.min_by_key(|(_, groups)| groups.values().map(|it| exceptions(it)).sum::<usize>())
    else {
        return vec![(Vec::new(), cases[0].1)];
    };
    let mut alike: BTreeMap<_, Vec<String>> = BTreeMap::new();
    for (position, cases) in groups {
        leaves(station, &cases)
            .into_iter()
            .for_each(|leaf| alike.entry(leaf).or_default().push(station.told(position)));
    }
    let condition = |positions: Vec<String>| format!("{} {}", station.trains[other].id, positions.join(" or "));
    alike.into_iter().map(|((rest, to), positions)| ([vec![condition(positions)], rest].concat(), to)).collect()
}

fn of_plan(station: &Station, Plan(moves): &Plan) -> Vec<Row> {
    let again = |count: usize| if count > 1 { format!(" {count} times") } else { String::new() };
    let mut places: Vec<Option<Lane>> = vec![None; station.trains.len()];
    let (mut last_in, mut passes, mut calls) = (HashMap::new(), HashMap::<_, usize>::new(), HashMap::<_, usize>::new());
    let mut rows = Vec::new();
    for &Move { train, ref through } in moves {
        let (at, onward) = places[train].map_or((through[0], &through[1..]), |at| (at, &through[..]));
        let call = calls.entry((train, at)).or_default();
        *call += usize::from(!onward.is_empty());
        let mut when = Vec::from_iter((*call > 1).then(|| format!("it has reached this end{}", again(*call))));
        for lane in through {
            let is_new = places[train].replace(*lane).is_none_or(|before| before.section() != lane.section());
            *passes.entry((train, lane.section())).or_default() += usize::from(is_new);
            if let Some(other) = last_in.insert(lane.section(), train).filter(|other| *other != train) {
                let (id, count) = (&station.trains[other].id, passes[&(other, lane.section())]);
                when.push(format!("{id} has left {}{}", station.section_id(*lane), again(count)));
            }
        }
        rows.extend((!onward.is_empty()).then(|| row(station, train, at, when, onward)));
    }
    rows
}

/// The table of a strategy. Where that allows several choices, the table has the first that releases a train.
pub fn table(station: &Station, policy: &Policy, memory: u64) -> Result<Vec<Row>, TooLarge> {
    if let Inner::Plan(plan) = &policy.0 {
        return Ok(of_plan(station, plan));
    }
    let graph = policy.explore(station, Keep::All, memory)?;
    let waits = (START..graph.len() as u32).flat_map(|state| graph.steps(state)).filter(|step| step.is_wait);
    let instants: BTreeSet<u32> = waits.flat_map(|step| step.next).copied().collect();
    let (mut cases, mut choices) = (BTreeMap::<_, Vec<Case>>::new(), Vec::new());
    for state in instants.into_iter().map(|number| graph.row(number)) {
        let (mut later, mut sent) = (state.to_vec(), vec![None; state.len()]);
        loop {
            choices.clear();
            policy.choices(station, &later, &mut choices);
            let Some(&Choice::Release(train, lane)) = choices.iter().find(|it| **it != Choice::Wait) else { break };
            sent[train] = Some(lane);
            release(&mut later, train, lane);
        }
        standing(state).for_each(|(train, lane)| cases.entry((train, lane)).or_default().push((state, sent[train])));
    }
    let rows = cases.iter().flat_map(|(&(train, at), cases)| {
        leaves(station, cases).into_iter().map(move |(when, to)| row(station, train, at, when, to.as_slice()))
    });
    Ok(rows.collect())
}
