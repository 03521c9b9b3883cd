//! Whether something happens in every run: it does unless the runs that avoid it hold a cycle.

use trackproof_states::StateSet;

use crate::Network;
use crate::instant::{Answers, Avoid, Slot, Walk};
use crate::stage::{Stages, Stop};

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    OnPath,
    Finished,
}

fn is_unavoidable(network: &Network, trains: &[usize], avoid: Avoid, memory: u64) -> Result<bool, Stop> {
    let (mut stages, mut states, mut answers) = (Stages::new(network), StateSet::new(trains.len()), Answers::default());
    let Some(mut walk) = Walk::start(&mut stages, trains, avoid)? else { return Ok(true) };
    let codes = |walk: &Walk| walk.slots.iter().map(|slot| slot.code).collect::<Vec<_>>();
    // Each entry is a state, and whether it is being left.
    let (mut stack, mut marks) = (vec![(states.insert(&codes(&walk)), false)], vec![Mark::New]);
    while let Some((state, is_leaving)) = stack.pop() {
        if is_leaving || marks[state as usize] != Mark::New {
            marks[state as usize] = Mark::Finished;
            continue;
        }
        marks[state as usize] = Mark::OnPath;
        stack.push((state, true));
        answers.begin(&stages, states.row(state).iter().map(|&code| Slot { code, trains: 0 }), 0, avoid);
        while answers.next(&mut stages, avoid, &mut walk)? {
            let next = states.insert(&codes(&walk));
            marks.resize(states.len(), Mark::New);
            match marks[next as usize] {
                Mark::OnPath => return Ok(false),
                Mark::New => stack.push((next, false)),
                Mark::Finished => {}
            }
            if states.bytes() + stages.bytes() + size_of_val(&stack[..]) as u64 > memory {
                return Err(Stop::TooLarge);
            }
        }
    }
    Ok(true)
}

/// The groups choose independently, so one of them must be unable to avoid it.
pub(crate) fn some_train_waits(network: &Network, memory: u64) -> Option<bool> {
    let each = network.groups().into_iter().map(|group| is_unavoidable(network, &group, Avoid::Waiting, memory).ok());
    let answers: Vec<_> = each.collect();
    if answers.contains(&Some(true)) { Some(true) } else { Some(false).filter(|_| !answers.contains(&None)) }
}

pub(crate) fn station_fills(network: &Network, station: usize, memory: u64) -> Option<bool> {
    let (tracks, callers) = (network.battery.stations[station].tracks, network.calling_at(station));
    if network.starting_in(station) >= tracks || callers.len() < tracks {
        return Some(network.starting_in(station) >= tracks);
    }
    let groups = network.groups().into_iter().filter(|group| group.iter().any(|train| callers.contains(train)));
    is_unavoidable(network, &groups.flatten().collect::<Vec<_>>(), Avoid::Filling(station), memory).ok()
}
