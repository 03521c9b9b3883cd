//! Lists of any length. Each item that is read is new symbols, related only to the step, spot or target of `premises`.

use std::cell::RefCell;
use std::marker::PhantomData;

use trackproof_controller::profile::{List, Step, Stretch, Target};
use trackproof_controller::{Acceleration, Braking, Distance, Length, Slope, SpeedLimit};
use trackproof_kernel::{Formula, Term};

use super::claims::is_stated;
use super::numbers::Whole;
use super::path::{self, symbol};
use super::premises::{AnyStep, AnyTarget, MAX_COUNT, count, energy_of, is_rounded, real, spot};

/// The name for the item at an index, unless the path has none there.
fn read(list: &str, index: &Term) -> Option<String> {
    path::with(|path| {
        if path.choose(2) == 1 {
            path.assume(index.at_most(-1) | count(list).at_most(index));
            return None;
        }
        path.assume(index.at_least(0) & index.at_most(MAX_COUNT - 1) & (index + 1).at_most(count(list)));
        Some(path.fresh_name(list))
    })
}

/// As both places are whole, one comes before the other, is the same, or comes after it.
fn by_place(index: &Term, other: &Term, [before, same, after]: [Formula; 3]) -> Formula {
    (index + 1).at_most(other) & before | index.equals(other) & same | (other + 1).at_most(index) & after
}

/// An item with a key by which its list is ordered, and one other value.
pub trait Item {
    /// What its list is called.
    const LIST: &str;

    /// The item of these two.
    fn new(key: Whole, value: Whole) -> Self;
    /// What holds of it, at this place in a list whose keys never fall.
    fn relation(index: &Term, key: &Term, value: &Term) -> Formula;
}

fn step_relation(list: &str, index: &Term, from: &Term, rate: &Term, is_rounded_up: bool) -> Formula {
    let any = AnyStep::of(list);
    let is_no_faster =
        |low: &Term, high: &Term| low.at_most(high) & (low.below(0) | energy_of(low).at_most(energy_of(high)));
    let same =
        is_no_faster(from, &any.from) & is_no_faster(&any.from, from) & is_rounded(rate, &any.rate, is_rounded_up);
    by_place(index, &any.index, [is_no_faster(from, &any.from), same, is_no_faster(&any.to, from)])
}

impl Item for Step<Acceleration<Whole>, Whole> {
    const LIST: &str = "accel";

    fn new(from: Whole, rate: Whole) -> Self {
        Self { from, rate: Acceleration(rate) }
    }

    fn relation(index: &Term, from: &Term, rate: &Term) -> Formula {
        step_relation(Self::LIST, index, from, rate, Acceleration::IS_ROUNDED_UP)
    }
}

impl Item for Step<Braking<Whole>, Whole> {
    const LIST: &str = "brake";

    fn new(from: Whole, rate: Whole) -> Self {
        Self { from, rate: Braking(rate) }
    }

    fn relation(index: &Term, from: &Term, rate: &Term) -> Formula {
        step_relation(Self::LIST, index, from, rate, Braking::IS_ROUNDED_UP)
    }
}

impl Item for Stretch<Whole> {
    const LIST: &str = "stretches";

    fn new(ends: Whole, slope: Whole) -> Self {
        Self { ends: Length(ends), slope: Slope(slope) }
    }

    /// Its end was rounded up, by less than a unit.
    fn relation(index: &Term, ends: &Term, slope: &Term) -> Formula {
        let is_passed = spot::place().at_most(ends);
        let same = is_passed.clone() & is_rounded(slope, &spot::slope(), Slope::IS_ROUNDED_UP);
        by_place(index, &spot::index(), [(ends - 1).below(spot::place()), same, is_passed | spot::index().at_most(-1)])
    }
}

/// Any list of such items. Nothing is known of them until the code has checked their order.
pub struct Ordered<T> {
    /// What that check found of every item, said of the symbols of [`any_item`].
    checked: RefCell<Option<Formula>>,
    items: PhantomData<T>,
}

pub(super) type Accel = Ordered<Step<Acceleration<Whole>, Whole>>;
pub(super) type Brake = Ordered<Step<Braking<Whole>, Whole>>;
pub(super) type Stretches = Ordered<Stretch<Whole>>;

impl<T> Default for Ordered<T> {
    fn default() -> Self {
        Self { checked: RefCell::new(None), items: PhantomData }
    }
}

