//! That a bundle's figures on liveness are those of its certificate.

use serde_json::{Value, json};
use trackproof_model::Network;

use crate::{Evidence, Rejection};

/// What the evidence proves, and the figures that go with that. With no evidence, nothing may be claimed.
pub(super) fn proved(
    evidence: Option<&Evidence>,
    network: &Network,
) -> Result<(Option<&'static str>, Value), Rejection> {
    let layout = network.layout();
    match evidence {
        None => Ok((None, json!({"verdict": "unknown", "most_trains": 0}))),
        Some(Evidence::Standstill(standstill)) => {
            standstill.check(network)?;
            Ok((Some("that a lone train must get stuck"), json!({"verdict": "deadlock", "most_trains": 0})))
        }
        Some(Evidence::Rule(certificate)) => {
            let free = certificate.check(network)?;
            let berths = certificate.berths.iter().zip(&free.rule().berths);
            let berths =
                berths.map(|(named, berth)| json!({"gate": named.gate, "trains": free.rule().trains_in(berth)}));
            let figures = json!({
                "verdict": "free",
                "most_trains": free.rule().most_trains(),
                "berths": Vec::from_iter(berths),
                "hops": certificate.hops.len(),
                "unserved_track": Vec::from_iter(free.unserved_segments().iter().map(|&it| &layout.segments()[it].id)),
                "unserved_stock": Vec::from_iter(free.unserved_stock().iter().map(|&it| &layout.stock()[it].id)),
            });
            Ok((Some("the rule that keeps trains moving"), figures))
        }
        Some(_) => Err(Rejection("it is no evidence on liveness".to_owned())),
    }
}

/// The first of the figures that the results do not have.
pub(super) fn difference<'f>(figures: &'f Value, results: &Value) -> Option<&'f String> {
    figures.as_object()?.iter().find(|(key, figure)| results.get(key) != Some(figure)).map(|(key, _)| key)
}
