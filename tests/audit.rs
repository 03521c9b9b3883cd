//! Judges a decision of the simulator by the model's own step `decide`: the kernel evaluates its guard, and what
//! passes each of its gates, on the train's state. Only the step's free choices are worked out here.

use trackproof_check::Model;
use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Role, Sort, Structure, Symbol, Table};
use trackproof_model::{Band, Contracts, Network, interpret, interpret_frozen, speed_steps};
use trackproof_sim::Permit;

/// Where a train with nothing ahead is taken to stop, in metres beyond the layout.
const FAR: i64 = 1_000_000;

fn exact(value: f64) -> Rational {
    Rational::new((value * 1e7).round() as i64, 10_000_000)
}

fn error(value: f64, bound: &Rational) -> Rational {
    exact(value).clamp(-bound, bound.clone())
}

pub struct Judge<'a> {
    network: &'a Network<'a>,
    structure: Structure,
    /// The guard, then the test of each gate.
    conditions: Vec<Clause>,
}

impl<'a> Judge<'a> {
    pub fn new(model: Model, network: &'a Network<'a>) -> Self {
        let most = network.lanes().iter().map(|lane| lane.down.clone()).max().unwrap();
        let contracts = Contracts { bands: vec![Band { least: Rational::ZERO, most }], ..Contracts::default() };
        let interpret = if model.has_real_braking() { interpret } else { interpret_frozen };
        let (interpretation, system) = (interpret(network, &contracts).unwrap(), model.schema().unwrap().system());
        let decide = system.transitions.iter().find(|step| step.name == "decide").unwrap();
        let named = |role, names: [&str; 4]| names.map(|name| Symbol::new(name, &[], Sort::Real, role).apply([]));
        // A gate may rest on the guard for the place, whose values it has no parameters for.
        let free = named(Role::Variable, ["some_pull", "some_distance", "unaided", "other_unaided"]);
        let chosen = named(Role::Choice, ["some_pull", "some_distance", "own_run", "leader_run"]);
        let tests = decide.tests.iter().map(|test| {
            let gate = system.gates.iter().find(|gate| gate.ensures.name == test.gate).unwrap();
            let passes = interpretation.passes[test.gate].substitute(&gate.parameters, &test.arguments);
            Clause::new(test.gate, "", test.when.clone().implies(passes.substitute(&free, &chosen)))
        });
        let conditions = decide.guard.iter().cloned().chain(tests).collect();
        Self { network, structure: interpretation.structure, conditions }
    }

    fn numbers(&mut self, name: &str, values: impl IntoIterator<Item = Rational>) {
        self.structure.tables.insert(name.to_owned(), Table::Numbers(values.into_iter().collect()));
    }

    fn elements(&mut self, name: &str, values: impl IntoIterator<Item = usize>) {
        self.structure.tables.insert(name.to_owned(), Table::Elements(values.into_iter().collect()));
    }

