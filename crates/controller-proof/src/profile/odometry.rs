//! `error_after` gives no less than the error after any true run from which the measured one could have come.

use trackproof_controller::profile::Odometry;
use trackproof_controller::{Length, Share};

use super::claims::get;
use super::numbers::Whole;
use super::path::{self, symbol};
use super::premises::{is_rounded, real};

pub(super) fn run(error_after: fn(&Odometry<Whole>, Length<Whole>) -> Option<Length<Whole>>) {
    let odometry = Odometry { fixed: Length(Whole::input("fixed")), share: Share(Whole::input("share")) };
    let Some(Length(bound)) = error_after(&odometry, Length(Whole::input("measured"))) else { return };
    let (bound, run, error, share) = (bound.term(), real("run"), real("error"), symbol("share"));
    path::with(|path| {
        let rounded_up =
            [("fixed", Length::IS_ROUNDED_UP), ("measured", Length::IS_ROUNDED_UP), ("share", Share::IS_ROUNDED_UP)];
        rounded_up.into_iter().for_each(|(input, is_up)| path.assume(is_rounded(&symbol(input), &real(input), is_up)));
        path.assume((&error * Share::PER_SI).equals(real("fixed") * Share::PER_SI + real("share") * &run));
        path.assume(run.at_least(0) & run.at_most(real("measured") + &error));

        path.scale(&run, &real("share"), &share);
        path.scale(&share, &run, &(get(&path.notes, "run") + &error));
        path.scale(&(-share + Share::PER_SI), &bound, &error);
        path.claim("the error of a position is not underestimated", error.at_most(bound));
    });
}
