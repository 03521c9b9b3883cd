//! The symbols that fouling track adds. A *zone* is the part of one lane that lies in a stretch of such track.

use trackproof_kernel::{Formula, Role, Sort, Symbol, Term};

use crate::trusted::vocabulary::{LANE, REAL, symbol, symbols};

pub(crate) const ZONE: Sort = Sort::Index("zone");

symbols! {
    with_glossary:
    Variable {
        z(): ZONE = "any zone, that is, a part of a lane on which a train obstructs other track";
        y(): ZONE = "any zone, perhaps the same";
    }
    Fixed {
        zone_lane(z: ZONE): LANE = "the lane of a zone";
        zone_begins(z: ZONE): REAL = "how far along that it begins";
        zone_ends(z: ZONE): REAL = "how far along it ends";
        zone_group(z: ZONE): REAL = "the number of its junction, or of its pair in `fouls`";
        zone_side(z: ZONE): REAL = "the number of its leg, or of its stretch in that pair";
        zone_locked(z: ZONE): FLAG = "a lock keeps the sides of its group apart";
        zone_signal(z: ZONE): FLAG = "trains wait for that lock where it begins, as they need not have it already";
    }
}
