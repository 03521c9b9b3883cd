//! Where the trains are, and what one step does to them.

use crate::Ring;

/// In place of a train's idle steps: it has just arrived, and its dwell is yet to be chosen.
pub(crate) const ARRIVED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Train {
    pub cell: u32,
    /// The steps for which it stays.
    pub idle: u32,
}

/// What a train does in a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    Full,
    Reduced,
    Halted,
}

/// Each train is followed in a slice by the one ahead of it, and the last by the first.
impl Ring {
    pub(crate) fn first_state(&self) -> Vec<Train> {
        let train = |(index, &cell): (usize, &usize)| Train {
            cell: cell as u32,
            idle: if index == 0 && self.starts_with_arrival { ARRIVED } else { 0 },
        };
        self.start.iter().enumerate().map(train).collect()
    }

    /// The cells from a train to the next.
    #[inline]
    pub(crate) fn gap(&self, trains: &[Train], index: usize) -> u64 {
        let (own, next) = (trains[index].cell, trains.get(index + 1).unwrap_or(&trains[0]).cell);
        u64::from(if next >= own { next - own } else { next + self.cells() as u32 - own })
    }

    /// The gap ahead of a train, and that with the gap behind. Its balance is the one over the other.
    #[inline]
    pub(crate) fn balance_of(&self, trains: &[Train], index: usize) -> (u64, u64) {
        let ahead = self.gap(trains, index);
        (ahead, ahead + self.gap(trains, index.checked_sub(1).unwrap_or(trains.len() - 1)))
    }

    pub(crate) fn has_collision(&self, trains: &[Train]) -> bool {
        (0..trains.len()).any(|index| self.gap(trains, index) == 0)
    }

    pub(crate) fn is_balanced(&self, trains: &[Train]) -> bool {
        let ([least, most], margin) = (self.balance, u64::from(self.is_interval_open));
        (0..trains.len()).all(|index| {
            let (ahead, both) = self.balance_of(trains, index);
            ahead > 0 && least * both + margin <= ahead * 1_000_000 && ahead * 1_000_000 + margin <= most * both
        })
    }

    /// Of a train whose dwell has been chosen.
    #[inline]
    pub(crate) fn pace(&self, trains: &[Train], index: usize) -> Pace {
        match self.gap(trains, index) {
            _ if trains[index].idle > 0 => Pace::Halted,
            1 if self.has_signalling => Pace::Halted,
            2 if self.has_signalling => Pace::Reduced,
            _ => Pace::Full,
        }
    }

    #[inline]
    pub(crate) fn after_step(&self, train: Train, moves: bool) -> Train {
        if !moves {
            return Train { idle: train.idle.saturating_sub(1), ..train };
        }
        let cell = if train.cell as usize + 1 == self.cells() { 0 } else { train.cell + 1 };
        Train { cell, idle: if self.is_station[cell as usize] { ARRIVED } else { 0 } }
    }
}

/// Packs a state into one number, which is the same for all its rotations and renumberings.
///
/// A train's code counts through the cells in order, and in a station through 0 to the longest
/// dwell and then `ARRIVED`. A key has each code in as many bits as the greatest needs, the first
/// train highest. Stored strategies depend on this.
pub(crate) struct Packing {
    first_code: Vec<u32>,
    trains_of_codes: Vec<Train>,
    codes_a_period: u32,
    longest_dwell: u32,
    bits: u32,
}

impl Packing {
    /// `None` if a state does not fit in 64 bits.
    pub(crate) fn new(ring: &Ring, longest_dwell: u32) -> Option<Self> {
        let stations = ring.is_station.iter().filter(|&&is_station| is_station).count();
        let codes = ring.cells() + stations * (longest_dwell as usize + 1);
        let bits = (codes - 1).ilog2() + 1;
        (bits as usize * ring.trains <= 64 && bits <= 24).then_some(())?;
        let (mut first_code, mut trains_of_codes) = (Vec::new(), Vec::new());
        for (cell, &is_station) in (0..).zip(&ring.is_station) {
            first_code.push(trains_of_codes.len() as u32);
            let idles = (0..=longest_dwell).chain([ARRIVED]).take(if is_station { usize::MAX } else { 1 });
            trains_of_codes.extend(idles.map(|idle| Train { cell, idle }));
        }
        Some(Self {
            first_code,
            trains_of_codes,
            codes_a_period: (codes / ring.rotations()) as u32,
            longest_dwell,
            bits,
        })
    }

    /// The least key that any train gives as the first, with the ring turned to bring it into the first period.
    #[inline]
    pub(crate) fn key(&self, trains: &[Train]) -> u64 {
        let (mut codes, all) = ([0; 64], self.trains_of_codes.len() as u32);
        for (code, train) in codes.iter_mut().zip(trains) {
            *code = self.first_code[train.cell as usize] + train.idle.min(self.longest_dwell + 1);
        }
        let codes = &codes[..trains.len()];
        let key_from = |first: usize| {
            let turn = codes[first] - codes[first] % self.codes_a_period;
            let turned = |code: u32| if code >= turn { code - turn } else { code + all - turn };
            codes[first..]
                .iter()
                .chain(&codes[..first])
                .fold(0, |key, &code| key << self.bits | u64::from(turned(code)))
        };
        (0..codes.len()).map(key_from).min().unwrap_or_default()
    }

    #[inline]
    pub(crate) fn unpack(&self, mut key: u64, trains: &mut [Train]) {
        for train in trains.iter_mut().rev() {
            *train = self.trains_of_codes[(key & ((1 << self.bits) - 1)) as usize];
            key >>= self.bits;
        }
    }
}
