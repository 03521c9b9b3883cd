//! A feed-forward network of three layers of ten tanh neurons, and its file.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Advice, Error, Policy, View};

const WIDTH: usize = 10;
const LAYERS: usize = 3;
const VERSION: u64 = 1;
const FORMAT: &str = "trackproof neural policy";

/// Neuron by neuron, each with its bias and then its weights.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Network {
    inputs: usize,
    pub(crate) weights: Vec<f64>,
}

pub(crate) fn to_file(format: &str, content: &impl Serialize) -> String {
    let mut file = serde_json::json!({"version": VERSION, "format": format});
    if let (Some(fields), Ok(Value::Object(content))) = (file.as_object_mut(), serde_json::to_value(content)) {
        fields.extend(content);
    }
    format!("{file}\n")
}

pub(crate) fn from_file<T: DeserializeOwned>(format: &str, bytes: &[u8]) -> Result<T, Error> {
    let remedy = "give a file that `trackproof learn` wrote, with this release or an earlier one";
    let refuse = |line, cause: String| Error::new(line, format!("cannot read the {format}: {cause:.300}"), remedy);
    let text = trackproof_layout::decode(bytes).map_err(|fault| refuse(fault.line, fault.message))?;
    let file: Value = serde_json::from_str(&text).map_err(|error| refuse(Some(error.line()), error.to_string()))?;
    if file["version"] != VERSION || file["format"] != format {
        return Err(refuse(None, format!("it is version {} of {}", file["version"], file["format"])));
    }
    serde_json::from_value(file).map_err(|error| refuse(None, error.to_string()))
}

impl Network {
    /// How many weights one with so many inputs has.
    pub fn size(inputs: usize) -> usize {
        WIDTH * (inputs + 1) + ((LAYERS - 1) * WIDTH + 1) * (WIDTH + 1)
    }

    /// With 2, 4 or 6 inputs, and [`Network::size`] weights.
    pub fn new(inputs: usize, weights: Vec<f64>) -> Result<Self, Error> {
        if ![2, 4, 6].contains(&inputs) || weights.len() != Self::size(inputs) {
            let message = format!("no network has {inputs} inputs and {} weights", weights.len());
            return Err(Error::new(None, message, "give 2, 4 or 6 inputs, with 261, 281 or 301 weights"));
        }
        Ok(Self { inputs, weights })
    }

    /// The one that was trained on `tracks/loop30.yaml`.
    pub fn shipped() -> Result<Self, Error> {
        Self::from_json(include_bytes!("../networks/loop30.json"))
    }

    /// Reads its file.
    pub fn from_json(bytes: &[u8]) -> Result<Self, Error> {
        from_file(FORMAT, bytes).and_then(|Self { inputs, weights }| Self::new(inputs, weights))
    }

    /// Its file.
    pub fn to_json(&self) -> String {
        to_file(FORMAT, self)
    }

    /// From −1 to 1. Stored networks depend on the scaling of the inputs.
    fn output(&self, view: &View) -> f64 {
        let gap = |gap: f64| (3.0 * (gap / view.mean_gap - 1.0)).asinh();
        let speed = |speed: f64| 3.0 * (speed / view.target_speed - 1.0);
        let ([ahead, further], [behind, further_back]) = (view.ahead.map(gap), view.behind.map(gap));
        let mut values = [
            ahead,
            behind,
            further,
            further_back,
            speed(view.speed_ahead),
            speed(view.speed_behind),
            0.0,
            0.0,
            0.0,
            0.0,
        ];
        let (mut weights, mut width) = (&self.weights[..], self.inputs);
        for neurons in [WIDTH; LAYERS].into_iter().chain([1]) {
            let ((layer, rest), before) = (weights.split_at(neurons * (width + 1)), values);
            for (value, own) in values.iter_mut().zip(layer.chunks_exact(width + 1)) {
                *value = own[1..].iter().zip(&before).fold(own[0], |sum, (weight, input)| sum + weight * input).tanh();
            }
            (weights, width) = (rest, neurons);
        }
        values[0]
    }
}

impl Policy for Network {
    /// An output of 0 is the timetabled time. The ends of the range lie a little beyond the limits, as tanh never reaches them.
    fn advise(&self, view: &View) -> Advice {
        let (output, [shortest, nominal, longest]) = (1.1 * self.output(view), view.times);
        view.advice(nominal + output * if output < 0.0 { nominal - shortest } else { longest - nominal })
    }
}
