//! The integer decision implies the real-valued test.
//!
//! The real values are any from which the integers could have come by rounding to the safe side.
//! The test is the model's own: the default guard as it is parsed, and the speed test. Only the
//! premises and the last step are trusted; the steps between are hints.

use trackproof_controller::{Acceleration, Braking, Descent, Distance, Length, Speed, SpeedLimit, Time};
use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Term};
use trackproof_layout::Guard;
use trackproof_model::{GRAVITY, TestValues};

use crate::argument::{Argument, Unproved};
use crate::program::{Run, unknown};
use crate::symbolic::{Aim, Case};

fn real(input: &str) -> Term {
    unknown(&format!("real_{input}"))
}

fn in_si(value: &Term, per_si: i64) -> Term {
    value * Rational::new(1, per_si)
}

/// That each input is its real value, rounded as its unit does; and the signs of the real values.
fn rounding(case: Case) -> Vec<Formula> {
    macro_rules! rounded {
        ($($unit:ident: $($input:literal)*;)*) => {
            vec![$($({
                let whole = in_si(&unknown($input), $unit::PER_SI);
                if $unit::IS_ROUNDED_UP { real($input).at_most(whole) } else { whole.at_most(real($input)) }
            }),*),*]
        };
    }
    let mut premises = rounded! {
        Length: "length" "buffer" "position_error" "ends";
        Distance: "distance";
        Speed: "speed" "speed_error";
        SpeedLimit: "max_speed" "limit";
        Time: "reaction" "age";
        Acceleration: "accel";
        Braking: "brake";
        Descent: "descent_in_reach" "descent_on_the_way";
    };
    premises
        .extend(["speed", "speed_error", "reaction", "age", "accel", "descent"].map(|input| real(input).at_least(0)));
    let is_covered_by = |input| real("descent").at_most(real(input));
    premises.push(match case.aim {
        Aim::MaxSpeed => is_covered_by("descent_in_reach"),
        _ => is_covered_by("descent_in_reach") | is_covered_by("descent_on_the_way"),
    });
    premises
}

fn values(case: Case) -> TestValues {
    let pull = |follows_slope| real("descent") * if follows_slope { GRAVITY.clone() } else { Rational::ZERO };
    TestValues {
        speed: real("speed") + real("speed_error"),
        gap: real("distance") - real("position_error") * if case.aim == Aim::Train { 2 } else { 1 },
        buffer: if case.aim == Aim::Train { real("buffer") } else { 0.into() },
        accel: real("accel") + pull(case.accel_follows_slope),
        brake: real("brake") - pull(case.brake_follows_slope),
        reaction: real("reaction") + real("age"),
    }
}

/// The real-valued test, on these values of its symbols.
fn test(aim: Aim, values: &TestValues) -> Formula {
    let is_left = (real("ends") + real("length") + real("position_error")).at_most(0);
    values.brake.above(0)
        & match aim {
            Aim::MaxSpeed => values.peak().at_most(real("max_speed")),
            Aim::Train | Aim::Mark => values.guard(&Guard::default().condition),
            Aim::Limit => is_left | values.peak().at_most(real("limit")) | values.can_slow_to(real("limit")),
        }
}

/// Shows things of the run, each from the part of it that is concerned.
struct Steps<'s, 'a> {
    argument: &'s mut Argument<'a>,
    run: &'s Run,
    premises: Vec<Formula>,
}

impl Steps<'_, '_> {
    /// From `shown`, from the computation of the goal's values back to `given`, and from the
    /// premises about what that involves.
    fn show(&mut self, claim: &str, shown: &[&Formula], given: &[&Term], goal: Formula) -> Result<Formula, Unproved> {
        let given: Vec<Term> = given.iter().copied().cloned().collect();
        let mut uses: Vec<Formula> = shown.iter().copied().cloned().collect();
        let mentioned = |uses: &[Formula]| (Formula::And(uses.to_vec()) & goal.clone()).variables();
        uses.extend(self.run.sources(&mentioned(&uses), &given).into_iter().map(|step| step.definition()));
        let mut involved = mentioned(&uses);
        involved.extend(involved.clone().iter().map(|whole| real(&whole.to_string())));
        let is_relevant = |premise: &&Formula| premise.variables().iter().all(|variable| involved.contains(variable));
        uses.extend(self.premises.iter().filter(is_relevant).cloned());
        self.argument.show(claim, uses, goal)
    }
}

