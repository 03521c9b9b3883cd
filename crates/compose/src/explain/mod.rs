//! The theorem, its assumptions and its obligations, for a reader.

mod facts;
mod formula;
mod signalled;
mod sources;
mod trains;
mod world;

use serde::Serialize;
use trackproof_check::Model;
use trackproof_kernel::{Claim, Clause, Interpretation, Sequent, System, Transition};
use trackproof_layout::Layout;
use trackproof_model::{Band, Contracts, Network, Scheme, fouls, glossary, interpret, protocols};
use trackproof_prover::simplify;

use crate::gates::{band_of, slopes, step_of};
use crate::words::speed;
use crate::{Verdict, contracts};
pub use facts::{Fact, FactTable, Facts};
use formula::{ABBREVIATIONS, formula, term};

/// What [`explain`] has to say.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// What is claimed of every run.
    pub theorem: Vec<Statement>,
    /// What it takes for granted of the real railway.
    pub assumptions: Vec<Statement>,
    /// What must be shown, and the model that it is shown of.
    pub obligations: Vec<Section>,
    /// What the symbols in the formulas stand for.
    pub symbols: Vec<Statement>,
}

/// Statements that belong together.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Section {
    /// What they have in common.
    pub title: String,
    /// The statements.
    pub statements: Vec<Statement>,
}

/// One claim. A formula holds for all values of its variables.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Statement {
    /// Its name.
    pub name: String,
    /// In words.
    pub meaning: String,
    /// Exactly.
    pub formula: Option<String>,
    /// Who must make it true, if it is an assumption.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub party: Option<&'static str>,
}

impl Statement {
    fn new(name: impl Into<String>, meaning: impl Into<String>, formula: Option<String>) -> Self {
        Self { name: name.into(), meaning: meaning.into(), formula, party: None }
    }

    fn owed_by(self, party: &'static str) -> Self {
        Self { party: Some(party), ..self }
    }

    fn of(kind: &str, clause: &Clause) -> Self {
        Self::new(format!("{kind}{}", clause.name), clause.meaning, Some(formula(&clause.body)))
    }
}

fn tests(network: &Network, system: &System, interpretation: &Interpretation, bands: &[Band]) -> Section {
    let obligations = system.gate_obligations(interpretation).unwrap_or_default();
    let statements = obligations.iter().map(|obligation| {
        let ((stock, step), band) = (step_of(network.layout(), obligation), &bands[band_of(obligation)]);
        let (stock, goal) = (&network.layout().stock()[stock], &obligation.sequent.goal);
        let step = (stock.steps.len() > 1).then(|| format!(" up to its step from {}", speed(&stock.steps[step].from)));
        let train = [stock.id.clone(), step.unwrap_or_default()].concat();
        let meaning =
            format!("{} For {train}, where the slope pulls by {} to {} m/s².", goal.meaning, band.least, band.most);
        Statement::new(&obligation.sequent.name, meaning, Some(formula(&simplify(&goal.body))))
    });
    Section { title: "The on-board tests, proved for this layout".to_owned(), statements: statements.collect() }
}

fn step(transition: &Transition, obligations: &[Sequent], invariants: &[Clause]) -> Vec<Statement> {
    let updates = transition
        .updates
        .iter()
        .map(|update| format!("{} := {} where {}", term(&update.target), term(&update.value), formula(&update.when)));
    let flow = transition.flow.iter().map(|flow| {
        let rates: Vec<String> =
            flow.rates.iter().map(|rate| format!("{}′ = {}", term(&rate.now), term(&rate.rate))).collect();
        format!("{{{} while {}}}", rates.join(", "), formula(&flow.domain))
    });
    let name = transition.name;
    let mut statements = vec![Statement::new(
        format!("step {name}"),
        transition.meaning,
        Some(flow.chain(updates).collect::<Vec<_>>().join("; ")),
    )];
    statements.extend(transition.guard.iter().map(|clause| Statement::of(&format!("step {name}, guard "), clause)));
    let own = obligations.iter().filter(|obligation| obligation.name.split('/').next() == Some(name));
    statements.extend(own.map(|Sequent { name: label, goal, .. }| {
        let is_invariant = invariants.iter().any(|invariant| invariant.name == goal.name);
        let claim = if is_invariant { format!("[{name}] {}", goal.name) } else { formula(&simplify(&goal.body)) };
        Statement::new(format!("obligation {label}"), goal.meaning, Some(format!("invariants and guard ⊢ {claim}")))
    }));
    statements
}

