//! The track of the micro level, and where on it the file's locations lie.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use super::course::{BEGIN, Course, END, SPOT};
use super::index::{Index, flag, id, refs};
use super::lengths;
use crate::railml::xml::Element;
use crate::railway::Direction;
use crate::{Error, Notes};

/// One location may stand for a whole network, so a small file could ask for any number.
const MOST_PARTS: usize = 2_000_000;

pub(super) struct Courses<'a> {
    pub all: Vec<Course<'a>>,
    /// Indices into those, by id.
    pub numbers: HashMap<&'a str, usize>,
    index: &'a Index<'a>,
    /// How many elements the locations of coarser levels have stood for.
    parts: Cell<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub course: usize,
    pub at: f64,
    pub direction: Direction,
}

#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub course: usize,
    pub from: f64,
    pub to: f64,
    /// Whether the location runs the same way as the element.
    pub is_forward: bool,
    /// The trains that it is for, as the element runs.
    pub direction: Direction,
    /// If not, it is the whole element, and the thing lies somewhere on that at most.
    pub is_exact: bool,
}

pub(super) fn direction(element: Element, name: &str) -> Direction {
    match element.text(name) {
        Some("normal") => Direction::Forward,
        Some("reverse") => Direction::Backward,
        _ => Direction::Both,
    }
}

fn parts(element: Element<'_>) -> impl Iterator<Item = &str> {
    let collections = element.all("elementCollectionUnordered").chain(element.all("elementCollectionOrdered"));
    collections.flat_map(|collection| refs(collection, "elementPart"))
}

/// Those that are not made of others, nor only in a coarser level of a network.
fn micro<'a>(index: &Index<'a>) -> Vec<Element<'a>> {
    let listed = |is_fine: bool| -> HashSet<&str> {
        let is_coarse = |level: &Element| {
            level.text("descriptionLevel").is_some_and(|it| ["meso", "macro"].contains(&it.to_lowercase().as_str()))
        };
        let levels = index.all("level").filter(|level| is_coarse(level) != is_fine);
        levels.flat_map(|level| refs(level, "networkResource")).collect()
    };
    let (fine, coarse) = (listed(true), listed(false));
    let is_micro = |it: &Element| parts(*it).next().is_none() && (fine.contains(id(*it)) || !coarse.contains(id(*it)));
    index.all("netElement").filter(is_micro).collect()
}

impl<'a> Courses<'a> {
    pub(super) fn new(index: &'a Index<'a>, notes: &mut Notes) -> Result<Self, Error> {
        let (mut all, mut numbers) = (Vec::new(), HashMap::new());
        for element in micro(index) {
            if element.text("id").is_none() || numbers.insert(id(element), all.len()).is_some() {
                return Err(element.error("has no `id` of its own", "give it one"));
            }
            all.push(Course::new(element, index)?);
        }
        if all.is_empty() {
            let cause = "this railML 3 has no track: no `netElement` is of the micro level";
            return Err(Error::new(None, cause, "export it again with its microscopic topology"));
        }
        lengths::set(index, &mut all, &numbers, notes)?;
        Ok(Self { all, numbers, index, parts: Cell::new(0) })
    }

    fn course(&self, location: Element) -> Option<usize> {
        self.numbers.get(location.text("netElementRef")?).copied()
    }

    /// Those of its spot locations that lie on the track.
    pub(super) fn spots(&self, element: Element, notes: &mut Notes) -> Result<Vec<Spot>, Error> {
        let mut spots = Vec::new();
        for location in element.all("spotLocation") {
            let Some(course) = self.course(location) else { continue };
            let own = &self.all[course];
            if let Some(at) = own.position(location, &SPOT, notes)?.filter(|&at| own.has(at)) {
                let direction = direction(location, "applicationDirection");
                spots.push(Spot { course, at: at.clamp(0.0, own.length), direction });
            }
        }
        Ok(spots)
    }

    fn whole(&self, course: usize, is_exact: bool) -> Stretch {
        let (from, to, direction) = (0.0, self.all[course].length, Direction::Both);
        Stretch { course, from, to, is_forward: true, direction, is_exact }
    }

    fn spend(&self, count: usize, location: Element) -> Result<(), Error> {
        self.parts.set(self.parts.get() + count);
        if self.parts.get() > MOST_PARTS {
            let fault = format!("is past the limit of {MOST_PARTS} elements that coarse locations may stand for");
            return Err(location.error(&fault, "locate things on the micro level"));
        }
        Ok(())
    }

