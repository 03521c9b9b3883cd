//! One train on its route.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;
use std::rc::Rc;

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Protection, Segment, Stock};
use trackproof_model::{Lane, Network, Onboard};

use super::{Illegal, require};
use crate::{Model, Plan, Way};

/// A train, and its route as far as it can matter.
#[derive(Clone, Debug)]
pub struct Train<'a> {
    pub(super) network: &'a Network<'a>,
    pub(super) stock: &'a Stock,
    /// Each lane, and where it begins on the odometer.
    pub(super) route: Rc<[(usize, Rational)]>,
    /// How many of those lanes were named, and not added to complete the route.
    pub(super) named: usize,
    pub(super) present: bool,
    pub(super) front: Rational,
    pub(super) speed: Rational,
    pub(super) permit: Rational,
    /// The steps on which it has the junction, and the lock of any fouling track.
    pub(super) granted: BTreeSet<usize>,
    /// Its front at the start, or when it reversed. It has the lock of any fouling track that begins before that.
    pub(super) placed_at: Rational,
    /// The stations at steps before this one are served.
    pub(super) unserved: usize,
    /// Whether it has had a grant, entered or reversed, each of which brings fresh news.
    pub(super) has_fresh_news: bool,
    pub(super) has_real_braking: bool,
    /// If an error grows, its front less its run since the last balise or entry.
    pub(super) reset_at: Option<Rational>,
}

pub(super) fn is_locked(network: &Network, lane: usize) -> bool {
    network.lanes()[lane].signal.is_some()
        && (network.segment(lane).protection == Protection::Lock || !network.lanes()[lane].open)
}

/// Carries a route on to a signal, a buffer stop or an exit, or once more round a ring.
pub(super) fn complete(network: &Network, mut lanes: Vec<usize>) -> Rc<[(usize, Rational)]> {
    let mut added = HashSet::new();
    while let Some(next) = lanes.last().and_then(|&last| network.onward(network.lanes()[last].to).next()) {
        if !added.insert(next) {
            break;
        }
        lanes.push(next);
        if is_locked(network, next) {
            break;
        }
    }
    let mut odometer = Rational::ZERO;
    let mut step = |lane: usize| {
        let end = &odometer + &network.lanes()[lane].length;
        (lane, std::mem::replace(&mut odometer, end))
    };
    lanes.into_iter().map(&mut step).collect()
}

fn resolve(network: &Network, route: &[Way]) -> Option<Vec<usize>> {
    let first = network
        .layout()
        .segments()
        .iter()
        .position(|segment| Some(&segment.id) == route.first().map(|way| &way.segment))?;
    let mut choices: Vec<usize> = network.lanes_of(first).collect();
    let mut step = |way: &Way| {
        let lane = choices.iter().copied().find(|&lane| Way::of(network, lane) == *way)?;
        choices = network.onward(network.lanes()[lane].to).collect();
        Some(lane)
    };
    route.iter().map(&mut step).collect()
}

impl<'a> Train<'a> {
    pub(super) fn new(model: Model, network: &'a Network<'a>, plan: &Plan) -> Result<Self, Illegal> {
        let stock = network.layout().stock().iter().find(|stock| stock.id == plan.stock);
        let stock = stock.ok_or_else(|| Illegal(format!("the layout has no stock {:?}", plan.stock)))?;
        let lanes = resolve(network, &plan.route)
            .ok_or_else(|| Illegal("a route is no chain of the layout's lanes".to_owned()))?;
        let mut train = Self {
            network,
            stock,
            named: lanes.len(),
            route: complete(network, lanes),
            present: false,
            front: Rational::ZERO,
            speed: Rational::ZERO,
            permit: Rational::ZERO,
            granted: BTreeSet::new(),
            placed_at: plan.start.as_ref().map(|start| start.front.clone()).unwrap_or_default(),
            unserved: 0,
            has_fresh_news: false,
            has_real_braking: model.has_real_braking(),
            reset_at: network.layout().control().has_growing_error().then_some(Rational::ZERO),
        };
        let Some(start) = &plan.start else { return Ok(train) };
        (train.present, train.front, train.speed) = (true, start.front.clone(), start.speed.clone());
        train.unserved = train.step_at(&train.front) + usize::from(start.served);
        start.granted.iter().try_for_each(|&step| train.grant(step))?;
        let (control, first) = (network.layout().control(), train.lane(0));
        // The route must show all the track that the train may believe to be under it.
        let doubt = &control.position_error + Onboard::new(network.layout()).position_error;
        let earliest = if first.fed { Rational::ZERO } else { first.meet.clone() };
        let reaches_back = match network.feeders(first.from).next() {
            Some(_) => train.rear() >= doubt,
            None => train.entry().is_some() || train.tail() >= earliest,
        };
        let is_inside =
            train.front.is_positive() && train.front <= train.end(train.route.len() - 1) && train.sees_all_ahead();
        require(reaches_back && is_inside && !train.speed.is_negative(), "a train does not lie on its route")?;
        train.reset_at = train.reset_at.as_ref().map(|_| &train.front - train.run_by_route(&train.front));
        Ok(train)
    }

