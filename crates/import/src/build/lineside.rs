//! Puts the source's signals, detectors and balises on the layout's segments.

use std::collections::{HashMap, HashSet};

use super::Builder;
use super::draft::Form;
use super::profile::centimetres;
use crate::Supervision;
use crate::equipment::{Fixture, Item, Label, Role, Signalling};
use crate::railway::{Arm, Direction};
use crate::text::{composed, is_of_a_word};

const LONGEST_NAME: usize = 80;
const USUAL_ASPECTS: usize = 3;

/// A place in the layout's terms.
#[derive(Clone, Debug)]
pub(super) struct Spot {
    /// A segment's id, or a leg as in `w1.left`.
    pub track: String,
    pub at: i64,
    /// Whether the fixture there points the way that `at` rises.
    pub is_rising: bool,
    /// The same as a signal's `towards`.
    pub towards: String,
}

#[derive(Clone, Debug)]
pub(super) struct Placed {
    /// An index into the source's list of its kind.
    pub index: usize,
    pub id: String,
    pub sources: Vec<String>,
    pub spot: Spot,
}

#[derive(Clone, Debug)]
pub(super) struct PlacedSignal {
    pub placed: Placed,
    pub sighting: Option<f64>,
    pub aspects: Option<usize>,
    /// Whether a route gives it a release speed.
    pub may_be_overrun: bool,
}

/// The `signalling` section, but for its table.
#[derive(Clone, Debug, Default)]
pub(super) struct Lineside {
    /// `None` under continuous supervision.
    pub aspects: Option<usize>,
    pub is_supervision_known: bool,
    pub release_speed: Option<f64>,
    pub signals: Vec<PlacedSignal>,
    pub detectors: Vec<Placed>,
}

/// Gives each thing the source's own name, and tells apart those that share one.
#[derive(Default)]
pub(super) struct Names {
    taken: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Names {
    pub(super) fn beside(taken: impl IntoIterator<Item = String>) -> Self {
        Self { taken: taken.into_iter().collect(), ..Self::default() }
    }

    pub(super) fn of(&mut self, name: &str) -> String {
        let name = composed(name);
        let words = name.split(|it: char| !(is_of_a_word(it) || it.is_ascii_graphic())).filter(|it| !it.is_empty());
        let name: String = Vec::from_iter(words).join(" ").chars().take(LONGEST_NAME).collect();
        let name = if name.is_empty() || name.eq_ignore_ascii_case("stood") { format!("_{name}") } else { name };
        let (mut id, count) = (name.trim_end().to_owned(), self.repeats.entry(name.clone()).or_insert(1));
        while !self.taken.insert(id.clone()) {
            *count += 1;
            id = format!("{name}-{count}");
        }
        id
    }
}

impl Builder<'_> {
    fn on_leg_at(&self, arm: Arm, distance: i64, is_outwards: bool) -> Option<Spot> {
        let (port, cuts) = (self.ports.get(&arm)?, self.zones.cuts[arm.track]?);
        let length = cuts[usize::from(!arm.is_start)];
        let towards = if is_outwards { port.rsplit('.').next()? } else { "junction" }.to_owned();
        let is_on_it = self.is_signalled && length > 0 && distance <= length;
        is_on_it.then(|| Spot { track: port.clone(), at: distance.max(0), is_rising: is_outwards, towards })
    }

    fn locate(&self, link: usize, fixture: &Fixture) -> Option<Spot> {
        let (at, track) = (centimetres(fixture.at), &self.graph.links[link].track);
        let segments = &self.draft.segments[self.lines.get(&link)?.clone()];
        let number = segments.partition_point(|segment| segment.span[1] < at);
        let Some(segment) = segments.get(number).filter(|segment| segment.span[0] <= at) else {
            let [start, end] = [true, false].map(|is_start| Arm { track: link, is_start });
            let at_end = || self.on_leg_at(end, centimetres(track.length) - at, !fixture.is_forward);
            return self.on_leg_at(start, at, fixture.is_forward).or_else(at_end);
        };
        // A terminus runs towards its buffer stop.
        let begins_closed = self.graph.links[link].ends.is_some_and(|[(node, _), _]| self.is_closed(node));
        let is_turned = number == 0 && begins_closed;
        let (at, is_rising) =
            (if is_turned { segment.span[1] - at } else { at - segment.span[0] }, fixture.is_forward != is_turned);
        let towards =
            [["a", "b"], ["a", "buffer_stop"]][usize::from(segment.form == Form::Terminus)][usize::from(is_rising)];
        Some(Spot { track: segment.id.clone(), at, is_rising, towards: towards.to_owned() })
    }

    /// Where each fixture is, if the layout has that track.
    pub(super) fn spots(&self) -> HashMap<Item, Spot> {
        let fixtures = self.graph.links.iter().zip(0..).flat_map(|(link, index)| {
            let can_be_faced = |it: &&Fixture| {
                it.is_forward || link.track.allowed == Direction::Both || !matches!(it.item, Item::Signal(_))
            };
            link.track.fixtures.iter().filter(can_be_faced).map(move |fixture| (index, fixture))
        });
        fixtures.filter_map(|(link, fixture)| Some((fixture.item, self.locate(link, fixture)?))).collect()
    }

