//! The symbols of the interlocking. Those of a train's motion are the same as under moving block.
//!
//! A *row* is a route of the control table, or the way of a train that has reversed to its signal. Its *cells* are
//! the parts of its way and overlap that lie in one section each, measured from its signal. A *setting* is one
//! occasion on which a row is set, and a *stage* is a part of the life of a setting.

use trackproof_kernel::{Formula, Role, Sort, Symbol, Term};

use crate::trusted::vocabulary::{ENTRY, REAL, SEGMENT, STOCK, TRAIN, symbol, symbols};

pub(crate) const ROW: Sort = Sort::Index("row");
pub(crate) const CELL: Sort = Sort::Index("cell");
pub(crate) const POST: Sort = Sort::Index("post");
pub(crate) const SECTION: Sort = Sort::Index("section");
pub(crate) const LOCK: Sort = Sort::Index("lock");
pub(crate) const PASSING: Sort = Sort::Index("passing");
pub(crate) const VACANCY: Sort = Sort::Index("vacancy");
pub(crate) const CONFLICT: Sort = Sort::Index("conflict");
pub(crate) const STAGE: Sort = Sort::Index("stage");
pub(crate) const BAR: Sort = Sort::Index("bar");
pub(crate) const SETTING: Sort = Sort::Index("setting");

