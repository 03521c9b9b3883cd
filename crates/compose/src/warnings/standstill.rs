//! Trains that their own tests never let start.

use trackproof_exact::Rational;
use trackproof_layout::{Stock, Symbol};
use trackproof_model::{Network, Onboard, top_speeds};

use super::warning::Warning;

/// In metres, furthest first, as nearly every guard passes there. The rest are 5% apart, down to a centimetre.
fn distances() -> impl Iterator<Item = Rational> {
    let near = std::iter::successors(Some(100_000_000), |centimetres| Some(centimetres * 20 / 21));
    [1_000_000_000_000].into_iter().chain(near.take_while(|&it| it > 0)).map(|it| Rational::new(it, 100))
}

/// Tries distances exactly. A solver could decide it for all of them, but may take any time over a hard guard.
fn can_start(network: &Network, stock: &Stock, top_speed: &Rational, pulls: &[&Rational]) -> bool {
    let (control, speed) = (network.layout().control(), Onboard::new(network.layout()).speed_error);
    let passes = |gap: &Rational, pull| {
        let value = |symbol| match symbol {
            Symbol::Speed => speed.clone(),
            Symbol::Gap => gap.clone(),
            Symbol::Buffer => control.buffer.clone(),
            Symbol::Accel => control.assumed_accel(stock, pull),
            Symbol::Brake => control.assumed_brake(stock, pull),
            Symbol::Reaction => control.assumed_reaction(stock),
        };
        // A division by zero is the verdict's business.
        control.guard.condition.holds(&value) != Some(false)
    };
    let peak = &speed + control.assumed_accel(stock, pulls[0]) * control.assumed_reaction(stock);
    peak <= *top_speed && distances().any(|gap| pulls.iter().any(|pull| passes(&gap, pull)))
}

/// Warns of each type of train that its tests never let start from rest.
pub(super) fn of_guard(network: &Network) -> Vec<Warning> {
    let all = || network.lanes().iter().map(|lane| &lane.down);
    let (Some(gentlest), Some(steepest)) = (all().min(), all().max()) else { return Vec::new() };
    let (layout, mut pulls) = (network.layout(), vec![gentlest, steepest]);
    pulls.dedup();
    let trains = layout.stock().iter().zip(top_speeds(network));
    let warning = |(stock, _): (&Stock, _)| {
        let cause = "from rest it fails them at every distance from the train ahead that was tried";
        let message = format!("the guard and speed tests never let {} move: {cause}", stock.id);
        Warning::of_line(layout.control().guard.line.or(Some(stock.line)), message)
    };
    trains.filter(|(stock, top_speed)| !can_start(network, stock, top_speed, &pulls)).map(warning).collect()
}