    /// Those of one kind that have a place. `kind` is in the plural.
    pub(super) fn place<'l>(
        &mut self,
        labels: impl Iterator<Item = (usize, &'l Label)>,
        spot_of: impl Fn(usize) -> Option<Spot>,
        kind: &str,
        mut names: Names,
    ) -> Vec<Placed> {
        let mut placed = Vec::new();
        for (index, label) in labels {
            match spot_of(index) {
                Some(spot) => {
                    placed.push(Placed { index, id: names.of(&label.name), sources: vec![label.source.clone()], spot })
                }
                None => {
                    let why =
                        "they are on no track of the layout, within merged junctions, or face against one-way track";
                    self.notes.remark(&format!("these {kind} are left out, as {why}"), [label.place()]);
                }
            }
        }
        placed
    }

    /// For each distant signal, the main one that it repeats and how far off that is, if no junction lies between.
    fn repeated(&self, source: &Signalling) -> HashMap<usize, (usize, f64)> {
        let mut found = HashMap::new();
        for (link, is_forward) in self.graph.links.iter().flat_map(|link| [(link, true), (link, false)]) {
            let facing = link.track.fixtures.iter().filter(|fixture| fixture.is_forward == is_forward);
            let mut signals: Vec<(f64, bool, usize)> = facing
                .filter_map(|fixture| {
                    let Item::Signal(signal) = fixture.item else { return None };
                    Some((
                        if is_forward { fixture.at } else { -fixture.at },
                        source.signals[signal].role == Role::Distant,
                        signal,
                    ))
                })
                .collect();
            signals.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
            let mut main = None;
            for (at, is_distant, signal) in signals {
                match is_distant {
                    true => found.extend(main.map(|(main, there): (usize, f64)| (signal, (main, there - at)))),
                    false => main = Some((signal, at)),
                }
            }
        }
        found
    }

    /// A distant signal lets a driver read its main signal from further back.
    fn add_distants(&mut self, source: &Signalling, lineside: &mut Lineside) {
        let (repeated, mut mains) = (self.repeated(source), HashMap::new());
        mains.extend(lineside.signals.iter().zip(0..).map(|(signal, place)| (signal.placed.index, place)));
        for (index, distant) in source.signals.iter().enumerate().filter(|(_, it)| it.role == Role::Distant) {
            let main = repeated.get(&index).and_then(|(main, distance)| Some((*mains.get(main)?, distance)));
            let why = match main {
                _ if lineside.aspects.is_none() => "a distant signal tells nothing more under continuous supervision",
                None => "they are distant signals with no main signal before the next junction",
                Some((main, _)) if lineside.signals[main].aspects.is_some_and(|aspects| aspects > 2) => {
                    "they are distant signals, and a layout would let their main signals show more from there than they do"
                }
                Some((main, distance)) => {
                    let main: &mut PlacedSignal = &mut lineside.signals[main];
                    main.sighting = Some(main.sighting.unwrap_or(0.0).max(distance + distant.sighting.unwrap_or(0.0)));
                    main.aspects.get_or_insert(2);
                    main.placed.sources.push(distant.label.source.clone());
                    continue;
                }
            };
            self.notes.remark(&format!("these signals are left out, as {why}"), [distant.label.place()]);
        }
    }

    pub(super) fn lineside(&mut self, source: &Signalling, spots: &HashMap<Item, Spot>) -> Lineside {
        let mains = source.signals.iter().enumerate().filter(|(_, signal)| signal.role == Role::Main);
        let names = Names::beside(self.draft.segments.iter().map(|segment| segment.id.clone()));
        let labels = mains.clone().map(|(index, signal)| (index, &signal.label));
        let signals = self.place(labels, |index| spots.get(&Item::Signal(index)).cloned(), "signals", names);
        let spot_of = |index| spots.get(&Item::Detector(index)).cloned();
        let detectors = self.place(source.detectors.iter().enumerate(), spot_of, "detectors", Names::default());
        let signal = |placed: Placed| {
            let own = &source.signals[placed.index];
            PlacedSignal { placed, sighting: own.sighting, aspects: own.aspects, may_be_overrun: false }
        };
        let supervision = self.settings.supervision.or(source.supervision);
        let usual = mains.filter_map(|(_, signal)| signal.aspects).min().unwrap_or(USUAL_ASPECTS);
        let mut lineside = Lineside {
            aspects: (supervision == Some(Supervision::Aspects)).then_some(usual),
            is_supervision_known: supervision.is_some() && supervision == source.supervision,
            release_speed: None,
            signals: signals.into_iter().map(signal).collect(),
            detectors,
        };
        self.add_distants(source, &mut lineside);
        lineside
    }
}
