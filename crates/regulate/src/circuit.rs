//! The ring in a layout: its stations, and the legs between them.

use trackproof_exact::Rational;
use trackproof_layout::{Layout, Regulation};
use trackproof_model::Network;
use trackproof_model::service::time_lost;

use crate::Error;

/// From one station's stop mark to the next one's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Leg {
    /// The station that it leaves, as an index into the layout's segments.
    pub station: usize,
    /// That station's dwell.
    pub dwell: Rational,
    /// Its length.
    pub length: Rational,
    /// Its lanes, of which the last is the next platform.
    pub lanes: Vec<usize>,
    /// About how long the first type of train takes on level track, at its limits and from rest to rest.
    pub running_time: Rational,
}

/// A ring with at least one station.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Circuit {
    /// In order, from `regulation.from` or else the first station in the file.
    pub legs: Vec<Leg>,
}

/// For each lane, whether a train on it can run on for ever without reversing.
fn endless(network: &Network) -> Vec<bool> {
    let lanes = network.lanes();
    let mut ways_on: Vec<usize> = lanes.iter().map(|lane| network.onward(lane.to).count()).collect();
    let mut pending: Vec<usize> = (0..lanes.len()).filter(|&lane| ways_on[lane] == 0).collect();
    while let Some(lane) = pending.pop() {
        for feeder in network.feeders(lanes[lane].from) {
            ways_on[feeder] -= 1;
            pending.extend((ways_on[feeder] == 0).then_some(feeder));
        }
    }
    ways_on.into_iter().map(|ways| ways > 0).collect()
}

/// The lanes after a platform's, up to that lane again, if a train comes back to it.
fn lap(
    network: &Network,
    endless: &[bool],
    is_seen: &mut [bool],
    platform: usize,
) -> Result<Option<Vec<usize>>, Error> {
    let (mut lap, mut lane) = (Vec::new(), platform);
    loop {
        let onward: Vec<usize> = network.onward(network.lanes()[lane].to).filter(|&next| endless[next]).collect();
        let &[next] = &onward[..] else {
            let Some(fork) = onward.first().map(|&next| network.segment(next)) else { return Ok(None) };
            let message = format!("trains can go round in more than one way from `{}`", fork.id);
            return Err(Error::new(
                Some(fork.line),
                message,
                "regulation needs one ring, which branches only lead off or into",
            ));
        };
        lap.push(next);
        if next == platform {
            return Ok(Some(lap));
        }
        if std::mem::replace(&mut is_seen[next], true) {
            // This platform lies on the way into a ring, whose own are yet to be tried.
            lap.iter().skip_while(|&&earlier| earlier != next).for_each(|&lane| is_seen[lane] = false);
            return Ok(None);
        }
        lane = next;
    }
}

fn leg(network: &Network, from: usize, lanes: &[usize]) -> Leg {
    let stock = &network.layout().stock()[0];
    let speed = |lane: usize| network.limit(lane).map_or(&stock.max_speed, |limit| limit.min(&stock.max_speed));
    let sum = |of: &dyn Fn(usize) -> Rational| lanes.iter().fold(Rational::ZERO, |sum, &lane| sum + of(lane));
    let (length, cruising) = (
        sum(&|lane| network.lanes()[lane].length.clone()),
        sum(&|lane| (&network.lanes()[lane].length / speed(lane)).round_up(6)),
    );
    let mean_speed = &length / &cruising;
    let ramps = time_lost(stock, &mean_speed, |step| step.accel.clone())
        + time_lost(stock, &mean_speed, |step| step.brake.clone());
    let running_time = (cruising + ramps).round_up(1);
    let (station, dwell) = (network.lanes()[from].segment, network.segment(from).dwell.clone());
    Leg { station, dwell, length, lanes: lanes.to_vec(), running_time }
}

impl Circuit {
    /// Finds the layout's ring. Sidings and branches that do not lead back are left out.
    pub fn of(layout: &Layout) -> Result<Self, Error> {
        layout.require_moving_block("regulation")?;
        let (network, regulation) = (Network::new(layout), layout.regulation());
        let (endless, mut is_seen) = (endless(&network), vec![false; network.lanes().len()]);
        let is_platform = |&lane: &usize| network.segment(lane).kind.is_station();
        let is_wanted = |&lane: &usize| regulation.from.is_none_or(|from| network.lanes()[lane].segment == from);
        for platform in (0..network.lanes().len()).filter(is_platform).filter(is_wanted) {
            if let Some(lap) = lap(&network, &endless, &mut is_seen, platform)? {
                if let Some(&lane) = lap.iter().find(|&&lane| !network.fouls_on(lane).is_empty()) {
                    return Err(layout.unheeded_fouling("regulation", network.lanes()[lane].segment));
                }
                let mut from = platform;
                let legs = lap.split_inclusive(is_platform);
                let legs = legs.map(|lanes| leg(&network, std::mem::replace(&mut from, lanes[lanes.len() - 1]), lanes));
                return Ok(Self { legs: legs.collect() });
            }
        }
        let message = if regulation.from.is_some() {
            "`from` is no station on a ring"
        } else {
            "the layout has no ring with a station"
        };
        Err(Error::new(regulation.line, message, "regulation is about trains that go round a ring of stations"))
    }

    /// The shortest and the longest dwell: as the file says, or else a third less and more than the stations' mean.
    pub fn dwell_range(&self, regulation: &Regulation) -> [Rational; 2] {
        let mean = self.legs.iter().fold(Rational::ZERO, |sum, leg| sum + &leg.dwell) / self.legs.len() as i64;
        regulation.dwell.clone().unwrap_or_else(|| [2, 4].map(|thirds| &mean * thirds / 3))
    }

    /// Its length.
    pub fn length(&self) -> Rational {
        self.legs.iter().fold(Rational::ZERO, |sum, leg| sum + &leg.length)
    }
}
