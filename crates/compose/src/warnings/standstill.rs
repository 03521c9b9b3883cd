//! Trains that their own tests never let start.

use trackproof_exact::Rational;
use trackproof_layout::{Control, Stock, Symbol};
use trackproof_model::{Ground, Network, Surge, top_speeds};

use super::warning::Warning;

/// In metres, furthest first, as nearly every guard passes there. The rest are 5% apart, down to a centimetre.
fn distances() -> impl Iterator<Item = Rational> {
    let near = std::iter::successors(Some(100_000_000), |centimetres| Some(centimetres * 20 / 21));
    [1_000_000_000_000].into_iter().chain(near.take_while(|&it| it > 0)).map(|it| Rational::new(it, 100))
}

/// `A` and `B` of the flat test for a train that reads its speed as 0.
fn rates_from_rest(control: &Control, stock: &Stock, pull: &Rational) -> [Rational; 2] {
    let (speed, time) = (control.assumed_speed_error(), control.reaction(stock).max(control.assumed_reaction(stock)));
    let stays_in = |&step: &usize| stock.step_at(&(speed + (stock.worst_up_to(step).0 + pull) * &time)) <= step;
    let (accel, brake) = stock.worst_up_to((0..stock.steps.len()).find(stays_in).unwrap_or_default());
    [control.assumes.accel.clone().unwrap_or(accel + pull), control.assumes.brake.clone().unwrap_or(brake - pull)]
}

/// The speed that a train's tests allow for when it starts from rest, on a slope that pulls so.
fn peak_from_rest(control: &Control, stock: &Stock, pull: &Rational) -> Rational {
    let (speed, time) = (control.assumed_speed_error(), control.assumed_reaction(stock));
    match control.follows_profile(stock) {
        true => Surge::new(stock, &time, speed, &Ground::even(stock, pull)).top,
        false => speed + &rates_from_rest(control, stock, pull.max(&Rational::ZERO))[0] * time,
    }
}

/// Tries distances exactly. A solver could decide it for all of them, but may take any time over a hard guard.
fn can_start(control: &Control, stock: &Stock, top_speed: &Rational, pulls: &[&Rational]) -> bool {
    let rates = Vec::from_iter(pulls.iter().map(|pull| rates_from_rest(control, stock, pull)));
    let passes = |gap: &Rational, [accel, brake]: &[Rational; 2]| {
        let value = |symbol| match symbol {
            Symbol::Speed => control.assumed_speed_error().clone(),
            Symbol::Gap => gap.clone(),
            Symbol::Buffer => control.buffer.clone(),
            Symbol::Accel => accel.clone(),
            Symbol::Brake => brake.clone(),
            Symbol::Reaction => control.assumed_reaction(stock),
        };
        // A division by zero is the verdict's business.
        control.guard.condition.holds(&value) != Some(false)
    };
    peak_from_rest(control, stock, pulls[0]) <= *top_speed
        && distances().any(|gap| rates.iter().any(|rates| passes(&gap, rates)))
}

/// The types of train that their tests never let start from rest.
pub(super) fn never_starting(network: &Network) -> Vec<usize> {
    let all = || network.lanes().iter().map(|lane| &lane.down);
    let (Some(gentlest), Some(steepest)) = (all().min(), all().max()) else { return Vec::new() };
    let (layout, mut pulls) = (network.layout(), vec![gentlest, steepest]);
    pulls.dedup();
    let trains = layout.stock().iter().zip(top_speeds(network)).enumerate();
    trains
        .filter(|(_, (stock, top))| !can_start(layout.control(), stock, top, &pulls))
        .map(|(index, _)| index)
        .collect()
}

/// Warns of each of those.
pub(super) fn of_guard(network: &Network) -> Vec<Warning> {
    let layout = network.layout();
    let warning = |stock: &Stock| {
        let cause = "from rest it fails them at every distance from the train ahead that was tried";
        let message = format!("the guard and speed tests never let {} move: {cause}", stock.id);
        Warning::of_line(layout.control().guard.line.or(Some(stock.line)), message)
    };
    never_starting(network).into_iter().map(|index| warning(&layout.stock()[index])).collect()
}
