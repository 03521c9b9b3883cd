//! Bounded random delays.

use fastrand::Rng;
use trackproof_layout::Distribution;

/// From 0 to `most` seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Noise {
    pub distribution: Distribution,
    pub most: f64,
}

/// A generator for each path of numbers. Those that differ by little would overlap, so each is scrambled.
pub(crate) fn generator(path: &[u64]) -> Rng {
    path.iter().fold(Rng::with_seed(0), |mut random, part| Rng::with_seed(random.u64(..) ^ part))
}

/// By Box and Muller.
pub(crate) fn normal(random: &mut Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos()
}

impl Noise {
    /// Weibull's has shape 2 and a third of the bound for its scale, and the normal one three deviations to each end.
    pub(crate) fn draw(self, random: &mut Rng) -> f64 {
        loop {
            let share = match self.distribution {
                Distribution::Weibull => (-(1.0 - random.f64()).ln()).sqrt() / 3.0,
                Distribution::Normal => 0.5 + normal(random) / 6.0,
                _ => random.f64(),
            };
            if (0.0..=1.0).contains(&share) {
                return share * self.most;
            }
        }
    }

    pub(crate) fn mean(self) -> f64 {
        self.most * if self.distribution == Distribution::Weibull { std::f64::consts::PI.sqrt() / 6.0 } else { 0.5 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_is_bounded_and_has_its_mean_and_spread() {
        let cases = [(Distribution::Uniform, 2.89), (Distribution::Weibull, 1.54), (Distribution::Normal, 1.64)];
        for (distribution, deviation) in cases {
            let (noise, mut random) = (Noise { distribution, most: 10.0 }, generator(&[1]));
            let draws: Vec<f64> = (0..40_000).map(|_| noise.draw(&mut random)).collect();
            let moment = |power| draws.iter().map(|draw| (draw - noise.mean()).powi(power)).sum::<f64>() / 40_000.0;
            assert!(draws.iter().all(|draw| (0.0..=10.0).contains(draw)));
            assert!(moment(1).abs() < 0.05 && (moment(2).sqrt() - deviation).abs() < 0.05, "{distribution:?}");
        }
    }
}
