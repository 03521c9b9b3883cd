//! Where the sections of a layout lie along its steps.

use std::collections::HashMap;

use trackproof_exact::Rational;
use trackproof_layout::{End, SectionEnd};
use trackproof_model::traffic::{Doubt, GateKind, Hold, Place, Step, Traffic};
use trackproof_model::{Network, Pieces, Scheme};

use super::Unfit;

/// The part of a section that a step runs over. Distances are short of the step's end, and so fall as a train runs.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    /// The section, and the end that the step runs towards.
    pub towards: SectionEnd,
    /// Where that end is; below 0 if it is beyond the gate.
    pub far_end: Rational,
    pub begins: Rational,
    pub ends: Rational,
}

pub(super) struct Geometry<'a> {
    pub traffic: Traffic<'a>,
    /// By step, in the order that a train meets them.
    pub stretches: Vec<Vec<Stretch>>,
    /// By gate, the steps that end there.
    pub into: Vec<Vec<usize>>,
    /// Under signals, the resources below this are sections of train detection.
    pub detected: Option<usize>,
    over: HashMap<SectionEnd, Vec<(usize, usize)>>,
}

fn over_lanes(network: &Network, traffic: &Traffic, step: &Step) -> Vec<Stretch> {
    let mut far_end = match (&traffic.gates[step.to].place, step.track.last()) {
        (Place::Lane(_, at), Some(&last)) if at.is_positive() => at - &network.lanes()[last].length,
        _ => Rational::ZERO,
    };
    let stretches = step.track.iter().rev().map(|&lane| {
        let lane = &network.lanes()[lane];
        let end = if lane.movement.from == Some(0) { End::B } else { End::A };
        let near_end = &far_end + &lane.length;
        let (begins, ends) = (near_end.clone().min(step.length.clone()), far_end.clone().max(Rational::ZERO));
        let far_end = std::mem::replace(&mut far_end, near_end);
        Stretch { towards: SectionEnd { segment: lane.segment, end }, far_end, begins, ends }
    });
    stretches.collect()
}

fn over_pieces(pieces: &Pieces, traffic: &Traffic, step: &Step) -> Vec<Stretch> {
    let (mut stretches, mut ends) = (Vec::<Stretch>::new(), Rational::ZERO);
    for piece in step.track.iter().rev().map(|&piece| &pieces[piece]).filter(|piece| piece.length().is_positive()) {
        let towards = SectionEnd { segment: piece.segment, end: if piece.rising { End::B } else { End::A } };
        let length = &traffic.layout.segments()[piece.segment].length;
        let (begins, left) =
            (&ends + piece.length(), if piece.rising { length - &piece.high } else { piece.low.clone() });
        let far_end = &ends - left;
        match stretches.last_mut().filter(|last| last.towards == towards && last.far_end == far_end) {
            Some(last) => last.begins = begins.clone(),
            None => stretches.push(Stretch { towards, far_end, begins: begins.clone(), ends }),
        }
        ends = begins;
    }
    stretches
}

impl<'a> Geometry<'a> {
    pub(super) fn new(network: &'a Network<'a>, doubt: Doubt) -> Result<Self, Unfit> {
        let layout = network.layout();
        let scheme = layout.signalling().map(|_| Scheme::new(network)).transpose().map_err(Unfit::Refused)?;
        let traffic = match &scheme {
            Some(scheme) => Traffic::under_signals(scheme, doubt),
            None => Traffic::new(network, doubt).map_err(Unfit::Refused)?,
        };
        let (mut stretches, mut into) = (Vec::new(), vec![Vec::new(); traffic.gates.len()]);
        let mut over = HashMap::<_, Vec<_>>::new();
        for (index, step) in traffic.steps.iter().enumerate() {
            let mut own = match &scheme {
                Some(scheme) => over_pieces(scheme.pieces(), &traffic, step),
                None => over_lanes(network, &traffic, step),
            };
            own.retain(|stretch| layout.segments()[stretch.towards.segment].kind.is_section());
            own.reverse();
            own.iter().zip(0..).for_each(|(it, number)| over.entry(it.towards).or_default().push((index, number)));
            stretches.push(own);
            into[step.to].push(index);
        }
        Ok(Self { traffic, stretches, into, detected: scheme.map(|scheme| scheme.pieces().sections()), over })
    }

    pub(super) fn step(&self, step: usize) -> &Step {
        &self.traffic.steps[step]
    }

    /// Where a train stands in a section, on each step that leads there: at the last signal in the section's far
    /// half, or else at its far end. Before an exit it is always the far end.
    pub(super) fn stands(&self, towards: SectionEnd) -> Vec<(usize, Rational)> {
        let over = self.over.get(&towards).into_iter().flatten();
        let over = Vec::from_iter(over.map(|&(step, number)| (step, &self.stretches[step][number])));
        let half = &self.traffic.layout.segments()[towards.segment].length / 2;
        let is_exit = |(step, it): &(usize, &Stretch)| {
            it.far_end.is_zero() && self.traffic.gates[self.step(*step).to].kind == GateKind::Exit
        };
        let short = |stretch: &Stretch| &stretch.ends - &stretch.far_end;
        let at_gates = over.iter().map(|(_, stretch)| short(stretch)).filter(|it| it.is_positive() && *it <= half);
        let chosen = at_gates.min().filter(|_| !over.iter().any(is_exit)).unwrap_or_default();
        over.iter().filter(|(_, it)| short(it) == chosen).map(|(step, it)| (*step, it.ends.clone())).collect()
    }

    /// The section that a front is in, or has last left.
    pub(super) fn section_at(&self, step: usize, short: &Rational) -> usize {
        let passed = self.stretches[step].iter().rfind(|stretch| stretch.begins > *short);
        passed.map_or(self.traffic.gates[self.step(step).from].segment, |stretch| stretch.towards.segment)
    }

    /// The first section that a step enters.
    pub(super) fn section_after(&self, step: usize) -> usize {
        let (from, to) = (&self.traffic.gates[self.step(step).from], &self.traffic.gates[self.step(step).to]);
        let mut sections = self.stretches[step].iter().map(|stretch| stretch.towards.segment);
        sections.find(|segment| *segment != from.segment).unwrap_or(to.segment)
    }

    pub(super) fn is_detected(&self, hold: &Hold) -> bool {
        self.detected.is_some_and(|sections| hold.resource < sections)
    }
}
