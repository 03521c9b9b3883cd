//! A set of states, each a row of one width, numbered in the order that they were met.
//!
//! ```
//! let mut states = trackproof_states::StateSet::new(2);
//! assert_eq!([states.insert(&[7_u16, 1]), states.insert(&[1, 7]), states.insert(&[7, 1])], [0, 1, 0]);
//! assert_eq!((states.len(), states.row(1), states.find(&[7, 7])), (2, &[1, 7][..], None));
//! ```
#![warn(unreachable_pub)]

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// The rows lie side by side, as a state of a few bytes would be dwarfed by an allocation of its own.
#[derive(Clone, Debug)]
pub struct StateSet<T> {
    width: usize,
    rows: Vec<T>,
    numbers: HashTable<u32>,
}

impl<T: Copy + Eq + Hash> StateSet<T> {
    /// An empty set of rows of this width.
    pub fn new(width: usize) -> Self {
        Self { width, rows: Vec::new(), numbers: HashTable::new() }
    }

    /// How many states it has.
    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    /// The state of this number.
    pub fn row(&self, number: u32) -> &[T] {
        &self.rows[number as usize * self.width..][..self.width]
    }

    /// The number of a state, if it is there.
    pub fn find(&self, row: &[T]) -> Option<u32> {
        self.numbers.find(FxBuildHasher.hash_one(row), |number| self.row(*number) == row).copied()
    }

    /// The number of a state, which is added if it is new. It panics past 2³² states.
    pub fn insert(&mut self, row: &[T]) -> u32 {
        assert_eq!(row.len(), self.width);
        if let Some(number) = self.find(row) {
            return number;
        }
        let number = u32::try_from(self.len()).expect("a search stops at its limit on memory first");
        self.rows.extend_from_slice(row);
        let rehash = |number: &u32| FxBuildHasher.hash_one(&self.rows[*number as usize * self.width..][..self.width]);
        self.numbers.insert_unique(FxBuildHasher.hash_one(row), number, rehash);
        number
    }

    /// The memory that it needs, with the room for its table to grow once more.
    pub fn bytes(&self) -> u64 {
        const TABLE_BYTES: usize = 18;
        (self.rows.len() * size_of::<T>() + self.len() * TABLE_BYTES) as u64
    }
}