fn fields(name: &str) -> [Term; 2] {
    ["key", "value"].map(|field| symbol(&format!("{name}.{field}")))
}

fn any_item(list: &str) -> [Term; 2] {
    fields(&format!("any_{list}"))
}

fn item_of<T: Item>(terms: [Term; 2]) -> T {
    let [key, value] = terms.map(|term| path::with(|path| Whole::of(path, term)));
    T::new(key, value)
}

impl<T: Item> List<Whole, T> for Ordered<T> {
    fn item_count(&self) -> Whole {
        path::with(|path| Whole::of(path, count(T::LIST)))
    }

    fn item(&self, index: &Whole) -> Option<T> {
        let index = index.term();
        let terms = fields(&read(T::LIST, &index)?);
        if let Some(checked) = &*self.checked.borrow() {
            path::with(|path| {
                path.assume(checked.substitute(&any_item(T::LIST), &terms));
                path.assume(T::relation(&index, &terms[0], &terms[1]));
            });
        }
        Some(item_of(terms))
    }

    fn is_ordered(&self, [least, most]: [i64; 2], key: impl Fn(&T) -> Whole, test: impl Fn(&T) -> Formula) -> bool {
        let any = any_item(T::LIST);
        let item = item_of(any.clone());
        let (key, test) = (key(&item).term(), test(&item));
        let passes = path::with(|path| path.choose(2) == 0);
        if passes && key == any[0] {
            let checked = key.at_least(least) & key.at_most(most) & test;
            path::with(|path| path.assume(checked.clone()));
            self.checked.replace(Some(checked));
        }
        passes
    }
}

/// Any list of targets.
pub struct Targets;

impl List<Whole, Target<Whole>> for Targets {
    fn item_count(&self) -> Whole {
        path::with(|path| Whole::of(path, count("targets")))
    }

    fn item(&self, index: &Whole) -> Option<Target<Whole>> {
        let (index, any) = (index.term(), AnyTarget::new());
        let name = read("targets", &index)?;
        let field = |field: &str| Whole::input(&format!("{name}.{field}"));
        let [distance, theirs, ends, limit] = ["distance", "error", "ends", "limit"].map(field);
        let target = match path::with(|path| path.choose(3)) {
            0 => Target::Train { distance: Distance(distance), position_error: Length(theirs) },
            1 => Target::Mark { distance: Distance(distance) },
            _ => Target::Limit { begins: Distance(distance), ends: Length(ends), speed: SpeedLimit(limit) },
        };
        let [distance, theirs, ends, limit] = [distance, theirs, ends, limit].map(Whole::term);
        let gap = real("distance") - real("position_error");
        // A new kind of target must not go unproved: it stops the build here.
        let (meaning, is_in_range) = match target {
            Target::Train { .. } => (
                !any.is_limit
                    & is_rounded(&theirs, &real("their_error"), Length::IS_ROUNDED_UP)
                    & any.gap.equals(gap - real("their_error") - real("buffer")),
                is_stated("position_error", &theirs) & symbol("fixed").at_most(theirs),
            ),
            Target::Mark { .. } => (!any.is_limit & any.gap.equals(gap), Formula::TRUE),
            Target::Limit { .. } => (
                any.is_limit
                    & is_rounded(&ends, &any.ends, Length::IS_ROUNDED_UP)
                    & is_rounded(&limit, &any.limit, SpeedLimit::IS_ROUNDED_UP)
                    & any.gap.equals(gap),
                is_stated("begins", &ends) & is_stated("max_speed", &limit),
            ),
        };
        let same = meaning
            & is_rounded(&distance, &real("distance"), Distance::IS_ROUNDED_UP)
            & (is_in_range & is_stated("begins", &distance)).implies(any.is_in_range);
        path::with(|path| {
            path.assume(by_place(&index, &any.index, [Formula::TRUE, same, Formula::TRUE]));
            path.scale(&limit, &limit, &any.limit);
            path.scale(&any.limit, &limit, &any.limit);
        });
        Some(target)
    }

    fn is_ordered(
        &self,
        _: [i64; 2],
        _: impl Fn(&Target<Whole>) -> Whole,
        _: impl Fn(&Target<Whole>) -> Formula,
    ) -> bool {
        path::with(|path| path.choose(2) == 0)
    }
}