symbols! {
    with_glossary:
    Variable {
        c(): SETTING = "any setting of a route";
        e(): SETTING = "any setting, perhaps the same";
        y(): CELL = "any cell, that is, the part of a route in one section";
        z(): CELL = "any cell, perhaps the same";
        w(): ROW = "any row of the control table";
        o(): POST = "any signal, entry, exit or buffer stop";
        h(): LOCK = "any lock of a row: its route lock, or that of some points";
        f(): PASSING = "any passing of a row over points";
        vacancy(): VACANCY = "any entry in a row's `clear`";
        conflict(): CONFLICT = "any entry in a row's `conflicts`";
        stage(): STAGE = "any stage of a row";
        bar(): BAR = "any bar: some stages of a row, and a row that would take track which is then claimed";
    }
    Fixed {
        shortest(): REAL = "the length of the shortest train";
        gentlest(k: STOCK): REAL = "the least acceleration that a permit allows for: its weakest step, on the steepest climb";
        release_speed(): REAL = "the speed up to which a train may pass a signal at danger";
        points_section(g: SEGMENT): SECTION = "the section of a junction's points";
        section_before(o: POST): SECTION = "the section in which a route ends at a post";
        section_beyond(o: POST): SECTION = "the first section that a route from a post enters";

        is_route(w: ROW): FLAG = "the row is one of the control table";
        is_turn(w: ROW): FLAG = "it is the way of a train that has reversed";
        begins(w: ROW): POST = "where it begins";
        ends(w: ROW): POST = "where it ends";
        from_signal(w: ROW): FLAG = "it begins at a signal";
        to_signal(w: ROW): FLAG = "it ends at a signal that trains may overrun";
        leads_out(w: ROW): FLAG = "it ends at the edge of the layout";
        way_in(w: ROW): ENTRY = "the entry at which it begins";
        span(w: ROW): REAL = "its length";
        is_whole(w: ROW): FLAG = "its points lead to its exit, and it comes to no section twice";
        is_plain(w: ROW): FLAG = "no points lie between its exit signal and the next detector";
        first_cell(w: ROW): CELL = "the first cell that it enters";
        last_cell(w: ROW): CELL = "the cell of its exit";
        final_cell(w: ROW): CELL = "the last cell of its overlap, or else that of its exit";
        open_end(w: ROW): FLAG = "its overlap ends at a buffer stop or the edge of the layout";
        overrun(w: ROW): ENTRY = "the contract of a train that passes its exit at danger";
        tail_reach(w: ROW): REAL = "how far beyond its exit the tail of such a train can get";

        warns(n: ENTRY): FLAG = "the contract is that of a train which is warned of a signal at danger";
        warned_row(n: ENTRY): ROW = "the row that ends at that signal";
        warning_distance(n: ENTRY): REAL = "how far before it the warning comes";

        cell_row(y: CELL): ROW = "the row of a cell";
        section(y: CELL): SECTION = "its section";
        enter(y: CELL): REAL = "where the row enters it";
        leave(y: CELL): REAL = "where the row leaves it";
        counted(y: CELL): FLAG = "it is not what is left of the section of the row's own signal";
        overlap(y: CELL): FLAG = "it lies beyond the section of the row's exit";
        fouls(y: CELL, z: CELL): FLAG = "trains in two cells may obstruct each other";
        clash(y: CELL, z: CELL): FLAG = "two cells must not be claimed at once";

        lock_row(h: LOCK): ROW = "the row of a lock";
        locks_points(h: LOCK): FLAG = "it is no route lock";
        lock_points(h: LOCK): SEGMENT = "its points";
        lock_position(h: LOCK): REAL = "how the row needs them to lie";
        lock_section(h: LOCK): SECTION = "the section whose vacating releases it";
        on_standing(h: LOCK): FLAG = "a train that stands in that section releases it too";
        tracked(h: LOCK): FLAG = "the row passes through that section";
        lock_cell(h: LOCK): CELL = "the cell in which it does";
        lasts(h: LOCK): REAL = "how far the tail gets before the lock can fall";

        passing_cell(f: PASSING): CELL = "the cell in which a row passes points";
        passing_points(f: PASSING): SEGMENT = "those points";
        passing_position(f: PASSING): REAL = "how they must lie for that";
        passing_lock(f: PASSING): LOCK = "the row's lock on them";

        vacancy_row(vacancy: VACANCY): ROW = "the row that needs a section clear";
        vacancy_section(vacancy: VACANCY): SECTION = "that section";
        conflict_row(conflict: CONFLICT): ROW = "the row that lists a conflict";
        conflict_lock(conflict: CONFLICT): LOCK = "the route lock of the row that it lists";

        stage_row(stage: STAGE): ROW = "the row of a stage";
        waiting(stage: STAGE): FLAG = "the row is set, and not yet used";
        gave_up(stage: STAGE): FLAG = "its train has stood at its exit, or has passed that at proceed";
        since(stage: STAGE): REAL = "where the train's tail is when the stage begins";
        until(stage: STAGE): REAL = "where it is when the stage ends";

        bar_for(stage: STAGE, w: ROW): BAR = "the bar to a row in a stage";
        bar_stage(bar: BAR): STAGE = "the first stage of a bar";
        bar_end(bar: BAR): STAGE = "its last stage";
        taker(bar: BAR): ROW = "the row that it bars";
        bar_lock(bar: BAR): LOCK = "a lock that is held in those stages";
        bar_conflict(bar: BAR): CONFLICT = "an entry of the row's `conflicts`";
        bar_points(bar: BAR): LOCK = "an entry of its `points`";
        bar_passing(bar: BAR): PASSING = "points that are claimed in them";
        bar_vacancy(bar: BAR): VACANCY = "an entry of its `clear`";
        bar_cell(bar: BAR): CELL = "a cell that is occupied in them";

        row(c: SETTING): ROW = "the row of a setting";
    }
    State {
        is_set(c: SETTING): FLAG = "the setting has been made";
        promised(c: SETTING): FLAG = "a train's authority takes in its row";
        user(c: SETTING): TRAIN = "that train";
        base(c: SETTING): REAL = "where the row begins, on that train's odometer";
        prior(c: SETTING): SETTING = "the setting by which that train comes to it";
        onward(c: SETTING): FLAG = "the train's authority goes on beyond its exit";
        stood(c: SETTING): FLAG = "the train has stood at its exit";
        latest(w: ROW): SETTING = "the last setting of a row";
        is_held(h: LOCK): FLAG = "the lock is held";
        touched(h: LOCK): FLAG = "its section has been occupied since its row was used";
        lying(g: SEGMENT): REAL = "how a junction's points lie";

        head(i: TRAIN): SETTING = "the last setting that a train's authority takes in";
        overran(i: TRAIN): FLAG = "it has passed the exit of that at danger";
        blind(i: TRAIN): FLAG = "its permit was given as if the line were clear";
        watch(i: TRAIN): REAL = "the place where it is warned of the first signal at danger";
        warning(i: TRAIN): ENTRY = "its contract there";
        creeping(i: TRAIN): FLAG = "its permit was given for the release speed";
        release_at(i: TRAIN): REAL = "the signal at which it is down to that speed";
        release_brake(i: TRAIN): REAL = "a flat permit's worst deceleration on the way there";
        release_gap(i: TRAIN): REAL = "the distance at which its own curve is down to that speed";
    }
    Choice {
        this(): SETTING = "the setting that a step concerns";
        that(): SETTING = "another that it concerns";
        this_cell(): CELL = "the cell that it concerns";
        this_lock(): LOCK = "the lock that it concerns";
    }
}