    /// `step` is a place among the speed steps of all types, and `own_step` the same among those of the train's.
    fn choose(&mut self, permit: &Permit, step: usize, own_step: usize) {
        let (network, lanes) = (self.network, self.network.lanes());
        let (control, stock) = (network.layout().control(), &network.layout().stock()[permit.stock]);
        let at = |position: f64| exact(position - permit.route[0].1);
        let (front, speed, mut end) = (at(permit.front), exact(permit.speed), Rational::ZERO);
        let mut passage = |&(lane, _): &(usize, f64)| {
            end = &end + &lanes[lane].length;
            (lane, &end - &lanes[lane].length, end.clone())
        };
        let route: Vec<(usize, Rational, Rational)> = permit.route.iter().map(&mut passage).collect();
        let (tail, leads_out) = (&front - &stock.length, network.leads_out(route[route.len() - 1].0));

        // Floats may put a mark a little beyond the end of its lane.
        let mark = permit.mark.map(|mark| at(mark) - Rational::new(1, 1_000_000));
        let behind_train = permit.tail.map(|tail| at(tail) - &control.buffer);
        let nearest = mark.iter().chain(&behind_train).min().cloned();
        let (is_tail, is_mark) = (nearest.is_some() && nearest != mark, nearest.is_some() && nearest == mark);
        let place = nearest.clone().unwrap_or(end + if leads_out { FAR } else { 0 });
        let [run, tail_run] = [permit.run, permit.tail_run].map(|run| exact(run).min(control.longest_run.clone()));
        let own_error = error(permit.position_error, &control.odometry.after(&run));
        let to_tail = &control.buffer + error(permit.tail_error, &control.odometry.after(&tail_run));
        let place_read = &place - &front - &own_error + if is_tail { to_tail } else { Rational::ZERO };

        let gentlest = (0..lanes.len()).min_by_key(|&lane| &lanes[lane].down).unwrap();
        let steepest = |until: &Rational| {
            let on_the_way = route.iter().filter(|(_, start, end)| tail < *end && start < until);
            on_the_way.map(|(lane, ..)| *lane).max_by_key(|&lane| &lanes[lane].down).unwrap_or(gentlest)
        };
        let (time, mut horizon) = (control.reaction(stock), front.clone());
        let accel = |lane: usize| stock.worst_up_to(own_step).0 + &lanes[lane].down;
        let travel = |lane: usize| &speed * &time + accel(lane) * time.pow(2) / 2;
        for _ in 0..=route.len() {
            horizon = &front + travel(steepest(&horizon));
        }
        let gentler = std::cmp::min_by_key(steepest(&place), steepest(&horizon), |&lane| &lanes[lane].down);

        self.structure.sizes.extend([("train".to_owned(), 1), ("passage".to_owned(), route.len())]);
        self.elements("train", route.iter().map(|_| 0));
        self.elements("lane", route.iter().map(|(lane, ..)| *lane));
        self.elements("steepest_to_limit", route.iter().map(|(_, start, _)| steepest(start.max(&horizon))));
        self.numbers("start", route.iter().map(|(_, start, _)| start.clone()));
        let is_served = |end: &Rational| i64::from(mark.as_ref().is_none_or(|mark| end < mark)).into();
        self.numbers("served", route.iter().map(|(.., end)| is_served(end)));
        let lanes_chosen = [("steepest_to_place", steepest(&place)), ("steepest_to_horizon", steepest(&horizon))];
        for (name, element) in [("it", 0), ("stock", permit.stock), ("highest_step", step), ("gentler", gentler)]
            .into_iter()
            .chain(lanes_chosen)
        {
            self.elements(name, [element]);
        }
        let values = [
            ("live", Rational::ONE),
            ("x", front.clone()),
            ("speed_read", &speed + error(permit.speed_error, &control.speed_error)),
            ("peak", &speed + accel(gentler) * &time),
            ("travel", travel(gentler)),
            ("own_run", run),
            ("leader_run", tail_run),
            ("v", speed),
            ("some_pull", lanes[steepest(&place)].down.clone()),
            ("some_distance", place_read.clone()),
            ("authority", place.clone()),
            ("place", place),
            ("place_is_tail", i64::from(is_tail).into()),
            ("place_is_mark", i64::from(is_mark).into()),
            ("place_read", place_read),
            ("horizon", horizon),
        ];
        values.into_iter().for_each(|(name, value)| self.numbers(name, [value]));

        // A limit that the train is not under is put to the braking curve.
        self.numbers("by_curve", route.iter().map(|_| Rational::ZERO));
        self.numbers("limit_read", route.iter().map(|(.., end)| end - &tail - &own_error));
        let under_limit = self.conditions.iter().find(|clause| clause.name == "under_limit").unwrap();
        let above: Vec<usize> = self.structure.exceptions(under_limit).unwrap().map(|row| row[0]).collect();
        let read = |(step, (_, start, end)): (usize, &(usize, Rational, Rational))| {
            (if above.contains(&step) { start - &front } else { end - &tail }) - &own_error
        };
        self.numbers("by_curve", (0..route.len()).map(|step| i64::from(above.contains(&step)).into()));
        self.numbers("limit_read", route.iter().enumerate().map(read));
    }

    /// Unless some speed step makes the decision a step of the model, the first condition that it breaks in the highest.
    pub fn fault(&mut self, permit: &Permit) -> Option<String> {
        let own = speed_steps(self.network.layout()).enumerate().filter(|(_, (stock, _))| *stock == permit.stock);
        let faults = own.map(|(step, (_, own_step))| {
            self.choose(permit, step, own_step);
            let is_broken = |clause: &&Clause| self.structure.exceptions(clause).unwrap().next().is_some();
            self.conditions.iter().find(is_broken).map(|clause| clause.name.clone())
        });
        faults.collect::<Option<Vec<_>>>()?.pop()
    }
}
