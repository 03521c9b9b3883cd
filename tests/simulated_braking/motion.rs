//! One train's motion, against figures in closed form.

use trackproof_sim::{Command, Motion, Profile, Vehicle};

use super::{read, stepped};

/// The front and the speed after a command and some time, on lanes that are each a length and a pull.
fn after(keys: &str, lanes: &[(f64, f64)], start: (f64, f64), command: Command, seconds: f64) -> (f64, f64) {
    let text =
        stepped("", "ring, one_way, length: 9 km", "[ring, ring]").replace("id: unit,", &format!("id: unit, {keys}"));
    let (vehicle, mut profile) = (Vehicle::from(&read(&text).stock()[0]), Profile::default());
    lanes.iter().for_each(|&(length, pull)| profile.push(length, pull, None));
    let mut motion = Motion::new(vehicle, start.0, start.1);
    motion.command(Command::Drive(9.0));
    for _ in 0..7 {
        motion.command(command);
        motion.advance(&profile, seconds / 7.0, |_| ());
    }
    [motion.front(), motion.speed()].map(|value| (value * 1e6).round() / 1e6).into()
}

const POWER: Command = Command::Drive(9.0);

#[test]
fn traction_follows_its_steps() {
    assert_eq!(after("", &[], (0.0, 0.0), POWER, 20.0), (175.0, 15.0));
}

#[test]
fn a_train_pulls_until_the_cut_off_coasts_and_then_brakes_by_its_steps() {
    // 19.75 m to reach 20 m/s, 40 m of coasting, 175 m down to 15 m/s and 112.5 m to rest.
    assert_eq!(after("", &[], (0.0, 19.5), Command::Brake, 60.0), (347.25, 0.0));
}

#[test]
fn a_climb_counts_once_all_of_the_train_is_on_it_and_a_rotating_mass_lessens_it() {
    // At 4 m/s its tail comes onto the climb, from outside or from level track.
    assert_eq!(after("", &[(900.0, -0.5)], (92.0, 0.0), POWER, 8.0), (120.0, 6.0));
    assert_eq!(after("", &[(50.0, 0.0), (900.0, -0.5)], (142.0, 0.0), POWER, 8.0), (170.0, 6.0));
    assert_eq!(after("rotating_mass: 25 %,", &[(900.0, -0.5)], (200.0, 0.0), POWER, 10.0), (230.0, 6.0));
    assert_eq!(after("rotating_mass: 25 %,", &[(900.0, 0.25)], (200.0, 0.0), POWER, 4.0), (210.0, 5.0));
}

#[test]
fn on_a_steep_climb_a_train_balances_between_two_steps_or_stalls_and_never_rolls_back() {
    assert_eq!(after("", &[(9000.0, -0.75)], (100.0, 0.0), POWER, 100.0), (900.0, 10.0));
    assert_eq!(after("", &[(9000.0, -0.75)], (100.0, 11.0), POWER, 10.0), (202.0, 10.0));
    assert_eq!(after("", &[(9000.0, -1.5)], (100.0, 5.0), POWER, 100.0), (125.0, 0.0));
}
