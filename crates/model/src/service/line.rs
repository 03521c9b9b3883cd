//! A service's route, laid out straight, with every lap of a ring in turn.

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Service, Stock};

use super::{Error, path};
use crate::{Network, Onboard};

const MAX_STRETCHES: usize = 2_000_000;

/// A lane on the line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stretch {
    /// An index into [`Network::lanes`].
    pub lane: usize,
    /// Where it begins.
    pub start: Rational,
    /// Where it ends.
    pub end: Rational,
}

/// A station or terminus at which the trains arrive.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stop {
    /// An index into [`Line::stretches`]. The mark is at its end.
    pub stretch: usize,
    /// An index into the layout's segments.
    pub segment: usize,
    /// How long they stand.
    pub dwell: Rational,
}

/// A junction, or a run that ends in a terminus: track that takes one train at a time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lock {
    /// Where a follower waits for it.
    pub signal: Rational,
    /// Where the front of the train ahead is once its buffer has cleared it.
    pub release: Rational,
}

/// The track of a service. Positions are those of a train's front.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line<'a> {
    /// The track graph.
    pub network: &'a Network<'a>,
    /// The service.
    pub service: &'a Service,
    /// The type of its trains.
    pub stock: &'a Stock,
    /// From position 0. They take in the track under a train at the start, and a further lap of a ring.
    pub stretches: Vec<Stretch>,
    /// Where a train is put on the line.
    pub origin: Rational,
    /// Its speed there.
    pub first_speed: Rational,
    /// How long it stands there, if that is a station or terminus.
    pub first_dwell: Option<Rational>,
    /// The stops after that.
    pub stops: Vec<Stop>,
    /// Where it is taken off, unless that happens at its last stop.
    pub finish: Option<Rational>,
    /// The length of a lap, if the first train comes round behind the last.
    pub lap: Option<Rational>,
    /// In the order of their signals. Neither those nor their releases ever go back.
    pub locks: Vec<Lock>,
    /// Far beyond all of it: where a train is said to be once it is taken off.
    pub far: Rational,
    /// Whether a climb slows its trains. The first two models of a service assumed that none does.
    pub feels_climbs: bool,
}

fn is_stop(kind: Kind) -> bool {
    kind.is_station() || kind == Kind::Terminus
}

/// The lanes behind the first, nearest first, for at least a distance.
fn behind(network: &Network, first: usize, ring: Option<&[usize]>, distance: &Rational) -> Vec<usize> {
    let feeder = |&lane: &usize| network.feeders(network.lanes()[lane].from).next();
    let lanes: Box<dyn Iterator<Item = usize>> = match ring {
        Some(ring) => Box::new(ring.iter().rev().copied().cycle()),
        None => Box::new(std::iter::successors(feeder(&first), feeder)),
    };
    let mut covered = Rational::ZERO;
    let is_needed = |&lane: &usize| {
        let before = covered.clone();
        covered = &before + &network.lanes()[lane].length;
        before < *distance
    };
    lanes.take_while(is_needed).take(MAX_STRETCHES).collect()
}

