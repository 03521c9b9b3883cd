//! The ways through a `switch` or `crossing`. Where the file leaves one in doubt, it is there.

use super::course::Course;
use super::speeds::speed;
use super::xml::Element;
use crate::{Error, Notes};

/// The arms of the track that it lies on. Its branches follow.
const BEFORE: usize = 0;
const AFTER: usize = 1;
/// The schema allows three.
const MOST_BRANCHES: usize = 8;

pub(super) struct Junction<'a> {
    pub element: Element<'a>,
    pub at: f64,
    /// Its `connection`s.
    pub branches: Vec<Element<'a>>,
    pub ways: Vec<[usize; 2]>,
}

/// The arm of the track from which a train can take a branch.
fn trunk(branch: Element) -> Option<usize> {
    match branch.text("orientation")? {
        "outgoing" => Some(BEFORE),
        "incoming" => Some(AFTER),
        _ => None,
    }
}

/// The way along the track, and those between it and each branch.
fn turnouts(branches: &[Element], notes: &mut Notes) -> Vec<[usize; 2]> {
    let mut ways = vec![[BEFORE, AFTER]];
    for (&branch, arm) in branches.iter().zip(2..) {
        if let Some(trunk) = trunk(branch) {
            ways.push([trunk, arm]);
        } else {
            notes.remark("a branch is neither incoming nor outgoing, so it is taken to be both", [branch.place()]);
            ways.extend([[BEFORE, arm], [AFTER, arm]]);
        }
    }
    ways
}

fn switch(element: Element, branches: &[Element], notes: &mut Notes) -> Vec<[usize; 2]> {
    let mut ways = turnouts(branches, notes);
    let course = branches[0].text("course");
    if course == Some("left") || (course != Some("right") && element.text("trackContinueCourse") == Some("right")) {
        ways.swap(0, 1);
    }
    ways
}

fn crossing(element: Element, branches: &[Element], notes: &mut Notes) -> Vec<[usize; 2]> {
    let doubt = match (element.text("type"), branches.len()) {
        (Some("simpleCrossing"), 2) => return vec![[BEFORE, AFTER], [2, 3]],
        (None, 2) => {
            notes.remark("a crossing with no `type` is a diamond, with no slips", [element.place()]);
            return vec![[BEFORE, AFTER], [2, 3]];
        }
        (Some("doubleSwitchCrossing"), 2) => None,
        (Some("simpleSwitchCrossing"), 2) => Some("a single slip is a double slip, since its side is not known"),
        _ => Some("a crossing of an unknown type, or without just two branches, has every way that it could have"),
    };
    doubt.into_iter().for_each(|doubt| notes.remark(doubt, [element.place()]));
    let mut ways = turnouts(branches, notes);
    for (second, &branch) in branches.iter().enumerate() {
        let is_across = |&first: &usize| trunk(branch).is_none() || trunk(branch) != trunk(branches[first]);
        ways.extend(
            (0..second).filter(|first| branches.len() == 2 || is_across(first)).map(|first| [first + 2, second + 2]),
        );
    }
    ways
}

impl Junction<'_> {
    /// The least `maxSpeed` of its branches.
    pub(super) fn limit(&self, notes: &mut Notes) -> Result<Option<f64>, Error> {
        let mut limits = Vec::new();
        for &branch in &self.branches {
            if matches!(branch.text("passable"), Some("false" | "0")) {
                notes.remark("a branch that is not `passable` is kept", [branch.place()]);
            }
            let Some(speed) = speed(branch, "maxSpeed")? else { continue };
            notes.remark("the `maxSpeed` of a branch holds for its whole junction", [branch.place()]);
            limits.push(speed);
        }
        Ok(limits.into_iter().reduce(f64::min))
    }
}

/// In order along the track.
pub(super) fn of<'a>(course: &Course<'a>, notes: &mut Notes) -> Result<Vec<Junction<'a>>, Error> {
    let (mut junctions, elements) = (Vec::new(), course.topology.all("connections").flat_map(Element::children));
    for element in elements.filter(|element| element.is("switch") || element.is("crossing")) {
        let (at, branches) = (course.offset(element, notes)?, element.all("connection").collect::<Vec<_>>());
        if !course.has(at) {
            return Err(
                element.error("lies off its track", "give it a `pos` from its `trackBegin`'s to its `trackEnd`'s")
            );
        }
        if branches.len() > MOST_BRANCHES {
            return Err(element.error(&format!("has over {MOST_BRANCHES} connections"), "give each switch its own"));
        }
        if branches.is_empty() {
            notes.fault("a switch or crossing has no `connection`, and is left out", element.place());
            continue;
        }
        let ways = if element.is("switch") { switch } else { crossing }(element, &branches, notes);
        junctions.push(Junction { element, at: course.clamp(at), branches, ways });
    }
    // At one point, branches join before others leave, so that a train can run from one to the other.
    let leaving = |junction: &Junction| -> i32 {
        junction.branches.iter().filter_map(|&branch| trunk(branch)).map(|arm| if arm == BEFORE { 1 } else { -1 }).sum()
    };
    junctions.sort_by(|a, b| a.at.total_cmp(&b.at).then(leaving(a).cmp(&leaving(b))));
    Ok(junctions)
}
