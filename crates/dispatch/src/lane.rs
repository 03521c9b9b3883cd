//! The lanes of a station, by number.

/// A section with a direction: twice the section, plus 1 towards its end `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Lane(pub u16);

impl Lane {
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    pub(crate) fn section(self) -> usize {
        self.index() / 2
    }
}
