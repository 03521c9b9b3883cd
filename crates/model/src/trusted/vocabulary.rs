//! The symbols of the model.
//!
//! A *lane* is one way through a segment, and a *joint* one way through a joined port. A train's
//! route is a chain of *passages*, one for each lane that it takes, and a *stay* is the part of a
//! route that lies on one run. Positions are read on each train's own odometer, so a ring has no
//! seam, and a train that meets its own tail is just two passages on one lane.

use trackproof_kernel::{Formula, Role, Sort, Symbol, Term};

pub(crate) const REAL: Sort = Sort::Real;
pub(crate) const TRAIN: Sort = Sort::Index("train");
pub(crate) const PASSAGE: Sort = Sort::Index("passage");
pub(crate) const STAY: Sort = Sort::Index("stay");
pub(crate) const STOCK: Sort = Sort::Index("stock");
pub(crate) const SEGMENT: Sort = Sort::Index("segment");
pub(crate) const LANE: Sort = Sort::Index("lane");
pub(crate) const JOINT: Sort = Sort::Index("joint");
pub(crate) const RUN: Sort = Sort::Index("run");
pub(crate) const ENTRY: Sort = Sort::Index("entry");
pub(crate) const STEP: Sort = Sort::Index("speed_step");
pub(crate) const ARC: Sort = Sort::Index("arc");
pub(crate) const RAMP: Sort = Sort::Index("ramp");
pub(crate) const BAND: Sort = Sort::Index("band");

macro_rules! symbol {
    ($role:ident $name:ident($($arg:ident: $sort:ident),*) FLAG) => {
        pub(crate) fn $name($($arg: impl Into<Term>),*) -> Formula {
            Formula::Set(Symbol::new(stringify!($name), &[$($sort),*], REAL, Role::$role).apply([$($arg.into()),*]))
        }
    };
    ($role:ident $name:ident($($arg:ident: $sort:ident),*) $result:ident) => {
        pub(crate) fn $name($($arg: impl Into<Term>),*) -> Term {
            Symbol::new(stringify!($name), &[$($sort),*], $result, Role::$role).apply([$($arg.into()),*])
        }
    };
}

macro_rules! symbols {
    ($($role:ident { $($name:ident($($arg:ident: $sort:ident),*): $result:ident = $meaning:literal;)* })*) => {
        $($(symbol!($role $name($($arg: $sort),*) $result);)*)*
    };
    (with_glossary: $($role:ident { $($name:ident $arguments:tt: $result:ident = $meaning:literal;)* })*) => {
        symbols!($($role { $($name $arguments: $result = $meaning;)* })*);

        /// The name of each symbol of the model, and what it stands for.
        pub fn glossary() -> &'static [(&'static str, &'static str)] {
            &[$($((stringify!($name), $meaning)),*),*]
        }
    };
}

pub(crate) use {symbol, symbols};

