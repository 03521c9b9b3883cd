//! What stands along each segment, in the order that it stands there.

mod fouling;

use trackproof_layout::{Layout, Segment, Spot};
use trackproof_model::{Network, Scheme};
use trackproof_table::SectionNames;

use crate::font::Font;
use crate::label::shorten;
use fouling::fouling_points;

/// In the order in which they stand at one place: a signal is in rear of a detector, and outside a fouling distance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Thing {
    /// The upper end of a stretch in `fouls`.
    FoulsUpTo,
    /// Track is fouled up to here.
    FoulingUpTo,
    Section,
    Balise,
    RisingSignal,
    Detector,
    FallingSignal,
    /// Named at the very start of its track, so that it is the section beyond any detector there.
    FirstSection,
    FoulingFrom,
    FoulsFrom,
}

impl Thing {
    /// Its class in the SVG.
    pub(crate) fn class(self) -> &'static str {
        match self {
            Self::RisingSignal | Self::FallingSignal => "main-signal",
            Self::Detector => "detector",
            Self::Balise => "balise",
            Self::Section | Self::FirstSection => "section",
            Self::FoulingUpTo | Self::FoulingFrom => "fouling",
            Self::FoulsUpTo | Self::FoulsFrom => "fouls",
        }
    }
}

pub(crate) struct Item {
    pub thing: Thing,
    /// Its id in full; for a fouling point, that of its junction.
    pub id: String,
    pub leg: Option<usize>,
    /// Of the length of its segment or leg, from 0 to 1.
    pub share: f64,
}

impl Item {
    /// `None` for what is named only in its tooltip.
    pub(crate) fn name(&self) -> Option<String> {
        let is_bare = matches!(self.thing, Thing::Detector | Thing::Balise | Thing::FoulingUpTo | Thing::FoulingFrom);
        (!is_bare).then(|| shorten(&self.id, 12, 1).concat())
    }

    /// The length of track that it takes up on paper.
    pub(crate) fn width(&self) -> f64 {
        self.name().map_or(14.0, |name| Font::Detail.width(&name).max(12.0) + 12.0)
    }

    /// What it is and where, in full.
    pub(crate) fn tooltip(&self, segment: &Segment) -> String {
        let what = match self.thing {
            Thing::Section | Thing::FirstSection => return format!("section {}", self.id),
            Thing::RisingSignal | Thing::FallingSignal => "signal",
            Thing::Detector => "detector",
            Thing::Balise => "balise",
            Thing::FoulingUpTo | Thing::FoulingFrom => "fouling point of",
            Thing::FoulsUpTo | Thing::FoulsFrom => "end of a stretch of pair",
        };
        let leg = self.leg.map(|leg| format!(".{}", segment.shapes()[leg].name)).unwrap_or_default();
        let metres = (self.share * segment.length.to_f64() * 100.0).round() / 100.0;
        format!("{what} {}: at {metres} m on {}{leg}", self.id, segment.id)
    }
}

/// A segment, a leg, and metres along it.
type Place = (usize, Option<usize>, f64);

fn place(spot: &Spot) -> Place {
    (spot.segment, spot.leg, spot.at.to_f64())
}

/// The file's names, and for the other sections those that `routes` and the report give them.
fn sections(layout: &Layout) -> Vec<(String, Place)> {
    let Some(signalling) = layout.signalling() else { return Vec::new() };
    let mut names = Vec::from_iter(signalling.sections.iter().map(|it| (it.id.clone(), place(&it.spot))));
    if let Ok(scheme) = Scheme::new(&Network::new(layout)) {
        let all = SectionNames::new(&scheme);
        let new = all.iter().filter(|name| name.is_new);
        names.extend(new.map(|name| (name.id.clone(), (name.segment, name.leg, name.metres.to_f64()))));
    }
    names
}

