//! Every way that a lone train can run, given what it still holds. No verdict rests on this.

use std::collections::HashMap;
use std::ops::Range;

use trackproof_exact::Rational;
use trackproof_model::traffic::{Step, Traffic, Trail};

/// At one gate, a train's further states count as the one in which it holds nothing, unless it is stuck in them.
const STATES_BY_GATE: usize = 32;

/// What a train holds if it stands at a gate, and besides that if it has not stood.
type Held = [Trail; 2];

/// A gate, and what a train holds there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunState {
    /// The gate.
    pub gate: usize,
    /// Its part of [`Runs::moves`].
    pub moves: Range<usize>,
    /// Whether the gate has steps, and what the train holds is in the way of each.
    pub is_locked_out: bool,
}

/// The states of one type of train.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Runs {
    /// First, for each gate, the state in which the train holds nothing.
    pub states: Vec<RunState>,
    /// Each step that it can take, with the state after that.
    pub moves: Vec<(usize, usize)>,
}

struct Explorer<'t> {
    traffic: &'t Traffic<'t>,
    runs: Runs,
    held: Vec<Held>,
    numbers: HashMap<(usize, Held), usize>,
    /// For each gate.
    counts: Vec<usize>,
}

impl Explorer<'_> {
    fn after(&mut self, [standing, passing]: &Held, step: &Step, room: &Rational) -> usize {
        let before = Trail { holds: [&standing.holds[..], &passing.holds].concat() };
        let key = (step.to, [before.after(step, room), Trail::default().passing(step)]);
        if let Some(&known) = self.numbers.get(&key) {
            return known;
        }
        let (gate, held) = &key;
        let onward = &self.traffic.steps[self.traffic.gates[*gate].steps.clone()];
        let is_locked_out = !onward.is_empty() && onward.iter().all(|next| held[0].obstacle(next).is_some());
        if !is_locked_out && (onward.is_empty() || self.counts[*gate] == STATES_BY_GATE) {
            return *gate;
        }
        self.counts[*gate] += usize::from(!is_locked_out);
        self.runs.states.push(RunState { gate: *gate, moves: 0..0, is_locked_out });
        self.held.push(held.clone());
        self.numbers.insert(key, self.held.len() - 1);
        self.held.len() - 1
    }
}

impl Runs {
    /// From every gate. The work is linear in the steps.
    pub fn of(traffic: &Traffic, stock: usize) -> Self {
        let gates = traffic.gates.len();
        let states = (0..gates).map(|gate| RunState { gate, moves: 0..0, is_locked_out: false }).collect();
        let (runs, held) = (Self { states, moves: Vec::new() }, vec![Held::default(); gates]);
        let mut explorer = Explorer { traffic, runs, held, numbers: HashMap::new(), counts: vec![0; gates] };
        // The state after each step, for a train that has left behind all that it held before.
        let mut afresh = vec![0; traffic.steps.len()];
        let mut state = 0;
        while let Some(&RunState { gate, is_locked_out, .. }) = explorer.runs.states.get(state) {
            let (held, first) = (std::mem::take(&mut explorer.held[state]), explorer.runs.moves.len());
            let last_to_fall = held.iter().flat_map(|trail| &trail.holds).map(|hold| &hold.until).max();
            for index in traffic.gates[gate].steps.clone().filter(|_| !is_locked_out) {
                let step = &traffic.steps[index];
                let Some(fit) = step.fits[stock].as_ref().ok().filter(|_| held[0].obstacle(step).is_none()) else {
                    continue;
                };
                let carries = |until| step.reversal.is_some() || until + &fit.first > step.length;
                if state < gates {
                    afresh[index] = explorer.after(&held, step, &fit.first);
                }
                let next = match last_to_fall.is_some_and(carries) {
                    true => explorer.after(&held, step, &fit.first),
                    false => afresh[index],
                };
                explorer.runs.moves.push((index, next));
            }
            explorer.runs.states[state].moves = first..explorer.runs.moves.len();
            state += 1;
        }
        explorer.runs
    }

    /// Each move, as its state, its step and the state after it.
    pub fn all_moves(&self) -> impl Iterator<Item = [usize; 3]> {
        let moves = |state: &RunState| self.moves[state.moves.clone()].iter();
        self.states.iter().zip(0..).flat_map(move |(it, from)| moves(it).map(move |&(step, to)| [from, step, to]))
    }
}
