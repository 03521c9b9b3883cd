//! The symbols of the model of a service. A *point* is a moment of the unhindered run, and a *room*
//! is a kind of place with a band of slopes.

use trackproof_kernel::{Formula, Role, Sort, Symbol, Term};

use crate::trusted::vocabulary::{REAL, TRAIN, symbol, symbols};

pub(super) const POINT: Sort = Sort::Index("point");
pub(super) const STATION: Sort = Sort::Index("station");
pub(super) const ROOM: Sort = Sort::Index("room");
pub(super) const PLACE: Sort = Sort::Index("place");
pub(super) const RANK: Sort = Sort::Index("rank");

symbols! {
    Variable {
        i(): TRAIN = "any train";
        j(): TRAIN = "any train, perhaps the same";
        p(): POINT = "any point of the run";
        q(): POINT = "any point, perhaps the same";
        s(): STATION = "any arrival at a station";
        b(): ROOM = "any room";
        r(): RANK = "either the first train or a follower";
        speed(): REAL = "the measured speed in a test";
        distance(): REAL = "the measured distance to the place in a test";
        pull(): REAL = "g times the steepest downhill that a test allows for";
    }
    Fixed {
        max_delay(): REAL = "the longest hold at one station";
        recovery(): REAL = "the time that the timetable adds to each leg";
        age(): REAL = "how old news of the train ahead can be";
        speed_error(): REAL = "the greatest error of a measured speed";
        top_speed(): REAL = "the highest measured speed";
        total_bound(): REAL = "the bound on the total lateness";
        first(): TRAIN = "the first train";
        number(i: TRAIN): REAL = "how many trains go before it";
        leader(i: TRAIN): TRAIN = "the train before it; for the first, the last";
        rank(i: TRAIN): RANK = "whether it is the first or a follower";
        start(i: TRAIN): REAL = "when it is due to leave";
        exposed(i: TRAIN): FLAG = "it is not claimed to run unhindered";
        train_bound(i: TRAIN): REAL = "the bound on the sum of its lateness";
        trains_bound(i: TRAIN): REAL = "the sum of that over it and the trains before it";
        origin(): POINT = "the point at which a train is not yet on the line";
        last(): POINT = "the point at which it has been taken off";
        order(p: POINT): REAL = "how many points come before it";
        next(p: POINT): POINT = "the point after it";
        previous(p: POINT): POINT = "the point before it";
        plan(p: POINT): REAL = "when a train that is on time passes it, after its start";
        calls(p: POINT): FLAG = "a dwell begins here";
        dwell(p: POINT): REAL = "that dwell";
        counts(p: POINT): FLAG = "this is an arrival, at which lateness is counted";
        station(p: POINT): STATION = "the last arrival at or before it";
        tested(p: POINT): FLAG = "the train needs to pass tests until the next point";
        reach(p: POINT): REAL = "the furthest position in those tests";
        fastest(p: POINT): REAL = "the highest true speed in those tests";
        restart(p: POINT): REAL = "the most time lost after the last hindrance there";
        kind(b: ROOM): PLACE = "its kind of place: a tail or a signal";
        least_pull(b: ROOM): REAL = "the least pull of its band";
        most_pull(b: ROOM): REAL = "the greatest pull of its band";
        for_tail(b: ROOM): FLAG = "its place is a tail";
        error(b: ROOM): REAL = "by how much a measured distance may be short";
        constant(b: ROOM): REAL = "the distance that passes the test at rest";
        linear(b: ROOM): REAL = "what that grows by with the speed";
        square(b: ROOM): REAL = "and with its square";
        band_begins(p: POINT, b: ROOM): REAL = "the nearest place for which a test there allows for that band";
        behind(p: POINT, c: PLACE): REAL = "the nearest such place behind a train that has passed the point";
        horizon(p: POINT, c: PLACE): REAL = "the position from which on such a place is not tested there";
        offset(r: RANK): REAL = "what the odometer of the train ahead is behind by: a lap, for the first train";
        needed(r: RANK, p: POINT): POINT = "the point of the train ahead from which on no test there fails";
        due(i: TRAIN, p: POINT): REAL = "the latest time at which the train passes the point";
        bound(i: TRAIN, s: STATION): REAL = "the bound on its lateness there";
        bound_so_far(i: TRAIN, s: STATION): REAL = "the sum of that over the stations so far";
    }
    State {
        now(): REAL = "the time";
        passed(i: TRAIN): POINT = "the last point that the train has passed";
        passed_at(i: TRAIN, p: POINT): REAL = "when it passed a point";
        deadline(i: TRAIN): REAL = "when it passes the next at the latest, unless it is hindered";
        hindered(i: TRAIN): FLAG = "it has been hindered";
        late(i: TRAIN, s: STATION): REAL = "how late it arrived, or 0";
        late_sum(i: TRAIN): REAL = "the sum of that over its arrivals";
        late_total(i: TRAIN): REAL = "the sum of that over it and the trains before it";
    }
    Choice {
        it(): TRAIN = "the train that takes the step";
        here(): POINT = "the point that the step is about";
        later(): REAL = "the time at the end of a wait";
        lateness(): REAL = "how late the train arrives";
        ready(): REAL = "when its dwell and the timetable let it leave";
        hold(): REAL = "how much longer it is held";
        room(): ROOM = "the room of the test that fails";
        place(): REAL = "where the news puts that test's place";
        speed_read(): REAL = "the speed that the test measures";
        distance_read(): REAL = "the distance that it measures";
    }
}
