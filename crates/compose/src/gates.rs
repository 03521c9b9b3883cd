//! Proves the on-board tests: for all slopes at once if it can, else for narrower bands.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use trackproof_check::Model;
use trackproof_exact::Rational;
use trackproof_kernel::{Formula, GateObligation, Proof};
use trackproof_layout::Layout;
use trackproof_model::{Band, Contracts, Network, interpret, signalled, speed_steps};
use trackproof_prover::{Deadline, Failure, prove, prove_within, simplify};

/// A band of several slopes is worth about as much as its slopes would cost singly, where the search
/// is complete. The limit is on work and not on time, so that the bands do not depend on the machine.
const WORK_PER_SLOPE: u32 = 100_000;
const LEAST_WORK: u32 = 1_000_000;
const MOST_WORK: u32 = 6_000_000;
/// A band of up to this many slopes is split into single ones.
const FEW_SLOPES: usize = 8;
const MANY_SLOPES: usize = 1_000;

/// What came of each formula so far. Obligations that simplify to one formula share one proof.
pub(crate) type Known = HashMap<Formula, Result<Proof, Failure>>;

/// The obligations of the gates, each with what came of it.
pub(crate) struct Gates {
    pub contracts: Contracts,
    pub attempts: Vec<(GateObligation, Result<Proof, Failure>)>,
}

impl Gates {
    pub(crate) fn proofs(&self) -> Option<BTreeMap<String, Proof>> {
        self.attempts
            .iter()
            .map(|(obligation, proof)| Some((obligation.sequent.name.clone(), proof.clone().ok()?)))
            .collect()
    }

    /// Whether more work might settle an obligation that is still open.
    pub(crate) fn ran_out_of_work(&self) -> bool {
        let is_single = |band: &Band| band.least == band.most;
        let is_cut_short = |(obligation, proof): &(GateObligation, Result<Proof, Failure>)| {
            matches!(proof, Err(Failure::OutOfWork)) && is_single(&self.contracts.bands[band_of(obligation)])
        };
        self.attempts.iter().any(is_cut_short)
    }

    /// Those that failed, the steepest band first.
    pub(crate) fn failures(&self) -> Vec<(&GateObligation, Failure)> {
        let mut failed: Vec<_> =
            self.attempts.iter().filter_map(|(obligation, proof)| Some((obligation, *proof.as_ref().err()?))).collect();
        failed.sort_by_key(|(obligation, _)| std::cmp::Reverse(band_of(obligation)));
        failed
    }
}

/// The type of train that an obligation is for, and the highest of its steps that the test allows for.
pub(crate) fn step_of(layout: &Layout, obligation: &GateObligation) -> (usize, usize) {
    speed_steps(layout).nth(obligation.row[0]).unwrap_or_default()
}

pub(crate) fn stock_of(layout: &Layout, obligation: &GateObligation) -> usize {
    step_of(layout, obligation).0
}

pub(crate) fn band_of(obligation: &GateObligation) -> usize {
    obligation.row[1]
}

/// Every downhill pull of the layout, in rising order.
pub(crate) fn slopes(network: &Network) -> Vec<Rational> {
    let distinct: BTreeSet<&Rational> = network.lanes().iter().map(|lane| &lane.down).collect();
    distinct.into_iter().cloned().collect()
}

fn work_for(band: &Range<usize>) -> u32 {
    WORK_PER_SLOPE.saturating_mul(band.len().try_into().unwrap_or(u32::MAX)).clamp(LEAST_WORK, MOST_WORK)
}

fn singles(band: Range<usize>) -> Vec<Range<usize>> {
    band.map(|slope| slope..slope + 1).collect()
}

/// A false obligation is most likely false at either end, so those are split off alone. Where it
/// only lacked a certificate, halves would fare no better.
fn narrower(band: Range<usize>, failure: Failure) -> Vec<Range<usize>> {
    if band.len() <= FEW_SLOPES || (failure != Failure::Falsified && band.len() <= MANY_SLOPES) {
        return singles(band);
    }
    let cuts: BTreeSet<usize> =
        [band.start, band.start + 1, band.start.midpoint(band.end), band.end - 1, band.end].into();
    cuts.iter().zip(cuts.iter().skip(1)).map(|(&from, &to)| from..to).collect()
}

pub(crate) fn search(
    network: &Network,
    mut contracts: Contracts,
    known: &mut Known,
    deadline: Deadline,
) -> Result<Gates, String> {
    let model = Model::of(network.layout());
    let (system, slopes) = (model.system(), slopes(network));
    // The default guard is proved for a whole band at once; a user's is quicker slope by slope.
    let one_by_one = network.layout().control().guard.line.is_some() && slopes.len() <= FEW_SLOPES;
    let mut bands = if one_by_one { singles(0..slopes.len()) } else { std::iter::once(0..slopes.len()).collect() };
    loop {
        contracts.bands = bands
            .iter()
            .map(|band| Band { least: slopes[band.start].clone(), most: slopes[band.end - 1].clone() })
            .collect();
        let tables = match model.is_signalled() {
            true => signalled::interpret_tests(network, &contracts.bands),
            false => interpret(network, &contracts)?,
        };
        let obligations = system.gate_obligations(&tables).map_err(|error| error.to_string())?;
        let (mut failed, mut too_hard) = (BTreeMap::new(), BTreeSet::new());
        let attempt = |obligation: GateObligation| {
            let band = band_of(&obligation);
            let is_wide = bands[band].len() > 1;
            // A gate that is too hard on one slope would only use up its work again on the next.
            if (is_wide && failed.contains_key(&band)) || too_hard.contains(&obligation.gate) {
                return (obligation, Err(Failure::OutOfWork));
            }
            let mut short = obligation.sequent.clone();
            short.goal.body = simplify(&short.goal.body);
            let work = work_for(&bands[band]);
            let search = || if is_wide { prove_within(&short, work, deadline) } else { prove(&short, deadline) };
            let found = known.entry(short.goal.body.clone()).or_insert_with(search);
            // With no limit on work, a single slope is tried again where an earlier search gave up.
            if !is_wide && deadline.work().is_none() && *found == Err(Failure::OutOfWork) {
                *found = search();
            }
            let proof = found.clone();
            if !is_wide && proof == Err(Failure::OutOfWork) {
                too_hard.insert(obligation.gate.clone());
            }
            failed.extend(proof.as_ref().err().map(|&failure| (band, failure)));
            (obligation, proof)
        };
        let gates = Gates { contracts: contracts.clone(), attempts: obligations.into_iter().map(attempt).collect() };
        if failed.is_empty() || failed.keys().any(|&band| bands[band].len() == 1) || deadline.has_passed() {
            return Ok(gates);
        }
        bands = bands
            .into_iter()
            .enumerate()
            .flat_map(|(index, band)| failed.get(&index).map_or(vec![band.clone()], |&failure| narrower(band, failure)))
            .collect();
    }
}
