//! Where the given trains stand, how much room they take, and where they are done.

use std::collections::HashMap;

use trackproof_exact::Rational;
use trackproof_layout::{DispatchedTrain, End, Refusal, SectionEnd};
use trackproof_model::traffic::{Bar, GateKind};

use super::Unfit;
use super::geometry::Geometry;
use crate::situation::Bias;

/// The most ways on which a train's body may lie at the start.
const MAX_CHAINS: usize = 256;

/// Steps that follow one another, from the front back.
pub(super) type Chain = Vec<usize>;

pub(super) struct Start<'a> {
    pub given: &'a DispatchedTrain,
    pub length: Rational,
    /// The most that it takes behind the point that it draws up to.
    pub room: Rational,
    /// How much further any train may stand from its tail than from a gate.
    pub slack: Rational,
    /// How far its front is short of its gate.
    pub short: Rational,
    /// Every way by which it may have come there.
    pub chains: Vec<Chain>,
    /// By step: how far short of the end it is done.
    pub target: HashMap<usize, Rational>,
    pub is_done: bool,
}

/// The ways back from a front, for as far as `reach`. None runs a train of `length` through a buffer stop, or
/// through more gates than there are.
fn chains(
    geometry: &Geometry,
    first: &[usize],
    short: &Rational,
    [length, reach]: [&Rational; 2],
) -> Option<Vec<Chain>> {
    let (mut open, mut found) = (Vec::from_iter(first.iter().map(|&step| (vec![step], -short))), Vec::new());
    while let Some((chain, behind)) = open.pop() {
        let step = geometry.step(chain[chain.len() - 1]);
        let (behind, earlier) = (behind + &step.length, &geometry.into[step.from]);
        if step.reversal.is_some() {
            found.extend((behind >= *length).then_some(chain));
        } else if behind >= *reach || geometry.traffic.gates[step.from].kind == GateKind::Entry {
            found.push(chain);
        } else if earlier.is_empty() || found.len() + open.len() > MAX_CHAINS || chain.len() > geometry.into.len() {
            return None;
        } else {
            open.extend(earlier.iter().map(|&step| ([&chain[..], &[step]].concat(), behind.clone())));
        }
    }
    Some(found)
}

impl<'a> Start<'a> {
    pub(super) fn new(geometry: &Geometry, given: &'a DispatchedTrain, bias: Bias) -> Result<Self, Unfit> {
        let (layout, id) = (geometry.traffic.layout, &given.id);
        let (length, section) =
            (layout.stock()[given.stock].length.clone(), &layout.segments()[given.start.segment].id);
        let unknown = |cause: &str| Unfit::Unknown(format!("{id} starts on {section}, {cause}"));
        let (steps, shorts): (Vec<usize>, Vec<Rational>) = geometry.stands(given.start).into_iter().unzip();
        let onward = |step: usize| geometry.step(step).segments.iter().skip_while(|it| **it != given.start.segment);
        let (Some(&first), Some(mut short)) = (steps.first(), shorts.first().cloned()) else {
            return Err(unknown("where no route leads in its direction"));
        };
        let is_alike =
            |&step: &usize| geometry.step(step).to == geometry.step(first).to && onward(step).eq(onward(first));
        if !steps.iter().all(is_alike) {
            return Err(unknown("in the middle of several routes; start it on a section that ends at a signal"));
        }
        let target: HashMap<_, _> = given.target.iter().flat_map(|end| geometry.stands(*end)).collect();
        // A train that is longer than its terminus stands with its tail at the buffer stop.
        if steps.iter().all(|&step| geometry.step(step).reversal.is_some()) {
            short = short.min((&geometry.step(first).length - &length).max(Rational::ZERO));
        }
        let is_done = target.get(&first).is_some_and(|done| short <= *done && *done <= shorts[0]);
        let fits = || geometry.traffic.steps.iter().filter_map(|step| step.fits[given.stock].as_ref().ok());
        let buffer = if geometry.detected.is_some() { &Rational::ZERO } else { &layout.control().buffer };
        let (mut room, mut slack) = (&length + buffer, Rational::ZERO);
        if bias == Bias::Cautious {
            let can_run = |&step: &usize| {
                matches!(geometry.step(step).fits[given.stock], Ok(_) | Err(Bar::NoRoomToReverse { .. }))
            };
            let can_move = steps.iter().any(can_run) && fits().next().is_some();
            if !is_done && !can_move {
                return Err(unknown("where its controller may never let it move, or not up to the next signal"));
            }
            room = fits().map(|fit| fit.first.clone()).fold(room, Ord::max);
            let all = geometry.traffic.steps.iter().flat_map(|step| step.fits.iter().flatten());
            slack =
                all.filter(|_| geometry.detected.is_none()).map(|it| &it.follower - &it.first).fold(slack, Ord::max);
        }
        let chains = chains(geometry, &steps, &short, [&length, &(&room + &slack)])
            .ok_or_else(|| unknown("and the track under its tail cannot be told"))?;
        if chains.is_empty() {
            let message = format!("{id} is too long to stand on {section}, between the buffer stop and the signal");
            return Err(Unfit::Refused(Refusal::new(
                Some(given.line),
                message,
                "start it further from the buffer stop",
            )));
        }
        Ok(Self { given, length, room, slack, short, chains, target, is_done })
    }

