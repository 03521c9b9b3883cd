//! The traps that have been found, and which of them holds a state.

use trackproof_check::situation::{Places, Situation, Trap};

/// Joins rising ranges that touch.
pub(super) fn ranges(parts: impl IntoIterator<Item = (u32, u32)>) -> Places {
    let mut joined: Vec<(u32, u32)> = Vec::new();
    for (first, last) in parts {
        match joined.last_mut() {
            Some(range) if range.1 + 1 == first => range.1 = last,
            _ => joined.push((first, last)),
        }
    }
    Places(joined)
}

/// A bit for each indexed trap.
#[derive(Clone, Default)]
struct Bits(Vec<u64>);

impl Bits {
    /// Tells how many bytes it grew by.
    fn set(&mut self, bit: usize) -> usize {
        let added = (bit / 64 + 1).saturating_sub(self.0.len());
        self.0.resize(self.0.len() + added, 0);
        self.0[bit / 64] |= 1 << (bit % 64);
        8 * added
    }

    fn word(&self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(0)
    }
}

pub(super) struct Known {
    /// Trains and places have the situation's numbers.
    pub traps: Vec<Trap>,
    pub bytes: usize,
    /// The trap of each bit.
    indexed: Vec<usize>,
    /// By train: the traps that name it, and for each place those that have it.
    naming: Vec<Bits>,
    having: Vec<Vec<Bits>>,
}

impl Known {
    pub(super) fn new(situation: &Situation) -> Self {
        let having: Vec<_> = situation.trains.iter().map(|train| vec![Bits::default(); train.places.len()]).collect();
        Self { traps: vec![], bytes: 0, indexed: vec![], naming: vec![Bits::default(); having.len()], having }
    }

    /// Keeps a trap that [`Self::holding`] need not find.
    pub(super) fn keep(&mut self, mut trap: Trap) -> usize {
        trap.then.sort_unstable();
        trap.then.dedup();
        self.bytes += 100 + 8 * trap.then.len() + trap.within.iter().map(|it| 64 + 8 * it.1.0.len()).sum::<usize>();
        self.traps.push(trap);
        self.traps.len() - 1
    }

    pub(super) fn learn(&mut self, trap: Trap) -> usize {
        let bit = self.indexed.len();
        for (train, places) in &trap.within {
            self.naming[*train].set(bit);
            self.bytes += places.iter().map(|place| self.having[*train][place as usize].set(bit)).sum::<usize>();
        }
        let number = self.keep(trap);
        self.indexed.push(number);
        number
    }

    /// The traps that hold a state and name `train`, the latest first.
    pub(super) fn holding<'a>(&'a self, at: &'a [u32], train: usize) -> impl Iterator<Item = usize> {
        let words = self.having[train][at[train] as usize].0.iter().enumerate().rev();
        words.flat_map(move |(index, &word)| {
            let admitted =
                |other: usize| self.having[other][at[other] as usize].word(index) | !self.naming[other].word(index);
            let narrowed = |word: u64, other| Some(word & admitted(other)).filter(|word| *word != 0);
            let mut word = if word == 0 { 0 } else { (0..at.len()).try_fold(word, narrowed).unwrap_or(0) };
            std::iter::from_fn(move || {
                let bit = word.checked_ilog2()?;
                word ^= 1 << bit;
                Some(self.indexed[64 * index + bit as usize])
            })
        })
    }

    pub(super) fn trains_of(&self, trap: usize) -> Vec<usize> {
        self.traps[trap].within.iter().map(|side| side.0).collect()
    }

    /// How many traps name a train.
    pub(super) fn mentions(&self, train: usize) -> u32 {
        self.naming[train].0.iter().map(|word| word.count_ones()).sum()
    }

    pub(super) fn holds(&self, trap: usize, at: &[u32]) -> bool {
        self.traps[trap].within.iter().all(|(train, places)| places.has(at[*train]))
    }
}
