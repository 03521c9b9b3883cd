//! What a strategy achieves, over every state that it reaches, when crossing times are exponential.

use std::ops::Range;

use trackproof_exact::Rational;

use crate::exact::both;
use crate::exact::chain::solve;
use crate::exact::graph::{CRASH, GOAL, Graph, Keep, START};
use crate::exact::number::{Budget, MOST_EXACT_STATES, Number, Rates};
use crate::exact::optimum::equation;
use crate::rules::obvious;
use crate::{Policy, Station, TooLarge};

/// A probability or an expected time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// To about twelve digits.
    pub value: f64,
    /// Unless the fractions grew too long.
    pub exact: Option<Rational>,
}

/// What a strategy achieves. It has times only if it wins.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// Whether any speeds lead to a crash.
    pub can_crash: bool,
    /// Whether some run can pass through a state twice.
    pub has_loops: bool,
    /// A state for which it has no choice that is possible, though a train moves. The figures have the run end there.
    pub gap: Option<String>,
    /// Of a crash.
    pub crash_probability: Figure,
    /// That all trains arrive.
    pub arrival_probability: Figure,
    /// Until the last train is done.
    pub expected_time_s: Option<Figure>,
    /// The weighted mean of the arrival times, if the trains have weights.
    pub weighted_time_s: Option<Figure>,
    /// For each train.
    pub arrival_times_s: Vec<f64>,
}

#[derive(Clone, Copy)]
enum Measure<'a> {
    Reaching(u32),
    /// With each train's share, or until the last is done.
    Time(Option<&'a [Rational]>),
}

fn measure<N: Number>(station: &Station, graph: &Graph, measure: Measure) -> Result<N, TooLarge> {
    let (mut values, free) = (vec![N::zero(); graph.len()], vec![Rational::ZERO; station.trains.len()]);
    let rates = match measure {
        Measure::Time(shares) => Rates::new(station, shares),
        Measure::Reaching(state) => {
            values[state as usize] = N::of(&Rational::ONE);
            Rates::new(station, Some(&free))
        }
    };
    let equation = |state, out: &mut _| equation(graph, &rates, state, graph.steps(state), out);
    solve(&graph.components, equation, &mut values, &mut Budget::of::<N>())?;
    Ok(values.swap_remove(START as usize))
}

fn figure(station: &Station, graph: &Graph, what: Measure) -> Result<Figure, TooLarge> {
    let rough = measure(station, graph, what)?;
    let exact: Option<Rational> =
        (graph.len() <= MOST_EXACT_STATES).then(|| measure(station, graph, what).ok()).flatten();
    Ok(Figure { value: exact.as_ref().map_or(rough, Rational::to_f64), exact })
}

fn always_arrives(graph: &Graph) -> bool {
    let mut arrives = vec![false; graph.len()];
    arrives[GOAL as usize] = true;
    graph.settle(|state| {
        let leads_on = graph.successors(state).iter().any(|next| arrives[*next as usize]);
        leads_on && !std::mem::replace(&mut arrives[state as usize], true)
    });
    !arrives[START as usize..].contains(&false)
}

/// Evaluates any strategy but a plan, within `memory` bytes.
pub fn evaluate(station: &Station, policy: &Policy, memory: u64) -> Result<Evaluation, TooLarge> {
    let graph = &policy.explore(station, Keep::Lasting, memory)?;
    let states = || START..graph.len() as u32;
    let gap = states().filter(|state| graph.successors(*state).is_empty()).map(|state| graph.row(state));
    let gap = gap.filter(|state| obvious(station, state).is_some() || station.passing(state).is_some()).map(|state| {
        let told = station.trains.iter().zip(state).map(|(train, at)| format!("{} {}", train.id, station.told(*at)));
        told.collect::<Vec<_>>().join(", ")
    });
    let can_crash = states().any(|state| graph.successors(state).contains(&CRASH));
    let wins = !can_crash && always_arrives(graph);
    let certain = |value: i64| Figure { value: value as f64, exact: Some(value.into()) };
    let time = |shares: Option<&[Rational]>| wins.then(|| figure(station, graph, Measure::Time(shares))).transpose();
    let arrival = |train: usize| {
        let shares: Vec<Rational> = (0..station.trains.len()).map(|other| i64::from(other == train).into()).collect();
        measure(station, graph, Measure::Time(Some(&shares)))
    };
    let arrivals = |trains: Range<usize>| trains.filter(|_| wins).map(arrival).collect::<Result<Vec<f64>, _>>();
    let half = station.trains.len().div_ceil(2);
    let (early, (late, expected)) = both(|| arrivals(0..half), || (arrivals(half..station.trains.len()), time(None)));
    Ok(Evaluation {
        can_crash,
        has_loops: graph.components.has_loops() || states().any(|state| graph.successors(state).contains(&state)),
        gap: gap.into_iter().next(),
        crash_probability: if can_crash { figure(station, graph, Measure::Reaching(CRASH))? } else { certain(0) },
        arrival_probability: if wins { certain(1) } else { figure(station, graph, Measure::Reaching(GOAL))? },
        expected_time_s: expected?,
        weighted_time_s: station.shares().map_or(Ok(None), |shares| time(Some(&shares)))?,
        arrival_times_s: [early?, late?].concat(),
    })
}
