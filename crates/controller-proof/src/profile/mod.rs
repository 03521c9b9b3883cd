//! If `profile::shield` allows, then it has drawn a curve that the layout's theorem covers, and that curve meets every
//! target, however many steps, gradients and targets there are.
//!
//! The exported function itself runs on `numbers` and `lists` that record a `path`. `explore` takes every path, and
//! `loops` cuts each loop at its head, as in Hoare's logic. `premises` and `claims` are the statement. `invariants`, and
//! the notes in the code, are hints: a wrong one makes a step fail.

mod claims;
mod explore;
mod invariants;
mod lists;
mod loops;
mod numbers;
mod odometry;
mod path;
mod premises;

use trackproof_controller::profile::{self, Config, Odometry, Profile, State, Train};
use trackproof_controller::{Acceleration, Braking, Length, Share, Speed, SpeedLimit, Time};
use trackproof_kernel::{Proof, Sequent};

use crate::argument::{Argument, Unproved};
use crate::shield::source::way_out;
use explore::Explorer;
use lists::{Accel, Brake, Stretches, Targets};
use numbers::{Answer, Whole};

type Shield =
    fn(&Train<Accel, Brake, Whole>, &State<Whole>, &Profile<Stretches, Whole>, &Targets, Acceleration<Whole>) -> Answer;

/// The test that follows a profile, as it is when run on symbols.
#[derive(Clone, Copy)]
pub struct ProfileCode {
    /// The decision.
    pub shield: Shield,
    /// The bound on the error of a position.
    pub error_after: fn(&Odometry<Whole>, Length<Whole>) -> Option<Length<Whole>>,
    /// The name and text of each file of those two.
    pub sources: &'static [(&'static str, &'static str)],
}

macro_rules! sources {
    ($($file:literal)*) => { &[$(($file, include_str!(concat!("../../../controller/src/profile/", $file)))),*] };
}

fn run_shield(shield: Shield) {
    let input = Whole::input;
    let config = Config {
        length: Length(input("length")),
        max_speed: SpeedLimit(input("max_speed")),
        climb: Braking(input("climb")),
        cycle: Time(input("cycle")),
        traction: Time(input("traction")),
        build_up: Time(input("build_up")),
        buffer: Length(input("buffer")),
        speed_error: Speed(input("speed_error")),
        odometry: Odometry { fixed: Length(input("fixed")), share: Share(input("share")) },
    };
    let train = Train { config, accel: Accel::default(), brake: Brake::default() };
    let position_error = Length(input("position_error"));
    let state = State { speed: Speed(input("speed")), age: Time(input("age")), position_error };
    let profile = Profile { begins: Length(input("begins")), stretches: Stretches::default() };
    path::with(premises::assume);
    if let Answer(Some(allowed)) = shield(&train, &state, &profile, &Targets, Acceleration(input("proposed"))) {
        let allowed = allowed.term();
        path::with(|path| claims::allowed(path, &allowed));
    }
}

impl ProfileCode {
    /// The controller crate's.
    pub const SHIPPED: Self = Self {
        shield: profile::shield,
        error_after: profile::error_after,
        sources: sources!("decision.rs" "ground.rs" "odometry.rs" "ranges.rs" "surge.rs" "targets.rs" "walk.rs"),
    };

    /// Gives the number of different operations that were bounded.
    pub(crate) fn show(&self, argument: &mut Argument) -> Result<usize, Unproved> {
        for (file, text) in self.sources {
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//") && *line != "values! {");
            if let Some(word) = code.filter_map(way_out).next() {
                let claim = format!("{file} depends on its arguments alone, as it has {word}");
                return Err(Unproved::new("Profile", &claim));
            }
        }
        let mut explorer = Explorer::new(argument);
        explorer.take_every_path("odometry", || odometry::run(self.error_after))?;
        explorer.take_every_path("inputs", || run_shield(self.shield))?;
        Ok(explorer.operations())
    }

    /// Makes this part of the argument by itself.
    pub fn prove(&self, mut search: impl FnMut(&Sequent) -> Option<Proof>) -> Result<(), Unproved> {
        self.show(&mut Argument::new(&mut search)).map(drop)
    }
}
