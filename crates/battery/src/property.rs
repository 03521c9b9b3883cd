//! The nine properties.

/// A property of a network, in the order of the report's P1 to P9.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Property {
    /// No train asks to enter later than its travel time and the slack.
    Deadline,
    /// No train's charge falls to 0.
    Charge,
    /// No train waits for a station that will never have room.
    DeadlockFree,
    /// In every run, some train has to wait at some time.
    EventuallyWaits,
    /// In every run, the watched station is full at some time.
    EventuallyFull,
    /// No train has more charge than its capacity.
    Capacity,
    /// Every train leaves with a charge of at least the next distance.
    Range,
    /// A waiting train asks again in time.
    Retry,
    /// No station holds more trains than it has tracks.
    Tracks,
}

impl Property {
    /// All nine.
    pub const ALL: [Self; 9] = [
        Self::Deadline,
        Self::Charge,
        Self::DeadlockFree,
        Self::EventuallyWaits,
        Self::EventuallyFull,
        Self::Capacity,
        Self::Range,
        Self::Retry,
        Self::Tracks,
    ];

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Deadline => "deadline",
            Self::Charge => "charge",
            Self::DeadlockFree => "deadlock_free",
            Self::EventuallyWaits => "eventually_waits",
            Self::EventuallyFull => "eventually_full",
            Self::Capacity => "capacity",
            Self::Range => "range",
            Self::Retry => "retry",
            Self::Tracks => "tracks",
        }
    }

    /// Whether a network must have it. The two others are information.
    pub(crate) fn is_required(self) -> bool {
        !matches!(self, Self::EventuallyWaits | Self::EventuallyFull)
    }
}
