//! The trains of a layout's `dispatch` section: `live` where doubt is against them, or `deadlock` where it is for them.

use trackproof_check::situation::{Answer, Bias, Situation, Unfit};
use trackproof_layout::Layout;

use crate::order::{Decision, Effort, find};

const IN_BETWEEN: &str = "the trains could all arrive if they crept up with no margin, but no order was found that \
                          holds with the room that their controllers need and their sensors' worst errors";

fn search(situation: &Situation, effort: Effort) -> Result<Decision, Unfit> {
    find(situation, effort).map_err(Unfit::Unknown)
}

/// Searches among just the trains that `found` has stuck, with doubt for them, until none of those can be left out.
fn confirmed(layout: &Layout, mut found: Decision, effort: Effort) -> Result<Option<Decision>, Unfit> {
    while matches!(found.answer, Answer::Deadlock(_)) {
        let situation = Situation::for_answer(layout, &found.answer)?;
        found = search(&situation, effort)?;
        if matches!(&found.answer, Answer::Deadlock(it) if it.trains.len() == situation.trains.len()) {
            return found.checked(&situation, effort).map(Some).map_err(Unfit::Unknown);
        }
    }
    Ok(None)
}

/// Decides whether they can all reach their targets.
pub fn decide_on_layout(layout: &Layout, effort: Effort) -> Result<Decision, Unfit> {
    (effort.progress)("finding where the trains can stand");
    let no_proof = |unfit| match unfit {
        Unfit::Unknown(doubt) => {
            Unfit::Unknown(format!("no order of moves was found, but that shows no deadlock: {doubt}"))
        }
        refused => refused,
    };
    let doubt = match Situation::of_layout(layout, Bias::Cautious) {
        Ok(situation) => {
            let found = search(&situation, effort)?;
            if matches!(found.answer, Answer::Live(_)) {
                return found.checked(&situation, effort).map_err(Unfit::Unknown);
            }
            // Trains that are stuck when doubt is against them are the likeliest to be stuck anyway.
            if let Some(decision) = confirmed(layout, found, effort).map_err(no_proof)? {
                return Ok(decision);
            }
            IN_BETWEEN.to_owned()
        }
        Err(Unfit::Unknown(doubt)) => doubt,
        Err(refused) => return Err(refused),
    };
    let found = search(&Situation::of_layout(layout, Bias::Generous).map_err(no_proof)?, effort)?;
    confirmed(layout, found, effort)?.ok_or(Unfit::Unknown(doubt))
}