/// The items of each segment. Under moving block, they are balises, and fouling that reaches outside a junction.
pub(crate) fn items(layout: &Layout) -> Vec<Vec<Item>> {
    let (segments, signalling) = (layout.segments(), layout.signalling());
    let mut items: Vec<Vec<Item>> = segments.iter().map(|_| Vec::new()).collect();
    let mut add = |thing, id: &str, (segment, leg, at): Place| {
        items[segment].push(Item { thing, id: id.to_owned(), leg, share: at / segments[segment].length.to_f64() });
    };
    signalling.iter().flat_map(|it| &it.detectors).for_each(|it| add(Thing::Detector, &it.id, place(&it.spot)));
    layout.balises().iter().for_each(|it| add(Thing::Balise, &it.id, place(&it.spot)));
    for signal in signalling.iter().flat_map(|it| &it.signals) {
        add(if signal.rising { Thing::RisingSignal } else { Thing::FallingSignal }, &signal.id, place(&signal.spot));
    }
    for (id, (segment, leg, at)) in sections(layout) {
        // The middle of a crossing or a box has no room, so the name goes first on a leg.
        let has_trunk = segments[segment].shapes().iter().any(|port| !port.leg);
        let is_first = at == 0.0 && (leg.is_some() || !segments[segment].kind.is_junction());
        let leg = leg.or((!has_trunk).then_some(0));
        add(if is_first { Thing::FirstSection } else { Thing::Section }, &id, (segment, leg, at));
    }
    let is_shown = |it: &Segment| it.fouling.is_positive() && (signalling.is_some() || it.fouling > it.length);
    for (index, junction) in segments.iter().enumerate().filter(|(_, segment)| is_shown(segment)) {
        let legs = (0..junction.ports.len()).filter(|&port| junction.shapes()[port].leg);
        for (at, is_rising) in legs.flat_map(|leg| fouling_points(segments, index, leg)) {
            add(if is_rising { Thing::FoulingUpTo } else { Thing::FoulingFrom }, &junction.id, at);
        }
    }
    for (pair, number) in layout.fouls().iter().zip(1..) {
        for span in pair {
            add(Thing::FoulsFrom, &format!("X{number}"), place(&span.from));
            add(Thing::FoulsUpTo, &format!("X{number}"), (span.from.segment, span.from.leg, span.to.to_f64()));
        }
    }
    for items in &mut items {
        items.sort_by(|a, b| a.leg.cmp(&b.leg).then(a.share.total_cmp(&b.share)).then(a.thing.cmp(&b.thing)));
    }
    items
}

/// The items of plain track, in two groups that flank its label: towards port `a`, and away from it.
pub(crate) fn flanks(items: &[Item]) -> [&[Item]; 2] {
    let [before, after] = [items.partition_point(|it| it.share < 0.5), items.partition_point(|it| it.share <= 0.5)];
    // What stands at the very middle goes to the side that has less.
    items.split_at(if width(&items[..before]) <= width(&items[after..]) { after } else { before }).into()
}

/// So many symbols fit on a leg as it is drawn anyway.
const MOST_ON_A_BARE_LEG: usize = 3;

/// The items of a leg: those that fit on it as it is, and then those for which it must run on level.
pub(crate) fn on_leg(items: &[Item], leg: usize) -> [&[Item]; 2] {
    let items = &items[items.partition_point(|it| it.leg < Some(leg))..items.partition_point(|it| it.leg <= Some(leg))];
    items.split_at(items.iter().take(MOST_ON_A_BARE_LEG).take_while(|item| item.name().is_none()).count()).into()
}

pub(crate) fn width(items: &[Item]) -> f64 {
    items.iter().map(Item::width).sum()
}

/// The room that a segment's items need on each side of its label.
pub(crate) fn flank_width(segment: &Segment, items: &[Item]) -> f64 {
    if segment.kind.is_junction() {
        return width(&items[..items.partition_point(|item| item.leg.is_none())]) / 2.0;
    }
    flanks(items).map(width).into_iter().fold(0.0, f64::max)
}