symbols! {
    with_glossary:
    Variable {
        i(): TRAIN = "any train";
        p(): PASSAGE = "any passage of a train over a lane";
        q(): PASSAGE = "any passage, perhaps the same";
        s(): STAY = "any stay of a train on a run";
        t(): STAY = "any stay, perhaps the same";
        k(): STOCK = "any type of train";
        g(): SEGMENT = "any segment";
        l(): LANE = "any lane, that is, one way through a segment";
        j(): JOINT = "any joint, that is, one way through a joined port";
        m(): JOINT = "any joint, perhaps the same";
        u(): RUN = "any run of two-way track";
        n(): ENTRY = "any entry";
        b(): BAND = "any band of slopes";
        gear(): STEP = "any speed step of any type of train";
        other_gear(): STEP = "any speed step, perhaps the same";
        arc(): ARC = "any span of a curve that a train's default test may work out";
        ramp(): RAMP = "any span of a contract's curve";
        unaided(): REAL = "how far a train is from its last balise or entry";
        other_unaided(): REAL = "the same of the train ahead";
        pull(): REAL = "g times the steepest downhill that a test allows for";
        v_read(): REAL = "the measured speed";
        x_read(): REAL = "a measured distance";
        d(): REAL = "a speed limit";
    }
    Fixed {
        buffer(): REAL = "the least distance to the tail ahead";
        position_error(): REAL = "the true error of a reported position, at a balise or an entry";
        drift(): REAL = "the share of the distance from there that adds to it";
        drifts(): FLAG = "the true error grows, or the assumed one";
        longest_run(): REAL = "the furthest that a train can get from its last balise or entry";
        speed_error(): REAL = "the true error of a measured speed";
        weakest(): REAL = "the weakest brake of any train";
        slowest(): REAL = "the lowest speed limit";

        train_length(k: STOCK): REAL = "the length of a train";
        max_speed(k: STOCK): REAL = "its greatest speed";
        top_speed(k: STOCK): REAL = "a speed that it is tested against wherever it is";
        brake(k: STOCK): REAL = "its least deceleration on the level, in any step";
        reaction(k: STOCK): REAL = "the cycle plus its brake delay";
        cutoff(k: STOCK): REAL = "the cycle plus the time until its traction is off";
        grade(k: STOCK, l: LANE): REAL = "g times a lane's downhill gradient; on a climb, less its rotating mass's share";

        step_stock(gear: STEP): STOCK = "the type of train whose step it is";
        step_from(gear: STEP): REAL = "the speed at which it begins";
        step_to(gear: STEP): REAL = "the speed at which it ends";
        topmost(gear: STEP): FLAG = "it has no end";
        step_accel(gear: STEP): REAL = "the greatest acceleration in it, on the level";
        step_brake(gear: STEP): REAL = "the least deceleration in it, on the level";
        worst_accel(gear: STEP): REAL = "the greatest acceleration in it or below";
        worst_brake(gear: STEP): REAL = "the least deceleration in it or below";

        arc_curve(arc: ARC): ARC = "the curve of a span, by its first span";
        arc_begin(arc: ARC): REAL = "how far the train has run where the span begins";
        arc_end(arc: ARC): REAL = "how far where it ends";
        arc_energy(arc: ARC): REAL = "the bound on the square of the speed where it begins";
        arc_gain(arc: ARC): REAL = "the acceleration of that bound";
        arc_pull(arc: ARC): REAL = "the pull of the slope that it allows for";
        arc_next(arc: ARC): ARC = "the span after it";
        arc_rests(arc: ARC): FLAG = "it is the last";
        curve_stock(arc: ARC): STOCK = "the type of train that a curve is for";
        curve_cutoff(arc: ARC): REAL = "how far it allows for traction";
        curve_braking(arc: ARC): REAL = "from where on it counts on the brake";
        curve_stop(arc: ARC): REAL = "where it ends";

        ramp_curve(ramp: RAMP): RAMP = "the contract's curve of a span, by its first span";
        ramp_begin(ramp: RAMP): REAL = "how far the train has run where the span begins";
        ramp_end(ramp: RAMP): REAL = "how far where it ends";
        ramp_energy(ramp: RAMP): REAL = "the bound on the square of the speed where it begins";
        ramp_gain(ramp: RAMP): REAL = "the acceleration of that bound";
        ramp_pull(ramp: RAMP): REAL = "the pull of the slope that it allows for";
        ramp_next(ramp: RAMP): RAMP = "the span after it";
        ramp_rests(ramp: RAMP): FLAG = "it is the last";
        contract_stock(ramp: RAMP): STOCK = "the type of train that a contract's curve is for";
        contract_speed(ramp: RAMP): REAL = "the speed that it allows for until the brake acts";
        contract_braking(ramp: RAMP): REAL = "from where on it counts on the brake";
        contract_stop(ramp: RAMP): REAL = "where it ends";

        has_track(g: SEGMENT): FLAG = "the segment is no entry or exit";
        some_lane(g: SEGMENT): LANE = "one of its lanes";
        locked(g: SEGMENT): FLAG = "its protection is lock";

        site(l: LANE): SEGMENT = "the segment that a lane runs through";
        from(l: LANE): JOINT = "the joint where it begins";
        to(l: LANE): JOINT = "the joint where it ends";
        length(l: LANE): REAL = "its length";
        limit(l: LANE): REAL = "its speed limit";
        slope(l: LANE): REAL = "g times its gradient, up or down";
        down(l: LANE): REAL = "g times its downhill gradient, or 0";
        band(l: LANE): BAND = "the band in which that lies";
        approach_energy(l: LANE): REAL = "the square of the speed that an arriving train is under by the time it is there";
        platform(l: LANE): FLAG = "it ends in a station's stop mark";
        buffer_stop(l: LANE): FLAG = "it ends in a buffer stop";
        junction(l: LANE): FLAG = "it leads through a junction";
        signal(l: LANE): REAL = "how far along it the junction's signal stands";
        foul(l: LANE): REAL = "how far along it a train begins to foul the junction";
        meet(l: LANE): REAL = "how far along it the meeting point lies, or else its length";

        leads_in(j: JOINT): FLAG = "the joint leads into a segment with track";
        some_onward(j: JOINT): LANE = "one of the lanes that begin there";
        source(j: JOINT): FLAG = "no lane ends there";
        feeder(j: JOINT): LANE = "one of the lanes that end there";
        two_way(j: JOINT): FLAG = "it lies on a run";
        run(j: JOINT): RUN = "that run";
        heading(j: JOINT): REAL = "its direction on that run";
        reverse(j: JOINT): JOINT = "the same port, passed the other way";
        origin(j: JOINT): ENTRY = "the entry whose trains may reach it on their first permit";
        distance(j: JOINT): REAL = "how far it is from that entry";

        protected(u: RUN): FLAG = "none of the run's segments is unprotected";
        exclusive(u: RUN): FLAG = "it ends in a terminus, so takes one train at a time";

        least(b: BAND): REAL = "the lower end of a band";
        most(b: BAND): REAL = "its upper end";
        in_slow_zone(b: BAND): FLAG = "all track near its lanes has a limit";
        zone_limit(b: BAND): REAL = "the highest of those";

        open(n: ENTRY): FLAG = "the entry is one of the layout's";
        gateway(n: ENTRY): JOINT = "its joint";
        arrival(k: STOCK, n: ENTRY): REAL = "the speed that an arriving train stays under";
        least_gain(k: STOCK, n: ENTRY): REAL = "the least acceleration that this must allow for";
        hurry(k: STOCK, n: ENTRY): REAL = "the longest that its traction may still be on";
        lead(k: STOCK, n: ENTRY): REAL = "the furthest that it runs before its brake acts";
        contract_curve(k: STOCK, n: ENTRY): RAMP = "its braking curve, on the gradient's profile";
        room(k: STOCK, n: ENTRY): REAL = "the distance in which it can stop";

        stock(i: TRAIN): STOCK = "its type";
        initial(i: TRAIN): FLAG = "it is there at the start";
        enters(i: TRAIN): FLAG = "it comes in by an entry";
        entry(i: TRAIN): ENTRY = "that entry";

        train(p: PASSAGE): TRAIN = "the train that makes a passage";
        lane(p: PASSAGE): LANE = "its lane";
        start(p: PASSAGE): REAL = "where it begins, on the train's odometer";
        first(p: PASSAGE): FLAG = "it is the first of its route";
        last(p: PASSAGE): FLAG = "it is the last of its route";
        previous(p: PASSAGE): PASSAGE = "the passage before it";
        step(p: PASSAGE): REAL = "how many come before it";
        before(p: PASSAGE): STAY = "the stay that it is part of, up to the meeting point";
        after(p: PASSAGE): STAY = "the stay that it is part of, beyond the meeting point";

        owner(s: STAY): TRAIN = "the train that makes a stay";
        stay_run(s: STAY): RUN = "its run";
        stay_heading(s: STAY): REAL = "its direction";
    }
    State {
        live(i: TRAIN): FLAG = "the train is on the layout";
        x(i: TRAIN): REAL = "the position of its front";
        v(i: TRAIN): REAL = "its speed";
        authority(i: TRAIN): REAL = "the furthest place up to which it has ever seen the way clear";
        permit(i: TRAIN): FLAG = "it has passed its guard, or set off from an entry";
        trailing(i: TRAIN): FLAG = "it has just arrived, and was handed over behind a tail";
        r(i: TRAIN): REAL = "the time for which its traction may still be on";
        coasting(i: TRAIN): REAL = "the time from then until its brake acts";
        pace(i: TRAIN): REAL = "a speed that it is not above, from which its permit reckons";
        driven(i: TRAIN): REAL = "the worst acceleration of that speed with the traction on";
        rolling(i: TRAIN): REAL = "the worst with the traction off";
        thrust(i: TRAIN): REAL = "the traction's part of the first";
        floor(i: TRAIN): REAL = "the speed from which that covers its steps";
        top(i: TRAIN): REAL = "the highest speed that it can reach under its permit";
        powered_reach(i: TRAIN): REAL = "the furthest that it gets with its traction on";
        reach(i: TRAIN): REAL = "the furthest that it gets before its brake acts";
        target(i: TRAIN): REAL = "the place before which its permit has it stop";
        flat(i: TRAIN): FLAG = "its permit has one deceleration for the way to each place";
        grip(i: TRAIN): REAL = "the weakest step of its brake that such a permit allows for";
        stop_brake(i: TRAIN): REAL = "its worst deceleration on the way to its target";
        on_curve(i: TRAIN): FLAG = "its permit is from the default test";
        curve_base(i: TRAIN): REAL = "where it passed that";
        safe_front(i: TRAIN): REAL = "the furthest on that it then took its front to be";
        current_arc(i: TRAIN): ARC = "the span of that curve which it is on";
        under_contract(i: TRAIN): FLAG = "it is under the curve of a contract";
        contract_base(i: TRAIN): REAL = "where that begins";
        current_ramp(i: TRAIN): RAMP = "the span of that curve which it is on";

        limit_brake(p: PASSAGE): REAL = "a flat permit's worst deceleration on the way to a passage";
        leader(p: PASSAGE): PASSAGE = "the passage of the train that came onto the lane last before it";
        turn(p: PASSAGE): REAL = "its number in the order in which trains came onto the lane";
        served(p: PASSAGE): FLAG = "it has stopped at the platform";
        requested(p: PASSAGE): FLAG = "it has asked for the junction";
        granted(p: PASSAGE): FLAG = "it holds the junction";
        lie(g: SEGMENT): LANE = "the lane for which a junction's points lie";
        held(s: STAY): FLAG = "the train holds the run";
        direction(u: RUN): REAL = "the direction for which a run is set";
    }
    Choice {
        it(): TRAIN = "the train that takes a step";
        here(): PASSAGE = "the passage that the step concerns";
        visit(): STAY = "the stay that the step concerns";
    }
}

// Only the frozen models have these.
symbols! {
    Fixed {
        accel(k: STOCK): REAL = "a train's greatest acceleration on the level";
        threshold(n: ENTRY): REAL = "g times the downhill gradient just inside an entry";
        fall(k: STOCK, n: ENTRY): REAL = "g times the steepest downhill within the room of its trains";
    }
}

/// A value that a transition chooses.
pub(crate) fn choice(name: &str, sort: Sort) -> Term {
    Symbol::new(name, &[], sort, Role::Choice).apply([])
}

/// A value that a transition chooses for each passage.
pub(crate) fn choice_for(name: &str, sort: Sort, passage: Term) -> Term {
    Symbol::new(name, &[PASSAGE], sort, Role::Choice).apply([passage])
}

/// The number behind a flag.
pub(crate) fn number_of(flag: Formula) -> Term {
    match flag {
        Formula::Set(term) => term,
        other => unreachable!("{other:?} is no flag"),
    }
}
