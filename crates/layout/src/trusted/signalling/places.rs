//! Places on the track: `track`, and distances along it.

use std::cell::OnceCell;

use trackproof_exact::Rational;

use super::parts::Spot;
use crate::diagnostics::{Fault, quoted};
use crate::shape::Shape;
use crate::trusted::keys::{Fields, Form, Names};
use crate::trusted::track::{Segment, leg_named};
use crate::trusted::values::Dimension::Length;
use crate::trusted::values::{Scalar, non_negative, scalar, text};

/// The segments that places may name. There are none if they had errors, and then no place is read.
pub(in crate::trusted) struct Places<'a> {
    pub(super) segments: &'a [Segment],
    names: OnceCell<Names<'a>>,
}

/// A segment that has track, a junction's leg, or its meeting point.
#[derive(Clone, Copy)]
pub(super) struct Track<'a> {
    pub segment: &'a Segment,
    index: usize,
    pub leg: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum InJunction {
    OnALeg,
    Anywhere,
}

impl<'a> Places<'a> {
    pub(in crate::trusted) fn new(segments: Option<&'a [Segment]>) -> Self {
        Self { segments: segments.unwrap_or_default(), names: OnceCell::new() }
    }

    /// They are gathered only for a file that names a place.
    pub(super) fn names(&self) -> &Names<'a> {
        self.names.get_or_init(|| {
            Names::new("segment", Some(self.segments), |segment| &segment.id)
                .with_remedy("write an id exactly as the layout's `segments` give it")
        })
    }

    /// The key `track`.
    pub(super) fn track(&self, fields: &mut Fields, in_junction: InJunction) -> Option<Track<'a>> {
        let form = text(|text| self.find(text, in_junction));
        fields.required("track", form, "A segment, or a junction's leg as in `w1.left`.")
    }

    fn find(&self, text: &str, in_junction: InJunction) -> Result<Track<'a>, Fault> {
        let (id, leg) = text.split_once('.').map_or((text, None), |(id, leg)| (id, Some(leg)));
        let index = self.names().index(id)?;
        let segment = &self.segments[index];
        let refuse = |cause: &str, remedy: &str| Err(Fault::new(format!("{} {cause}", quoted(id)), remedy));
        let leg = match (leg, segment.shapes().iter().position(|port| port.leg)) {
            _ if !segment.kind.has_track() => {
                return refuse(
                    &format!("is an {}, which has no track", segment.kind.name()),
                    "name the segment next to it",
                );
            }
            (Some(_), None) => {
                return refuse(
                    "is no junction, so it has no legs",
                    "write its id alone, and a distance from its port `a`",
                );
            }
            (Some(leg), Some(_)) => Some(leg_named(segment.shapes(), leg).map_err(|fault| fault.at(id.len() + 1))?),
            (None, Some(leg)) if in_junction == InJunction::OnALeg => {
                return refuse(
                    "is a junction, so this needs a leg",
                    &format!("name one, as in {}", segment.port_name(leg)),
                );
            }
            (None, _) => None,
        };
        Ok(Track { segment, index, leg })
    }

    /// The keys `track` and `at`.
    pub(super) fn spot(&self, fields: &mut Fields, in_junction: InJunction) -> Option<(Track<'a>, Spot)> {
        let track = self.track(fields, in_junction);
        let about = "From port `a`, or on a leg from the meeting point. By default the middle, or the meeting point.";
        let at = fields.optional("at", along(track), about);
        let track = track?;
        let default = || if track.segment.kind.is_junction() { Rational::ZERO } else { &track.segment.length / 2 };
        Some((track, track.spot(at.unwrap_or_else(default))))
    }
}

impl Track<'_> {
    pub(super) fn spot(self, at: Rational) -> Spot {
        Spot { segment: self.index, leg: self.leg, at }
    }

    fn check(self, at: &Rational, text: &str) -> Result<(), Fault> {
        let Segment { id, length, kind, .. } = self.segment;
        if kind.is_junction() && self.leg.is_none() && at.is_positive() {
            let message = format!("{} needs a leg, as {} alone is the meeting point", quoted(text), quoted(id));
            return Err(Fault::new(message, "write `track` as `id.leg`, or leave `at` out"));
        }
        if at > length {
            let name = self.leg.map_or_else(|| quoted(id), |leg| self.segment.port_name(leg));
            let message = format!("{} is off {name}, which is {length} m long", quoted(text));
            return Err(Fault::new(message, format!("give 0 to {length} m, or name the segment that lies beyond")));
        }
        Ok(())
    }
}

/// A distance along some track, unless that is in error.
pub(super) fn along(track: Option<Track>) -> impl Form<Value = Rational> {
    scalar(
        || Shape::Quantity(Length),
        move |text| {
            let at = non_negative(Length).parse(text)?;
            track.map_or(Ok(()), |track| track.check(&at, text)).map(|()| at)
        },
    )
}