fn claim(Claim { clause, ranks }: &Claim) -> Vec<Statement> {
    let name = &clause.name;
    let owed =
        |part: &str, meaning, formula| Statement::new(format!("obligation {name}{part}"), meaning, Some(formula));
    if ranks.is_empty() {
        let direct = "It follows from the invariants and lemmas, with no induction of its own.";
        return vec![Statement::of("claim ", clause), owed("", direct, format!("invariants and lemmas ⊢ {name}"))];
    }
    let below =
        |bound: &str| ranks.iter().map(|rank| format!("{} < {bound}", term(rank))).collect::<Vec<_>>().join(" and ");
    let step = format!("{name} where {} ⊢ {name} where {}", below("count"), below("count + 1"));
    vec![
        Statement::of("claim, by induction, ", clause),
        owed("/base", "It holds for a count of 0.", format!("{} ⇒ {name}", below("0"))),
        owed("/step", "If it holds for a count, it holds for one more.", step),
    ]
}

fn protocol(name: &str, part: &System, whole: &System, obligations: &[Sequent]) -> Section {
    let kinds = [
        ("axiom ", &part.axioms),
        ("fact ", &part.facts),
        ("at the start, ", &part.start),
        ("invariant ", &part.invariants),
    ];
    let mut statements: Vec<Statement> =
        kinds.iter().flat_map(|(kind, clauses)| clauses.iter().map(|clause| Statement::of(kind, clause))).collect();
    statements.extend(part.invariants.iter().map(|invariant| {
        Statement::new(
            format!("obligation start/{}", invariant.name),
            "It holds at the start.",
            Some(format!("start ⊢ {}", invariant.name)),
        )
    }));
    statements.extend(part.transitions.iter().flat_map(|transition| step(transition, obligations, &whole.invariants)));
    statements.extend(part.lemmas.iter().chain(&part.properties).flat_map(claim));
    Section { title: format!("The protocol “{name}”, proved once for all layouts"), statements }
}

/// Those of the verdict's certificate, or else one band for all slopes.
fn contracts_of(network: &Network, verdict: &Verdict) -> Contracts {
    if let Verdict::Proved(_, certificate) = verdict {
        return certificate.contracts.clone();
    }
    let (mut contracts, slopes) = (contracts::of_entries(network), slopes(network));
    contracts.bands.extend(
        slopes.first().zip(slopes.last()).map(|(least, most)| Band { least: least.clone(), most: most.clone() }),
    );
    contracts
}

/// Empty if the layout is refused.
fn tables(network: &Network, contracts: &Contracts) -> Interpretation {
    if network.layout().signalling().is_none() {
        return interpret(network, contracts).unwrap_or_default();
    }
    let tables = |scheme| trackproof_model::signalled::interpret(&scheme, &contracts.bands);
    Scheme::new(network).and_then(tables).unwrap_or_default()
}

/// The facts that [`explain`] gives of one segment, for all segments at once.
pub fn segment_facts(network: &Network, verdict: &Verdict) -> Facts {
    Facts::new(network, &tables(network, &contracts_of(network, verdict)).structure, None)
}

/// Explains a layout, or what concerns one of its segments. The obligations are those of the
/// verdict's certificate, if it has one.
pub fn explain(layout: &Layout, verdict: &Verdict, segment: Option<usize>) -> Explanation {
    let (network, whole) = (Network::new(layout), Model::of(layout).system());
    let contracts = contracts_of(&network, verdict);
    let interpretation = tables(&network, &contracts);
    let facts_of = |segment: usize| Section {
        title: format!("The facts of {}", layout.segments()[segment].id),
        statements: Facts::new(&network, &interpretation.structure, Some(segment)).statements(),
    };
    let mut sections: Vec<Section> = segment.map(facts_of).into_iter().collect();
    sections.push(tests(&network, &whole, &interpretation, &contracts.bands));
    let (protocols, glossary, assumptions) = match layout.signalling() {
        None if layout.has_fouling_track() => {
            (fouls::protocols(), [glossary(), fouls::glossary()].concat(), world::assumptions(layout))
        }
        None => (protocols(), glossary().to_vec(), world::assumptions(layout)),
        Some(signalling) => {
            sections.push(signalled::conditions(&whole, &interpretation.structure));
            let (protocols, assumptions) =
                (trackproof_model::signalled::protocols(), signalled::assumptions(layout, signalling));
            (protocols, signalled::symbols(&whole), assumptions)
        }
    };

    let concerned = segment.and_then(|segment| layout.segments().get(segment..=segment)).unwrap_or(layout.segments());
    let obligations = whole.obligations().unwrap_or_default();
    let used =
        protocols.into_iter().filter(|protocol| concerned.iter().any(|segment| (protocol.applies_to)(segment.kind)));
    sections.extend(used.map(|used| protocol(used.name, &used.part, &whole, &obligations)));
    let symbols = glossary.into_iter().map(|(name, meaning)| Statement::new(name, meaning, None));
    let abbreviations = ABBREVIATIONS
        .map(|(short, long)| Statement::new(short.replace('#', "p"), "short for", Some(long.replace('#', "p"))));
    Explanation {
        theorem: whole.properties.iter().map(|property| Statement::of("", &property.clause)).collect(),
        assumptions: [assumptions, sources::assumptions(layout, concerned)].concat(),
        obligations: sections,
        symbols: symbols.chain(abbreviations).collect(),
    }
}
