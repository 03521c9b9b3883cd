//! The ways through a `switch` or `crossing`. Where the file leaves one in doubt, it is there.

use super::course::Course;
use super::groups::speed;
use super::ids::Ids;
use super::service::is_used;
use super::xml::Element;
use crate::{Error, Notes};

/// The arms of the track that it lies on. Its branches follow.
const BEFORE: usize = 0;
const AFTER: usize = 1;
const ALONG: [usize; 2] = [BEFORE, AFTER];
/// The schema allows three.
const MOST_BRANCHES: usize = 8;

pub(super) struct Junction<'a> {
    pub element: Element<'a>,
    pub at: f64,
    pub branches: Vec<Branch<'a>>,
    pub ways: Vec<[usize; 2]>,
}

#[derive(Clone, Copy)]
pub(super) struct Branch<'a> {
    /// `None` for a buffer stop, which stands where a way is closed.
    pub connection: Option<Element<'a>>,
    /// The arm of the track from which a train can take it, if the file says.
    trunk: Option<usize>,
    passable: Option<bool>,
}

const CLOSED: Branch = Branch { connection: None, trunk: None, passable: Some(false) };

impl<'a> Branch<'a> {
    fn new(connection: Element<'a>) -> Self {
        let trunk = match connection.text("orientation") {
            Some("outgoing") => Some(BEFORE),
            Some("incoming") => Some(AFTER),
            _ => None,
        };
        Self { connection: Some(connection), trunk, passable: connection.truth("passable") }
    }

    pub(super) fn course(self) -> Option<&'a str> {
        self.connection?.text("course")
    }

    fn target(self, ids: &Ids<'a>) -> Option<Element<'a>> {
        ids.named(self.connection?, "ref")
    }

    pub(super) fn limit(self) -> Result<Option<f64>, Error> {
        self.connection.map_or(Ok(None), |connection| speed(connection, "maxSpeed"))
    }
}

/// The way along the track, and those between it and each branch that is passable.
fn turnouts(branches: &[Branch], notes: &mut Notes) -> Vec<[usize; 2]> {
    let mut ways = vec![ALONG];
    for (branch, arm) in branches.iter().zip(2..).filter(|(branch, _)| branch.passable != Some(false)) {
        if let Some(trunk) = branch.trunk {
            ways.push([trunk, arm]);
        } else {
            let message = "a branch is neither incoming nor outgoing, so it is taken to be both";
            notes.remark(message, branch.connection.map(Element::place));
            ways.extend([[BEFORE, arm], [AFTER, arm]]);
        }
    }
    ways
}

/// The ways between branches that may lie on opposite sides.
fn across(branches: &[Branch], fits: impl Fn(Branch, Branch) -> bool) -> Vec<[usize; 2]> {
    let pairs = (0..branches.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
    pairs.filter(|&[first, second]| fits(branches[first], branches[second])).map(|pair| pair.map(|it| it + 2)).collect()
}

fn switch(element: Element, branches: &[Branch], notes: &mut Notes) -> Vec<[usize; 2]> {
    let mut ways = turnouts(branches, notes);
    let course = ways.get(1).and_then(|&[_, arm]| branches[arm - 2].course());
    let is_left =
        course == Some("left") || (course != Some("right") && element.text("trackContinueCourse") == Some("right"));
    if is_left && ways.len() > 1 {
        ways.swap(0, 1);
    }
    let is_open = |branch: Branch| branch.trunk.is_some() && branch.passable != Some(false);
    let between = across(branches, |a, b| is_open(a) && is_open(b) && a.trunk != b.trunk);
    if !between.is_empty() {
        let message = "a switch has both incoming and outgoing branches, so trains may also run from one to the other";
        notes.remark(message, [element.place()]);
    }
    ways.into_iter().chain(between).collect()
}

fn crossing(element: Element, branches: &mut [Branch], notes: &mut Notes) -> Vec<[usize; 2]> {
    let said = |passable| branches.iter().filter(|branch| branch.passable == Some(passable)).count();
    let (open, closed) = (said(true), said(false));
    // What a branch that does not say is taken to be.
    let (is_passable, doubt) = match (element.text("type"), branches.len()) {
        (Some("simpleCrossing"), 2) => return vec![ALONG, [2, 3]],
        (None, 2) if open == 0 => (false, Some("a crossing with no `type` is a diamond, with no slips")),
        (None, 2) => (false, None),
        (Some("doubleSwitchCrossing"), 2) => (true, None),
        (Some("simpleSwitchCrossing"), 2) if closed > 0 || open == 1 => (open == 0, None),
        (Some("simpleSwitchCrossing"), 2) => {
            (true, Some("a single slip is a double slip, since its side is not known"))
        }
        _ => (
            true,
            Some("a crossing of an unknown type, or without just two branches, has every way that it could have"),
        ),
    };
    doubt.into_iter().for_each(|doubt| notes.remark(doubt, [element.place()]));
    branches.iter_mut().for_each(|branch| branch.passable = branch.passable.or(Some(is_passable)));
    let between = across(branches, |a, b| branches.len() == 2 || b.trunk.is_none() || a.trunk != b.trunk);
    turnouts(branches, notes).into_iter().chain(between).collect()
}

/// Some writers list a switch's own track among its branches, as a straight one on each side.
fn drop_restated<'a>(branches: &mut Vec<Branch<'a>>, track: Element, ids: &Ids<'a>, notes: &mut Notes) {
    let is_own = |branch: &Branch<'a>| {
        let is_on_track = |target: Element| target.ancestors().chain([target]).any(|it| it.key() == track.key());
        branch.course() == Some("straight") && branch.target(ids).is_none_or(is_on_track)
    };
    let has_own = |trunk| branches.iter().any(|branch| branch.trunk == Some(trunk) && is_own(branch));
    if has_own(BEFORE) && has_own(AFTER) {
        let message = "a switch has a straight connection on each side that leads to no other track, so those two are \
                       taken for the track that it lies on";
        notes.remark(
            message,
            branches.iter().filter(|it| is_own(it)).filter_map(|it| it.connection.map(Element::place)),
        );
        branches.retain(|branch| !is_own(branch));
    }
}