    /// The track that its body covers, whichever way it came: sections, each with a range from its end `a`.
    fn body(&self, geometry: &Geometry) -> Vec<(usize, Rational, Rational)> {
        let on_chain = |chain: &Chain| {
            let (mut front, mut covered) = (self.short.clone(), Vec::new());
            for &step in chain {
                for stretch in &geometry.stretches[step] {
                    let SectionEnd { segment, end } = stretch.towards;
                    let near = stretch.ends.clone().max(front.clone()) - &stretch.far_end;
                    let far = stretch.begins.clone().min(&front + &self.length) - &stretch.far_end;
                    let whole = &geometry.traffic.layout.segments()[segment].length;
                    covered.push(if end == End::A {
                        (segment, near, far)
                    } else {
                        (segment, whole - far, whole - near)
                    });
                }
                front = front - &geometry.step(step).length;
            }
            covered
        };
        let all = Vec::from_iter(self.chains.iter().map(on_chain));
        all[0].iter().filter(|part| part.1 < part.2 && all.iter().all(|other| other.contains(part))).cloned().collect()
    }

    /// If `other` faces it on track that neither can leave: the gate beyond that train, and how far short of the
    /// gate its front is at the least.
    pub(super) fn meets(&self, geometry: &Geometry, other: &Self) -> Option<(usize, Rational)> {
        let facing = SectionEnd { end: other.given.start.end.other(), ..other.given.start };
        let (other_step, mut short) = (other.chains[0][0], self.short.clone());
        let own = geometry.stretches[other_step].iter().find(|stretch| stretch.towards == other.given.start)?;
        let from_far_end = &geometry.traffic.layout.segments()[facing.segment].length - (&other.short - &own.far_end);
        // Only the signals of fouling track leave a train no choice and take no run.
        let forced = |step: &usize| {
            let mut next = geometry.traffic.gates[geometry.step(*step).to].steps.clone();
            let is_plain = |step: &usize| {
                geometry.step(*step).reversal.is_none() && geometry.step(*step).wants.iter().all(|it| !it.bars_itself)
            };
            next.next().filter(|step| geometry.detected.is_none() && is_plain(step))
        };
        for step in std::iter::successors(Some(self.chains[0][0]), forced).take(geometry.stretches.len()) {
            let ahead = geometry.stretches[step].iter().filter(|it| it.towards == facing && it.ends < short);
            let front = ahead.map(|stretch| &stretch.far_end + &from_far_end).find(Rational::is_positive);
            if let Some(front) = front {
                return Some((geometry.step(step).to, front));
            }
            short = forced(&step).map(|next| geometry.step(next).length.clone())?;
        }
        None
    }
}

/// Refuses trains that would stand on one another.
pub(super) fn keep_apart(geometry: &Geometry, starts: &[Start]) -> Result<(), Unfit> {
    let bodies = Vec::from_iter(starts.iter().map(|start| start.body(geometry)));
    for (index, body) in bodies.iter().enumerate() {
        for (other, earlier) in bodies[..index].iter().enumerate() {
            let shared = body.iter().find(|one| earlier.iter().any(|it| it.0 == one.0 && it.1 < one.2 && one.1 < it.2));
            if let Some((segment, ..)) = shared {
                let (one, other) = (starts[index].given, starts[other].given);
                let section = &geometry.traffic.layout.segments()[*segment].id;
                let message = format!("{} and {} would stand on the same track of {section}", other.id, one.id);
                let remedy = "a train's front is at the far end of its `start`, and its length lies behind; move one";
                return Err(Unfit::Refused(Refusal::new(Some(one.line), message, remedy)));
            }
        }
    }
    Ok(())
}