impl<'a> Line<'a> {
    /// The line of the layout's service.
    pub fn new(network: &'a Network<'a>) -> Result<Self, Error> {
        let layout = network.layout();
        layout.require_moving_block("a timetabled service")?;
        let example = "add `service: {from: ID, to: ID, trains: 4, headway: 240 s, max_delay: 20 s, recovery: 10 s}`";
        let service = layout.service().ok_or_else(|| Error::new(None, "the layout has no `service`", example))?;
        let (stock, from) = (&layout.stock()[service.stock.unwrap_or_default()], &layout.segments()[service.from]);
        // The rooms are proved for the worst of all steps, and an own guard might ask for more in a better one.
        if let Some(line) = layout.control().guard.line.filter(|_| stock.steps.len() > 1) {
            let message = "delay bounds cannot yet heed an own `guard` together with speed steps";
            let remedy = format!("leave the guard out, or give {} one `accel` and one `brake`", stock.id);
            return Err(Error::new(Some(line), message, remedy));
        }
        let (way, back) = path::find(network, service)?;
        let ring = back.map(|back| [&way[..], &back].concat()).map(|lanes| lanes[..lanes.len() - 1].to_vec());

        let (control, assumed) = (layout.control(), Onboard::new(layout));
        let extent = &stock.length + &control.buffer + (&control.position_error + assumed.position_error) * 2;
        let overhang = if from.kind.is_station() { &extent - &from.length } else { extent };
        let mut lanes = behind(network, way[0], ring.as_deref(), &overhang);
        lanes.reverse();
        if ring.is_none() {
            path::avoids_start(network, &way, &overhang)?;
        }

        let (first, lap_lanes) = (lanes.len(), ring.as_ref().map_or(0, Vec::len));
        let last = first + (service.laps - 1) * lap_lanes + way.len() - 1;
        if last + lap_lanes >= MAX_STRETCHES {
            let message = format!("the service runs over more than the limit of {MAX_STRETCHES} segments");
            return Err(Error::new(None, message, "ask for fewer laps"));
        }
        lanes.extend(ring.as_ref().unwrap_or(&way).iter().cycle().take(last + 1 + lap_lanes - first));
        if let Some(&lane) = lanes.iter().find(|&&lane| !network.fouls_on(lane).is_empty()) {
            return Err(layout.unheeded_fouling("a timetabled service", network.lanes()[lane].segment));
        }
        let mut end = Rational::ZERO;
        let lay = |lane: usize| {
            let start = end.clone();
            end = &start + &network.lanes()[lane].length;
            Stretch { lane, start, end: end.clone() }
        };
        let stretches: Vec<Stretch> = lanes.into_iter().map(lay).collect();

        let origin = match from.kind {
            Kind::Terminus => &stretches[first].start + &stock.length,
            kind if kind.is_station() => stretches[first].end.clone(),
            _ => stretches[first].start.clone(),
        };
        let stop = |stretch: usize| {
            let (lane, source) = (stretches[stretch].lane, network.segment(stretches[stretch].lane));
            let segment = network.lanes()[lane].segment;
            is_stop(source.kind).then(|| Stop { stretch, segment, dwell: source.dwell.clone() })
        };
        let stops: Vec<Stop> = (first + usize::from(is_stop(from.kind))..=last).filter_map(stop).collect();
        if stops.first().is_some_and(|stop| stretches[stop.stretch].end <= origin) || origin >= stretches[last].end {
            let message = format!("{} does not fit between `{}` and its first stop", stock.id, from.id);
            return Err(Error::new(None, message, "begin the service further on"));
        }
        let end_kind = layout.segments()[service.to].kind;
        let overrun = if !end_kind.has_track() { &stock.length + &control.buffer } else { Rational::ZERO };
        let mut line = Self {
            network,
            service,
            stock,
            first_speed: (&from.entry_speed).min(&stock.max_speed).clone(),
            first_dwell: is_stop(from.kind).then(|| from.dwell.clone()),
            finish: (!is_stop(end_kind)).then(|| &stretches[last].end + overrun),
            lap: ring.map(|ring| ring.iter().fold(Rational::ZERO, |sum, &lane| sum + &network.lanes()[lane].length)),
            far: (end + &stock.length + &control.buffer) * 2 + 1_000_000_000,
            feels_climbs: true,
            locks: Vec::new(),
            origin,
            stretches,
            stops,
        };
        line.locks = line.find_locks();
        Ok(line)
    }

    fn find_locks(&self) -> Vec<Lock> {
        let (network, extent) = (self.network, &self.stock.length + &self.network.layout().control().buffer);
        let is_exclusive =
            |joint: usize| network.joints()[joint].heading.is_some_and(|heading| network.runs()[heading.run].exclusive);
        let mut locks = Vec::new();
        // Where a follower waits for the run that the line is on, while that ends in a terminus.
        let mut gate = is_exclusive(network.lanes()[self.stretches[0].lane].from).then(|| Rational::from(-1));
        for Stretch { lane, start, end } in &self.stretches {
            let lane = &network.lanes()[*lane];
            let Some(signal) = lane.signal.as_ref().map(|signal| start + signal) else { continue };
            let signals = gate.take().into_iter().chain([signal.clone()]);
            locks.extend(signals.map(|signal| Lock { signal, release: end + &extent }));
            gate = is_exclusive(lane.to).then_some(signal);
        }
        locks.extend(gate.map(|signal| Lock { signal, release: self.far.clone() }));
        locks
    }

    /// The nearest signal that may be at danger for a follower, with the leader's front at a position.
    pub fn danger(&self, front: &Rational) -> &Rational {
        let held = self.locks.partition_point(|lock| lock.release <= *front);
        self.locks.get(held).map_or(&self.far, |lock| &lock.signal)
    }

    /// The stretch that reaches up to a position; the first or last for one outside.
    pub fn stretch_at(&self, position: &Rational) -> usize {
        self.stretches.partition_point(|stretch| stretch.end < *position).min(self.stretches.len() - 1)
    }

    /// How old news of the train ahead can be: it reports once a cycle.
    pub fn news_age(&self) -> Rational {
        &self.network.layout().control().cycle + &self.service.news_delay
    }
}