impl<'a> Junction<'a> {
    /// `None` if only its own track is left.
    fn new(element: Element<'a>, at: f64, track: Element, ids: &Ids<'a>, notes: &mut Notes) -> Option<Self> {
        let mut branches: Vec<Branch> = element.all("connection").map(Branch::new).collect();
        let is_switch = element.is("switch");
        if is_switch {
            drop_restated(&mut branches, track, ids, notes);
        }
        if branches.is_empty() {
            notes.fault("a switch or crossing has no `connection`, and is left out", element.place());
            return None;
        }
        let is_in_service = is_used(&element);
        for branch in &mut branches {
            branch.passable = branch.passable.filter(|_| is_in_service).or((!is_in_service).then_some(false));
            if branch.connection.is_some_and(|connection| ids.is_cut_off(connection, is_in_service)) {
                *branch = CLOSED;
            }
        }
        if is_switch || branches.iter().all(|branch| branch.connection.is_none()) {
            branches.retain(|branch| branch.connection.is_some());
        }
        if branches.is_empty() {
            notes.remark(
                "a switch or crossing that leads only to track out of service is plain track",
                [element.place()],
            );
            return None;
        }
        let mut ways =
            if is_switch { switch(element, &branches, notes) } else { crossing(element, &mut branches, notes) };
        // A train on a closed branch still fouls the track, so that branch crosses it, to a buffer stop.
        for arm in 2..branches.len() + 2 {
            if !ways.iter().any(|way| way.contains(&arm)) {
                let message = "a branch that is out of service or not `passable` ends at a buffer stop on its junction";
                notes.remark(message, [element.place()]);
                ways.push([arm, branches.len() + 2]);
                branches.push(CLOSED);
            }
        }
        Some(Self { element, at, branches, ways })
    }

    /// Above 0 if its branches leave the track, and below if they join it.
    pub(super) fn leaving(&self) -> i32 {
        self.branches.iter().filter_map(|branch| branch.trunk).map(|arm| if arm == BEFORE { 1 } else { -1 }).sum()
    }

    /// Whether anything in it moves.
    pub(super) fn has_points(&self) -> bool {
        self.ways.len() * 2 > self.branches.len() + 2
    }

    /// The ways that a route's `switchPosition` names: by the `course` of a branch, or by `trackContinueCourse`.
    pub(super) fn ways_at(&self, position: &str) -> Vec<[usize; 2]> {
        let (onward, is_slip) = (self.element.text("trackContinueCourse"), self.element.is("crossing"));
        let turnouts = || self.ways.iter().copied().filter(|&[from, to]| from <= AFTER && to > AFTER);
        let course = |[_, arm]: [usize; 2]| self.branches[arm - 2].course();
        let mut ways: Vec<_> = turnouts().filter(|&way| course(way) == Some(position)).collect();
        let is_along = onward.map_or_else(
            || ways.is_empty() && (position == "straight" || (!is_slip && turnouts().all(|way| course(way).is_some()))),
            |onward| onward == position,
        );
        if is_along {
            // The blades of a slip give both of its straight ways at once.
            ways.extend(self.ways.iter().filter(|&&way| way == ALONG || way[0] > AFTER));
        } else if ways.is_empty() {
            ways.extend(turnouts().filter(|&way| is_slip || course(way).is_none()));
        }
        ways
    }
}

/// In order along the track.
pub(super) fn of<'a>(course: &Course<'a>, ids: &Ids<'a>, notes: &mut Notes) -> Result<Vec<Junction<'a>>, Error> {
    let (mut junctions, elements) = (Vec::new(), course.topology.all("connections").flat_map(Element::children));
    for element in elements.filter(|element| element.is("switch") || element.is("crossing")) {
        let at = course.offset(element, notes)?;
        if !course.has(at) {
            return Err(
                element.error("lies off its track", "give it a `pos` from its `trackBegin`'s to its `trackEnd`'s")
            );
        }
        if element.all("connection").count() > MOST_BRANCHES {
            return Err(element.error(&format!("has over {MOST_BRANCHES} connections"), "give each switch its own"));
        }
        junctions.extend(Junction::new(element, course.clamp(at), course.track, ids, notes));
    }
    // At one point, branches join before others leave, so that a train can run from one to the other.
    junctions.sort_by(|a, b| a.at.total_cmp(&b.at).then(a.leaving().cmp(&b.leaving())));
    Ok(junctions)
}
