//! Says why a source's signalling is not in its layout, and what is thereby lost.

use super::Builder;
use super::profile::centimetres;
use super::zones::{owner, reaches, side};
use crate::Settings;
use crate::equipment::{Item, Role, Signalling};
use crate::railway::{Arm, Railway};

/// A verdict repeats each, so the rest are only counted.
const MOST_NAMED: usize = 3;

/// Why a source cannot be judged under its own signalling, in words that can stand in a verdict's scope.
/// They are empty if it has none at all.
pub(super) fn obstacle(railway: &Railway, settings: &Settings) -> Option<String> {
    let (source, items) = (&railway.signalling, || railway.tracks.iter().flat_map(|it| &it.fixtures).map(|it| it.item));
    let has_signal = items().any(|item| matches!(item, Item::Signal(it) if source.signals[it].role == Role::Main));
    let has_detector = items().any(|item| matches!(item, Item::Detector(_)));
    let why = match (has_signal, has_detector) {
        (false, false) if source.routes.is_empty() => return Some(String::new()),
        _ if settings.ignores_signalling => "by --signalling ignore",
        (true, true) => return None,
        (true, false) => "as the source has no train detection",
        (false, true) => "as the source has no main signals",
        (false, false) => "as the source has neither main signals nor train detection",
    };
    Some(format!("the signalling ({why})"))
}

impl Builder<'_> {
    /// Each main signal at which a train would wait foul of a junction, which the lock of moving block would hide.
    fn signals_that_foul(&self, source: &Signalling) -> Vec<String> {
        let mut found = Vec::new();
        for ((link, reach), track) in self.graph.links.iter().zip(reaches(&self.graph, self.settings)).zip(0..) {
            for fixture in &link.track.fixtures {
                let (Item::Signal(signal), ahead) = (fixture.item, Arm { track, is_start: !fixture.is_forward }) else {
                    continue;
                };
                let distance =
                    centimetres(if fixture.is_forward { link.track.length - fixture.at } else { fixture.at });
                let is_foul = source.signals[signal].role == Role::Main && distance < reach[side(ahead)];
                let Some((node, _)) = owner(&self.graph, ahead).filter(|_| is_foul) else { continue };
                let (signal, node) = (&source.signals[signal].label.source, &self.graph.nodes[node].source);
                found
                    .push(format!("{signal} (within the fouling distance, {} m from {node})", distance as f64 / 100.0));
            }
        }
        found
    }

    /// Notes all of the signalling as left out, and gives the first items of the layout's `left_out`.
    pub(super) fn leave_out(&mut self, source: &Signalling, why: String) -> Vec<String> {
        let kinds = [
            ("signals", Vec::from_iter(source.signals.iter().map(|signal| signal.label.place()))),
            ("detectors", source.detectors.iter().map(|detector| detector.place()).collect()),
            ("routes", source.routes.iter().map(|route| route.label.place()).collect()),
        ];
        for (kind, places) in kinds.into_iter().filter(|(_, places)| !places.is_empty()) {
            self.notes.remark(&format!("these {kind} are left out, as the layout is for moving block"), places);
        }
        let foul = self.signals_that_foul(source);
        let message = "a train that waits at one of these signals fouls a junction, which moving block does not show";
        foul.iter().for_each(|signal| self.notes.fault(message, crate::Place::new(None, signal)));
        let more = foul.len().checked_sub(MOST_NAMED + 1).map(|more| format!("{} more signals that foul", more + 1));
        [why].into_iter().filter(|why| !why.is_empty()).chain(foul.into_iter().take(MOST_NAMED)).chain(more).collect()
    }
}
