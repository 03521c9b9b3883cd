//! The trains of a layout's `dispatch` section: `live` where doubt is against them, or `deadlock` where it is for them.

use trackproof_check::situation::{Bias, Situation, Unfit};
use trackproof_layout::Layout;

use crate::order::{Decision, Effort, find};

const IN_BETWEEN: &str = "the trains could all arrive if they crept up with no margin, but no order was found that \
                          holds with the room that their controllers need and their sensors' worst errors";

/// Decides whether they can all reach their targets.
pub fn decide_on_layout(layout: &Layout, effort: Effort) -> Result<Decision, Unfit> {
    let mut doubts = Vec::new();
    for bias in [Bias::Cautious, Bias::Generous] {
        (effort.progress)("finding where the trains can stand");
        let found = Situation::of_layout(layout, bias).and_then(|situation| {
            let found = find(&situation, effort, bias == Bias::Generous).map_err(Unfit::Unknown)?;
            let settles = Some(found).filter(|found| found.answer.bias() == bias);
            settles.map(|found| found.checked(&situation, effort).map_err(Unfit::Unknown)).transpose()
        });
        match found {
            Ok(Some(decision)) => return Ok(decision),
            Ok(None) => {}
            Err(Unfit::Unknown(doubt)) => doubts.push((bias, doubt)),
            Err(refused) => return Err(refused),
        }
    }
    Err(Unfit::Unknown(match doubts.into_iter().next() {
        Some((Bias::Cautious, doubt)) => doubt,
        Some((Bias::Generous, doubt)) => format!("no order of moves was found, but that shows no deadlock: {doubt}"),
        None => IN_BETWEEN.to_owned(),
    }))
}
