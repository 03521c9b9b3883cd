//! A network with its distances measured, and its trains sorted by which are alike and which can meet.

use trackproof_exact::Rational;
use trackproof_layout::{Battery, BatteryLine, BatteryReading, BatteryTrain, RechargePolicy, Refusal};

use crate::distance;

/// The trains of a class are told apart by the bits of a `u16`.
const MAX_CLASS: usize = 16;

/// From one station to the next.
#[derive(Clone)]
pub(crate) struct Leg {
    pub from: usize,
    pub to: usize,
    pub distance: Rational,
}

/// Battery trains on their lines.
#[derive(Clone)]
pub struct Network {
    pub(crate) battery: Battery,
    /// For each line, there and back.
    legs: Vec<Vec<Leg>>,
}

fn legs(file: &BatteryReading, line: &BatteryLine) -> Result<Vec<Leg>, Refusal> {
    let leg = |index: usize, [from, to]: [usize; 2]| {
        let [near, far] = [from, to].map(|station| &file.battery.stations[station]);
        let along = |from: &[usize], to: &[usize]| distance::between(&file.segments, from, to);
        let measured = || along(&near.segments, &far.segments).or_else(|| along(&far.segments, &near.segments));
        let distance = line.distances.get(index).cloned().or_else(measured).ok_or_else(|| {
            let message = format!("no track of the layout leads between {} and {}", near.id, far.id);
            Refusal::new(Some(line.line), message, "give the line `distances`, or each of its stations `segments`")
        })?;
        Ok(Leg { from, to, distance })
    };
    let pairs = || line.stations.windows(2).enumerate();
    let back = pairs().rev().map(|(index, pair)| leg(index, [pair[1], pair[0]]));
    pairs().map(|(index, pair)| leg(index, [pair[0], pair[1]])).chain(back).collect()
}

impl Network {
    /// The network of a file.
    pub fn new(file: &BatteryReading) -> Result<Self, Refusal> {
        let legs = file.battery.lines.iter().map(|line| legs(file, line)).collect::<Result<_, _>>()?;
        Ok(Self { battery: file.battery.clone(), legs })
    }

    /// The same with one policy for all trains.
    pub fn with_policy(mut self, policy: &RechargePolicy) -> Self {
        self.battery.trains.iter_mut().for_each(|train| train.policy = policy.clone());
        self
    }

    pub(crate) fn train(&self, train: usize) -> &BatteryTrain {
        &self.battery.trains[train]
    }

    pub(crate) fn legs(&self, train: usize) -> &[Leg] {
        &self.legs[self.train(train).runs_on]
    }

    pub(crate) fn first_leg(&self, train: usize) -> usize {
        let BatteryTrain { start, is_forward, .. } = *self.train(train);
        if is_forward { start } else { self.legs(train).len() - start }
    }

    /// The report's rounding: ⌊60·⌊D/V⌋/1000⌋ + 1 minutes, with D in metres and V in km/h.
    pub(crate) fn travel_minutes(&self, train: usize, leg: &Leg) -> Rational {
        ((&leg.distance / (&self.train(train).speed * Rational::new(18, 5))).floor() * 60 / 1000).floor() + 1
    }

    pub(crate) fn starting_in(&self, station: usize) -> usize {
        (0..self.battery.trains.len()).filter(|train| self.legs(*train)[self.first_leg(*train)].from == station).count()
    }

    pub(crate) fn calling_at(&self, station: usize) -> Vec<usize> {
        let calls = |train: &usize| self.battery.lines[self.train(*train).runs_on].stations.contains(&station);
        (0..self.battery.trains.len()).filter(calls).collect()
    }

    /// The station that is expected to fill: the file's, or else the first with the fewest tracks for its trains.
    pub fn watched(&self) -> usize {
        let room = |station: &usize| {
            let trains = self.calling_at(*station).len() as i64;
            (trains == 0, Rational::new(self.battery.stations[*station].tracks as i64, trains.max(1)))
        };
        self.battery.watch.or_else(|| (0..self.battery.stations.len()).min_by_key(room)).unwrap_or_default()
    }

    /// Sets of trains that differ only in how they start.
    pub(crate) fn classes(&self) -> Vec<Vec<usize>> {
        let traits = |train: usize| {
            let it = self.train(train);
            (it.runs_on, [&it.speed, &it.capacity, &it.discharge, &it.recharge], it.min_dwell, it.retry, &it.policy)
        };
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for train in 0..self.battery.trains.len() {
            match classes.iter_mut().find(|class| class.len() < MAX_CLASS && traits(class[0]) == traits(train)) {
                Some(class) => class.push(train),
                None => classes.push(vec![train]),
            }
        }
        classes
    }

    /// Trains affect one another only through stations with too few tracks for all, so each group runs by itself.
    pub(crate) fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = (0..self.battery.trains.len()).map(|train| vec![train]).collect();
        for (index, station) in self.battery.stations.iter().enumerate() {
            let rivals = self.calling_at(index);
            if rivals.len() > station.tracks {
                let (joined, others): (Vec<_>, _) =
                    groups.into_iter().partition(|it| it.iter().any(|it| rivals.contains(it)));
                groups = [others, vec![joined.concat()]].concat();
            }
        }
        groups
    }

    /// Each distance that was measured along the track, with the ids of the stations from and to.
    pub fn measured(&self) -> Vec<(&str, &str, &Rational)> {
        let lines = self.battery.lines.iter().zip(&self.legs).filter(|(line, _)| line.distances.is_empty());
        let id = |station: usize| self.battery.stations[station].id.as_str();
        lines.flat_map(|(_, legs)| legs).map(|leg| (id(leg.from), id(leg.to), &leg.distance)).collect()
    }

    /// Each value that the file marks as assumed, as in `recharge of Train1`.
    pub fn assumed(&self) -> Vec<String> {
        let Battery { stations, lines, trains, assumed, .. } = &self.battery;
        let owners =
            stations.iter().map(|it| (&it.id, &it.assumed)).chain(lines.iter().map(|it| (&it.id, &it.assumed)));
        let owners = owners.chain(trains.iter().map(|it| (&it.id, &it.assumed)));
        let owned = owners.flat_map(|(id, keys)| keys.iter().map(move |key| format!("{key} of {id}")));
        assumed.iter().map(|key| (*key).to_owned()).chain(owned).collect()
    }
}
