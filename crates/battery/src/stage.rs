//! The life of one train, as stages that each end in a request to enter a station. All arithmetic is here.

use rustc_hash::FxHashMap;
use trackproof_exact::Rational;
use trackproof_layout::{Known, Refusal};

use crate::{Network, Property};

/// A stage's number and the minutes that are left of it share 32 bits.
pub(crate) const MINUTE_BITS: u32 = 12;
pub(crate) const MAX_MINUTES: u32 = (1 << MINUTE_BITS) - 1;
const MAX_STAGES: usize = 1 << (32 - MINUTE_BITS);
const BYTES_A_STAGE: u64 = 400;

/// Why a search cannot go on.
pub(crate) enum Stop {
    Refused(Refusal),
    TooLarge,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub class: usize,
    pub leg: usize,
    /// 0 for a wait outside the next station.
    pub dwell: u32,
    /// After the dwell.
    pub charge: Rational,
    /// How late the train is at the end, up to one minute more than the slack.
    pub late: u32,
    /// The charge at the start, for a train's first stage.
    pub first: Option<Rational>,
}

/// A dwell and the journey after it, or a wait until the next request.
pub(crate) struct Stage {
    pub key: Key,
    pub minutes: u32,
    pub from: usize,
    pub to: usize,
    /// A flat train goes on as if towed, with a charge of 0.
    pub last_charge: Rational,
    /// What it breaks, and after how many minutes.
    pub faults: Vec<(Property, u32)>,
}

/// What the search reads of a stage at every instant, kept small for the cache.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// The station in which it begins; none for a wait.
    pub from: Option<u16>,
    pub to: u16,
    pub minutes: u16,
    /// The minutes that are left when the dwell ends.
    pub outside: u16,
    /// If the request is refused, and if it is granted.
    next: [Option<u32>; 2],
}

/// The stages that have been met.
pub(crate) struct Stages<'a> {
    pub network: &'a Network,
    pub classes: Vec<Vec<usize>>,
    all: Vec<Stage>,
    shapes: Vec<Shape>,
    numbers: FxHashMap<Key, u32>,
}

fn ceiling(value: &Rational) -> Rational {
    value.round_up(0)
}

