//! Gives a layout with plain trains speed steps, cut-offs, rotating masses, balises and an error that grows.

use fastrand::Rng;

/// Replaces each value of a key in flow mappings.
fn replaced(text: &str, key: &str, mut new: impl FnMut(&str) -> String) -> String {
    let key = format!(" {key}: ");
    let mut parts = text.split(&key);
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        let (value, rest) = part.split_at(part.find([',', '}']).unwrap());
        text + &key + &new(value) + rest
    })
}

fn number(value: &str) -> f64 {
    value.split(' ').next().unwrap().parse().unwrap()
}

/// Up to four steps, each the given rate times a factor, and one of them that rate itself.
fn steps(random: &mut Rng, rate: f64, factors: [f64; 3]) -> String {
    let (count, mut from) = (random.usize(1..=4), 0);
    let worst = random.usize(..count);
    let step = |index| {
        let factor = if index == worst { 1.0 } else { factors[random.usize(..3)] };
        let step = format!("{{from: {from} m/s, rate: {:.3}}}", rate * factor);
        from += random.u32(1..9);
        step
    };
    format!("[{}]", Vec::from_iter((0..count).map(step)).join(", "))
}

/// At a random place of some plain segments, or else at both ends of each.
fn balises(random: &mut Rng, text: &str, is_dense: bool) -> String {
    let layout = trackproof_layout::read(text.as_bytes()).unwrap().layout;
    let mut places = Vec::new();
    for segment in layout.segments().iter().filter(|it| it.kind.has_track() && !it.kind.is_junction()) {
        let length = segment.length.to_f64() as u32;
        let own = if is_dense { vec![0, length] } else { vec![random.u32(..=length); usize::from(random.u8(..4) > 0)] };
        places.extend(own.into_iter().map(|at| format!("track: {}, at: {at}", segment.id)));
    }
    let balises = Vec::from_iter(places.iter().enumerate().map(|(id, place)| format!("{{id: B{id}, {place}}}")));
    if balises.is_empty() { String::new() } else { format!("balises: [{}]\n", balises.join(", ")) }
}

/// Each train keeps its worst rates and its brake delay. The error stays as it is only where trains can run for ever
/// on junctions alone.
pub fn with_real_braking(text: &str, seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let text = replaced(text, "accel", |rate| steps(random, number(rate), [0.6, 0.8, 0.9]));
    let text = replaced(&text, "brake", |rate| steps(random, number(rate), [1.1, 1.4, 2.0]));
    let text = replaced(&text, "brake_delay", |delay| {
        let (cutoff, mass) = (number(delay) * [0.0, 0.25, 0.5, 1.0][random.usize(..4)], random.u32(..20));
        format!("{delay}, traction_cutoff: {cutoff:.4}, rotating_mass: {mass} %")
    });
    let growing = replaced(&text, "position_error", |error| format!("{} m + {} %", number(error), random.u32(1..4)));
    let mut tries = [false, true].into_iter().map(|is_dense| growing.clone() + &balises(random, &text, is_dense));
    tries.find(|text| trackproof_layout::read(text.as_bytes()).is_ok()).unwrap_or_else(|| text.clone())
}
