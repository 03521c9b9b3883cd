//! Where things lie along one `track`.

use super::service::is_used;
use super::xml::Element;
use crate::{Error, Notes};

/// In metres: what rounding can explain.
const SLACK: f64 = 1.0;

pub(super) struct Course<'a> {
    pub track: Element<'a>,
    pub topology: Element<'a>,
    /// Its `trackBegin` and `trackEnd`.
    pub ends: [Element<'a>; 2],
    pub length: f64,
    /// The `pos` at which it begins.
    origin: f64,
    /// The `absPos` there, and 1 or -1 as it rises or falls, if it does so without a jump.
    mileage: Option<(f64, f64)>,
}

impl<'a> Course<'a> {
    pub(super) fn of(track: Element<'a>, notes: &mut Notes) -> Result<Self, Error> {
        let only = |parent: Element<'a>, kind| match parent.all(kind).collect::<Vec<_>>()[..] {
            [one] => Ok(one),
            _ => Err(track.error(&format!("does not have exactly one `{kind}`"), "give it one")),
        };
        let topology = only(track, "trackTopology")?;
        let ends @ [begin, end] = [only(topology, "trackBegin")?, only(topology, "trackEnd")?];
        let has_jumps = topology.within("mileageChanges", "mileageChange").next().is_some();
        // Beside a `pos`, the mileage is only a label, and may be in any form.
        let [first, last] = ends.map(|end| end.number("absPos").ok().flatten());
        let miles = first.zip(last).filter(|_| !has_jumps);
        let origin = begin.number("pos")?.unwrap_or(0.0);
        let length = match (end.number("pos")?, miles) {
            (Some(pos), _) => pos - origin,
            (None, Some((first, last))) => {
                notes.fault("`pos` is missing, and is worked out from `absPos`", end.place());
                (last - first).abs()
            }
            (None, None) => return Err(end.error("has no `pos`", "give the track's length there, in metres")),
        };
        if length < 0.0 {
            return Err(end.error("lies before its `trackBegin`", "let `pos` rise along the track"));
        }
        let mileage = miles.filter(|(first, last)| ((last - first).abs() - length).abs() <= SLACK);
        if miles.is_some() && mileage.is_none() {
            notes.remark("`pos` and `absPos` give a track different lengths, and `pos` counts", [track.place()]);
        }
        if origin != 0.0 {
            notes
                .remark("a track does not begin at `pos` 0, so positions count from its `trackBegin`", [track.place()]);
        }
        let mileage = mileage.map(|(first, last)| (first, (last - first).signum()));
        Ok(Self { track, topology, ends, length, origin, mileage })
    }

    /// The distance from the track's beginning, which may lie off the track.
    pub(super) fn offset(&self, element: Element, notes: &mut Notes) -> Result<f64, Error> {
        if let Some(pos) = element.number("pos")? {
            return Ok(pos - self.origin);
        }
        let Some((at, (first, sign))) = element.number("absPos")?.zip(self.mileage) else {
            return Err(element.error("has no `pos`", "give its distance along the track, in metres"));
        };
        notes.fault("`pos` is missing, and is worked out from `absPos`", element.place());
        Ok((at - first) * sign + 0.0)
    }

    /// Whether [`Self::offset`] has anything to go by.
    pub(super) fn can_place(&self, element: Element) -> bool {
        element.text("pos").is_some() || (element.text("absPos").is_some() && self.mileage.is_some())
    }

    pub(super) fn has(&self, offset: f64) -> bool {
        (-SLACK..=self.length + SLACK).contains(&offset)
    }

    pub(super) fn clamp(&self, offset: f64) -> f64 {
        offset.clamp(0.0, self.length)
    }

    /// Those of its `trackElements` of one kind that are in service.
    pub(super) fn elements(
        &self,
        group: &'static str,
        kind: &'static str,
    ) -> impl Iterator<Item = Element<'a>> + use<'a> {
        self.track.all("trackElements").flat_map(move |elements| elements.within(group, kind)).filter(is_used)
    }
}