impl<'a> Stages<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        Self { network, classes: network.classes(), all: Vec::new(), shapes: Vec::new(), numbers: FxHashMap::default() }
    }

    pub(crate) fn get(&self, number: u32) -> &Stage {
        &self.all[number as usize]
    }

    pub(crate) fn shape(&self, number: u32) -> &Shape {
        &self.shapes[number as usize]
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.all.len() as u64 * BYTES_A_STAGE
    }

    /// The trains of a stage's class whose bits are set.
    pub(crate) fn trains(&self, stage: u32, bits: u16) -> impl Iterator<Item = usize> {
        let class = self.classes[self.get(stage).key.class].iter().enumerate();
        class.filter(move |(bit, _)| bits >> bit & 1 == 1).map(|(_, train)| *train)
    }

    fn refusal(&self, train: usize, cause: &str, remedy: &str) -> Stop {
        let train = self.network.train(train);
        Stop::Refused(Refusal::new(Some(train.line), format!("{} {cause}", train.id), remedy))
    }

    fn whole(&self, train: usize, minutes: &Rational) -> Result<u32, Stop> {
        let cause = || format!("would take more than the limit of {MAX_MINUTES} minutes for a dwell and the next leg");
        let whole = minutes.to_i64().and_then(|whole| u32::try_from(whole).ok()).filter(|whole| *whole <= MAX_MINUTES);
        whole.ok_or_else(|| self.refusal(train, &cause(), "check its speed, its rates and its policy"))
    }

    fn recharged(&self, train: usize, charge: &Rational, dwell: u32) -> Rational {
        let train = self.network.train(train);
        (charge + &train.recharge * (60 * i64::from(dwell))).min(train.capacity.clone())
    }

    /// A train's first stage, and its bit in its class.
    pub(crate) fn first(&mut self, train: usize) -> Result<(u32, u16), Stop> {
        let place = |(class, members): (usize, &Vec<usize>)| Some((class, members.iter().position(|it| *it == train)?));
        let (class, bit) = self.classes.iter().enumerate().find_map(place).unwrap_or_default();
        let (it, dwell) = (self.network.train(train), self.network.battery.first_dwell);
        let first = it.charge.clone().unwrap_or(it.capacity.clone());
        let (leg, charge) = (self.network.first_leg(train), self.recharged(train, &first, dwell));
        Ok((self.number(Key { class, leg, dwell, charge, late: 0, first: Some(first) })?, 1 << bit))
    }

    pub(crate) fn next(&mut self, number: u32, is_granted: bool) -> Result<u32, Stop> {
        self.shape(number).next[usize::from(is_granted)].map_or_else(|| self.find_next(number, is_granted), Ok)
    }

    #[cold]
    fn find_next(&mut self, number: u32, is_granted: bool) -> Result<u32, Stop> {
        let Stage { key, last_charge, .. } = self.get(number);
        let (train, class) = (self.classes[key.class][0], key.class);
        let key = if is_granted {
            let leg = (key.leg + 1) % self.network.legs(train).len();
            let dwell = self.dwell(train, leg, last_charge)?;
            Key { class, leg, dwell, charge: self.recharged(train, last_charge, dwell), late: 0, first: None }
        } else {
            let late = (key.late + self.network.train(train).retry).min(self.network.battery.slack + 1);
            Key { class, leg: key.leg, dwell: 0, charge: last_charge.clone(), late, first: None }
        };
        let next = self.number(key)?;
        self.shapes[number as usize].next[usize::from(is_granted)] = Some(next);
        Ok(next)
    }

    fn dwell(&self, train: usize, leg: usize, charge: &Rational) -> Result<u32, Stop> {
        let (it, legs) = (self.network.train(train), self.network.legs(train));
        let asked = it.policy.minutes(|known| match known {
            Known::Charge => charge.clone(),
            Known::Capacity => it.capacity.clone(),
            Known::NextDistance => legs[leg].distance.clone(),
            Known::NextTime => self.network.travel_minutes(train, &legs[leg]),
            Known::LongestDistance => legs.iter().map(|leg| &leg.distance).max().cloned().unwrap_or_default(),
            Known::Discharge => &it.discharge * 60,
            Known::Recharge => &it.recharge * 60,
            Known::MinDwell => i64::from(it.min_dwell).into(),
            Known::Allowance => i64::from(self.network.battery.allowance).into(),
        });
        let undefined = || format!("has a policy that divides by zero at a charge of {charge} m");
        let asked = asked.ok_or_else(|| self.refusal(train, &undefined(), "guard the divisor with `max`"))?;
        self.whole(train, &ceiling(&asked).max(i64::from(it.min_dwell).into()))
    }

    fn number(&mut self, key: Key) -> Result<u32, Stop> {
        if let Some(number) = self.numbers.get(&key) {
            return Ok(*number);
        }
        if self.all.len() == MAX_STAGES {
            return Err(Stop::TooLarge);
        }
        let stage = self.stage(key.clone())?;
        let [from, to, minutes, dwell] = [stage.from as u16, stage.to as u16, stage.minutes as u16, key.dwell as u16];
        self.shapes.push(Shape {
            from: (dwell > 0).then_some(from),
            to,
            minutes,
            outside: minutes - dwell,
            next: [None; 2],
        });
        self.all.push(stage);
        self.numbers.insert(key, self.all.len() as u32 - 1);
        Ok(self.all.len() as u32 - 1)
    }

    fn stage(&self, key: Key) -> Result<Stage, Stop> {
        let (train, network, is_waiting) = (self.classes[key.class][0], self.network, key.dwell == 0);
        let (it, leg, battery) = (network.train(train), &network.legs(train)[key.leg], &network.battery);
        let outside = if is_waiting { i64::from(it.retry).into() } else { network.travel_minutes(train, leg) };
        let minutes = self.whole(train, &(&outside + i64::from(key.dwell)))?;
        let (use_a_minute, tracks) = (&it.discharge * 60, |station: usize| battery.stations[station].tracks);
        let last_charge = (&key.charge - &use_a_minute * &outside).max(Rational::ZERO);
        let flat_after = self.whole(train, &ceiling(&(&key.charge / use_a_minute)).min(outside))?;
        let checks = [
            (Property::Deadline, key.late > battery.slack, minutes),
            (Property::Charge, last_charge.is_zero(), key.dwell + flat_after),
            // A waiting train holds no track, and a train in a station always leaves.
            (Property::DeadlockFree, is_waiting && tracks(leg.to) == 0, 0),
            (Property::Capacity, key.first.as_ref().is_some_and(|first| *first > it.capacity), 0),
            (Property::Range, !is_waiting && key.charge < leg.distance, key.dwell),
            (Property::Retry, is_waiting && minutes > battery.retry, battery.retry + 1),
            (Property::Tracks, key.first.is_some() && network.starting_in(leg.from) > tracks(leg.from), 0),
        ];
        let faults = checks.into_iter().filter(|check| check.1).map(|(property, _, after)| (property, after)).collect();
        Ok(Stage { key, minutes, from: leg.from, to: leg.to, last_charge, faults })
    }
}