pub(crate) fn show(argument: &mut Argument, run: &Run, case: Case) -> Result<(), Unproved> {
    let named =
        |name| run.names.get(name).ok_or_else(|| argument.unproved(&format!("the decision has a value named {name}")));
    let (speed, time, accel, brake) = (named("speed")?, named("time")?, named("accel")?, named("brake")?);
    let (peak, travel) = (named("peak")?, run.names.get("travel"));
    let given: Vec<&Term> = run.names.values().collect();
    let but = |computed: &Term| given.iter().copied().filter(|value| *value != computed).collect::<Vec<_>>();

    // Short names for the real symbols keep the products few.
    let (truth, [v, t, a, b, w]) = (values(case), ["v", "T", "A", "B", "w"].map(unknown));
    let short =
        TestValues { speed: v.clone(), reaction: t.clone(), accel: a.clone(), brake: b.clone(), ..truth.clone() };
    let means = [
        v.equals(&truth.speed),
        t.equals(&truth.reaction),
        a.equals(&truth.accel),
        b.equals(&truth.brake),
        w.equals(short.peak()),
    ];
    let premises = [rounding(case), run.checks.clone()].concat();
    argument.assume(&[&premises[..], &means].concat());
    let mut steps = Steps { argument, run, premises };

    let under = |real: &Term, whole, per_si| real.at_least(0) & real.at_most(in_si(whole, per_si));
    let v_bound = steps.show("the speed is not underestimated", &[&means[0]], &[], under(&v, speed, Speed::PER_SI))?;
    let t_bound =
        steps.show("the reaction time is not underestimated", &[&means[1]], &[], under(&t, time, Time::PER_SI))?;
    let a_bound = steps.show(
        "the acceleration is not underestimated",
        &[&means[2]],
        &[],
        under(&a, accel, Acceleration::PER_SI),
    )?;
    let b_bound =
        steps.show("the brake is not overestimated", &[&means[3]], &[], in_si(brake, Braking::PER_SI).at_most(&b))?;
    let bounds = [&v_bound, &t_bound, &a_bound, &means[4]];
    let w_bound =
        steps.show("the peak speed is not underestimated", &bounds, &but(peak), under(&w, peak, Speed::PER_SI))?;
    let runs = (&v + &w) * &t * Rational::new(1, 2);
    let way = unknown("s");
    let way_means = way.equals(runs);
    steps.argument.assume(std::slice::from_ref(&way_means));
    let mut facts = vec![b_bound, w_bound.clone()];
    if let Some(travel) = travel {
        let shown = [&v_bound, &t_bound, &w_bound, &way_means];
        facts.push(steps.show(
            "the way until the brake acts is not underestimated",
            &shown,
            &but(travel),
            under(&way, travel, Distance::PER_SI),
        )?);
    }

    let brakes_to =
        |limit: Term| (w.pow(2) - limit.pow(2)).at_most(Term::from(2) * &b * (&truth.gap - &truth.buffer - &way));
    let is_left = (real("ends") + real("length") + real("position_error")).at_most(0);
    let in_short = b.above(0)
        & match case.aim {
            Aim::MaxSpeed => w.at_most(real("max_speed")),
            Aim::Train | Aim::Mark => brakes_to(0.into()),
            Aim::Limit => is_left | w.at_most(real("limit")) | brakes_to(real("limit")),
        };
    let shown: Vec<&Formula> = facts.iter().chain(&run.tests).collect();
    let in_short = steps.show("the comparison is on the safe side", &shown, &given, in_short)?;
    let with_names = argument.show(
        "it is the model's test, in short names",
        vec![in_short, way_means, means[4].clone()],
        test(case.aim, &short),
    )?;
    argument.show("it is the model's test", [&[with_names], &means[..4]].concat(), test(case.aim, &truth)).map(drop)
}
