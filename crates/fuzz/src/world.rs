//! A layout, made ready for testing controllers on it.

use trackproof_layout::Layout;
use trackproof_model::Network;
use trackproof_sim::{Balises, Vehicle};

use crate::Error;
use crate::onboard::Unit;

/// The track, trains and sensors of a layout.
#[derive(Clone, Debug)]
pub struct World<'a> {
    pub(crate) network: Network<'a>,
    pub(crate) balises: Balises,
    /// One for each type of train.
    pub(crate) units: Vec<Unit>,
    pub(crate) cycle: f64,
    pub(crate) buffer: f64,
    /// After the longest run.
    pub(crate) position_error: f64,
    pub(crate) speed_error: f64,
    /// The pull of gravity on the steepest downhill.
    pub(crate) steepest: f64,
    pub(crate) is_shielded: bool,
}

impl<'a> World<'a> {
    /// Fails if some brake cannot hold its train, as no controller would be safe then.
    pub fn new(layout: &'a Layout) -> Result<Self, Error> {
        layout.require_moving_block("the fuzzer")?;
        let (network, control) = (Network::new(layout), layout.control());
        let steepest = network.lanes().iter().map(|lane| lane.down.to_f64()).fold(0.0, f64::max);
        if let Some(stock) = layout.stock().iter().find(|stock| stock.brake.to_f64() <= steepest) {
            return Err(Error::new(
                None,
                format!("the brake of {} cannot hold it on the steepest downhill, so no controller is safe", stock.id),
                "`trackproof compose` shows where; ease the gradient or give the train a stronger brake",
            ));
        }
        Ok(Self {
            balises: Balises::new(&network),
            network,
            units: layout.stock().iter().map(|stock| Unit::new(layout, stock)).collect(),
            cycle: control.cycle.to_f64(),
            buffer: control.buffer.to_f64(),
            position_error: control.position_error.to_f64(),
            speed_error: control.speed_error.to_f64(),
            steepest,
            is_shielded: false,
        })
    }

    /// The same world, in which every answer goes through [`trackproof_controller::shield`].
    pub fn shielded(self) -> Self {
        Self { is_shielded: true, ..self }
    }

    /// The longest way in which a train comes to rest from a speed, if it only just misses a decision.
    pub(crate) fn stopping_distance(&self, vehicle: &Vehicle, speed: f64) -> f64 {
        speed * (self.cycle + vehicle.brake_delay) + speed * speed / (2.0 * (vehicle.brake - self.steepest))
    }
}
