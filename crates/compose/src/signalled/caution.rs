//! The cautious assumptions that decide a run under signals.

use trackproof_check::{Action, Interlocking, Property, Violation};
use trackproof_exact::Rational;

use crate::caution::{RunOut, Slope, of_holding};

/// The train whose speed makes the run go wrong, the place where it is too fast, and the speed that it may have there.
fn too_fast(end: &Interlocking, violation: &Violation) -> Option<(usize, Rational, Rational)> {
    let (pieces, bodies, train) = (end.traffic().scheme().pieces(), end.traffic().bodies(), violation.train);
    match violation.property {
        Property::Speed => {
            Some((train, bodies[train].front().clone(), end.trains()[train].speed() - &violation.amount))
        }
        Property::Stop => {
            let signal =
                bodies[train].overran().filter(|&it| pieces[pieces.of_signal(it)].segment == violation.segment);
            let release = signal.map(|signal| pieces.release_speed(signal).clone()).unwrap_or_default();
            Some((train, bodies[train].front() - &violation.amount, release))
        }
        _ => {
            let train = [train].into_iter().chain(violation.other).find(|&it| bodies[it].overran().is_some())?;
            Some((train, bodies[train].front().clone(), Rational::ZERO))
        }
    }
}

fn run_out<'a>(end: &Interlocking<'a>, actions: &[Action], violation: &Violation) -> Option<RunOut<'a>> {
    let (scheme, (train, place, allowed)) = (end.traffic().scheme(), too_fast(end, violation)?);
    let (pieces, segments) = (scheme.pieces(), scheme.layout().segments());
    let last_go = actions.iter().rposition(|it| matches!(it, Action::Go { train: own, .. } if *own == train));
    let mut comings =
        (0..actions.len()).filter(|&it| matches!(actions[it], Action::Arrive { .. } | Action::PutOn { .. }));
    let last_permit = last_go.or_else(|| comings.nth(train)).filter(|_| pieces.iter().any(|it| !it.pull.is_zero()))?;
    let state = Interlocking::run(scheme, &actions[..=last_permit]).ok()?;
    let (it, body) = (&state.trains()[train], &state.traffic().bodies()[train]);
    let ahead = state.traffic().ahead(train).skip(1).take(pieces.len()).take_while(|step| step.start < place);
    let track = body.detected().iter().cloned().chain(ahead).map(|step| {
        let piece = &pieces[step.piece];
        Slope::new(&segments[piece.segment], [step.start, step.end].map(|end| end - body.front()), &piece.pull)
    });
    let (speed, permit, track) = (it.speed().clone(), it.permit().clone(), track.collect());
    Some(RunOut { stock: it.stock(), speed, permit, track, distance: place - body.front(), allowed })
}

pub(super) fn cautions(end: &Interlocking, actions: &[Action], violation: &Violation) -> Vec<String> {
    if violation.property == Property::Holding {
        let segment = &end.traffic().scheme().layout().segments()[violation.segment];
        return of_holding(end.trains()[violation.train].stock(), segment);
    }
    run_out(end, actions, violation).map(|run| run.cautions()).unwrap_or_default()
}