    /// The track that the element of a location is, or is made of.
    fn within(&self, location: Element<'a>) -> Result<Vec<usize>, Error> {
        let mut open: Vec<&str> = location.text("netElementRef").into_iter().collect();
        let (mut seen, mut found) = (HashSet::new(), Vec::new());
        while let Some(id) = open.pop() {
            self.spend(1, location)?;
            match self.numbers.get(id) {
                _ if !seen.insert(id) => {}
                Some(&course) => found.push(course),
                None => open.extend(self.index.get(id).into_iter().flat_map(parts)),
            }
        }
        Ok(found)
    }

    /// The parts of a coarse element may run either way, and only mileage tells where on them a bound lies.
    fn on_coarse(&self, part: Element<'a>, is_one_way: bool) -> Result<Vec<Stretch>, Error> {
        let (mut found, is_whole) = (Vec::new(), !BEGIN.are_in(part) && !END.are_in(part));
        for course in self.within(part)? {
            let own = &self.all[course];
            let at = |kind| own.by_mileage(part.first(kind)?);
            found.extend(match at(BEGIN.mileage).zip(at(END.mileage)) {
                Some((begin, end)) => {
                    let [from, to] = [begin.min(end), begin.max(end)].map(|at| at.clamp(0.0, own.length));
                    (from < to).then(|| Stretch {
                        from,
                        to,
                        is_forward: begin < end,
                        ..self.whole(course, !is_one_way)
                    })
                }
                None => Some(self.whole(course, is_whole && !is_one_way)),
            });
        }
        Ok(found)
    }

    fn on_micro(&self, part: Element, course: usize, way: Direction, notes: &mut Notes) -> Result<Stretch, Error> {
        let (own, keeps) = (&self.all[course], flag(part, "keepsOrientation") != Some(false));
        let [first, last] = if keeps { [0.0, own.length] } else { [own.length, 0.0] };
        let begin = if BEGIN.are_in(part) { own.position(part, &BEGIN, notes)? } else { Some(first) };
        let end = if END.are_in(part) { own.position(part, &END, notes)? } else { Some(last) };
        let Some((begin, end)) = begin.zip(end) else { return Ok(self.whole(course, false)) };
        let [from, to] = [begin.min(end), begin.max(end)].map(|at| at.clamp(0.0, own.length));
        if !own.has(begin) || !own.has(end) {
            if from == to {
                return Ok(self.whole(course, false));
            }
            notes.fault(
                "a location runs past the end of its `netElement`, and is cut back",
                part.place_of("netElementRef"),
            );
        }
        let is_forward = keeps && begin <= end;
        let direction = if is_forward { way } else { way.reversed() };
        Ok(Stretch { course, from, to, is_forward, direction, is_exact: true })
    }

    /// Its linear and area locations. Where the micro level has some, those of other levels only repeat them.
    pub(super) fn stretches(&self, element: Element<'a>, notes: &mut Notes) -> Result<Vec<Stretch>, Error> {
        let (mut fine, mut coarse) = (Vec::new(), Vec::new());
        for location in element.all("linearLocation").chain(element.all("areaLocation")) {
            let way = direction(location, "applicationDirection");
            let is_fine = location.all("associatedNetElement").any(|part| self.course(part).is_some());
            for part in location.all("associatedNetElement") {
                let list = if is_fine { &mut fine } else { &mut coarse };
                match self.course(part) {
                    Some(course) => list.push(self.on_micro(part, course, way, notes)?),
                    None => list.extend(self.on_coarse(part, way != Direction::Both)?),
                }
            }
        }
        Ok(if fine.is_empty() { coarse } else { fine })
    }

    /// The same, or else all the track that a location of another kind may mean.
    pub(super) fn reach(&self, element: Element<'a>, notes: &mut Notes) -> Result<Vec<Stretch>, Error> {
        let mut found = self.stretches(element, notes)?;
        if let Some(location) = element.first("networkLocation").filter(|_| found.is_empty()) {
            self.spend(self.all.len(), location)?;
            let is_only_network = self.index.all("network").nth(1).is_none();
            found.extend((0..self.all.len()).map(|course| self.whole(course, is_only_network)));
        }
        if found.is_empty() {
            for location in element.all("spotLocation") {
                found.extend(self.within(location)?.into_iter().map(|course| self.whole(course, false)));
            }
        }
        Ok(found)
    }

    pub(super) fn is_on_micro(&self, element: Element) -> bool {
        let locations = element.all("linearLocation").chain(element.all("areaLocation"));
        locations.flat_map(|location| location.all("associatedNetElement")).any(|part| self.course(part).is_some())
    }
}