    /// Whether it is on the layout yet.
    pub fn is_present(&self) -> bool {
        self.present
    }

    /// Its type.
    pub fn stock(&self) -> &'a Stock {
        self.stock
    }

    /// Its front, on its odometer.
    pub fn front(&self) -> &Rational {
        &self.front
    }

    /// Its speed.
    pub fn speed(&self) -> &Rational {
        &self.speed
    }

    /// How long it may still accelerate.
    pub fn permit(&self) -> &Rational {
        &self.permit
    }

    /// Each lane of its route, and where that begins on its odometer.
    pub fn route(&self) -> &[(usize, Rational)] {
        &self.route
    }

    /// The place in its route of the lane that reaches up to a position; the first or last outside.
    pub fn step_at(&self, position: &Rational) -> usize {
        self.route.partition_point(|(_, start)| start < position).saturating_sub(1)
    }

    pub(super) fn tail(&self) -> Rational {
        &self.front - &self.stock.length
    }

    pub(super) fn rear(&self) -> Rational {
        self.tail() - &self.network.layout().control().buffer
    }

    pub(super) fn lane(&self, step: usize) -> &'a Lane {
        &self.network.lanes()[self.route[step].0]
    }

    pub(super) fn segment(&self, step: usize) -> &'a Segment {
        self.network.segment(self.route[step].0)
    }

    /// The limit that it must keep on the lane.
    pub(super) fn limit(&self, step: usize) -> Option<&'a Rational> {
        self.network.limit(self.route[step].0)
    }

    pub(super) fn start(&self, step: usize) -> &Rational {
        &self.route[step].1
    }

    pub(super) fn end(&self, step: usize) -> Rational {
        self.start(step) + &self.lane(step).length
    }

    /// The steps whose lanes have some of the open stretch between two positions.
    pub(super) fn steps_between(&self, from: &Rational, to: &Rational) -> Range<usize> {
        let (near, beyond) = (self.step_at(from), self.route.partition_point(|(_, start)| start < to));
        (near + usize::from(self.end(near) <= *from)).min(beyond)..beyond
    }

    /// Whether its route shows everything ahead. Round a ring that takes a whole lap from its front.
    pub(super) fn sees_all_ahead(&self) -> bool {
        let last = self.route.len() - 1;
        let has_an_end =
            is_locked(self.network, self.route[last].0) || self.network.onward(self.lane(last).to).next().is_none();
        has_an_end || self.front <= self.end(self.named - 1)
    }

    /// The entry at which its route begins.
    pub(super) fn entry(&self) -> Option<&'a Segment> {
        let port = self.network.joints()[self.lane(0).from].port?;
        Some(&self.network.layout().segments()[port.segment]).filter(|segment| segment.kind == Kind::Entry)
    }

    /// The first mark that the train may not pass on the lane at this place in its route, if there is one.
    pub fn mark(&self, step: usize) -> Option<Rational> {
        self.route.get(step)?;
        self.own_mark(step).into_iter().chain(self.lock_at_danger(step)).min()
    }

    /// That of the lane's own junction, station or terminus.
    fn own_mark(&self, step: usize) -> Option<Rational> {
        let (lane, _) = self.route[step];
        if is_locked(self.network, lane) && !self.granted.contains(&step) {
            return self.lane(step).signal.as_ref().map(|signal| self.start(step) + signal);
        }
        let is_unserved = self.segment(step).kind.is_station() && step >= self.unserved;
        (is_unserved || self.network.has_buffer_stop(lane)).then(|| self.end(step))
    }

    /// Each step from its rear to the end of the route or the first signal at danger.
    pub(super) fn outlook(&self) -> Range<usize> {
        let near = self.steps_between(&self.rear(), &(&self.front + 1)).start.min(self.route.len() - 1);
        let is_at_danger = |&step: &usize| self.lane(step).signal.is_some() && self.mark(step).is_some();
        near..(near..self.route.len()).find(is_at_danger).map_or(self.route.len(), |step| step + 1)
    }
}
