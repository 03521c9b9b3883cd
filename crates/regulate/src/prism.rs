//! The same process in the language of PRISM and Storm.

use crate::state::{ARRIVED, Train};
use crate::{Error, Policy, Ring};

fn any(parts: impl Iterator<Item = String>, between: &str) -> String {
    parts.collect::<Vec<_>>().join(between)
}

/// For each dwell that a train may be given on arrival, the condition on its gaps.
fn dwells(ring: &Ring, policy: &Policy, ahead: &str, both: &str) -> Vec<(String, u32)> {
    let Policy::Table(table) = policy else {
        return ring.dwells.clone().map(|dwell| ("true".to_owned(), dwell)).collect();
    };
    let reached = |row: usize| match table.0.get(row) {
        Some(step) => {
            format!("({}*{ahead} {} {}*{both})", step.bottom, if step.is_open { ">" } else { ">=" }, step.top)
        }
        None => "false".to_owned(),
    };
    table
        .0
        .iter()
        .enumerate()
        .map(|(row, step)| (format!("{} & !{}", reached(row), reached(row + 1)), step.dwell))
        .collect()
}

fn module(ring: &Ring, policy: &Policy, number: usize, first: Train) -> String {
    let (cell, idle, gap) = (format!("cell{number}"), format!("idle{number}"), format!("gap{number}"));
    let places = (0..ring.period).filter(|&place| ring.is_station[place]);
    let arrives = any(places.map(|place| format!("mod({cell}+1, PERIOD)={place}")), " | ");
    let stay = format!("({cell}'=mod({cell}+CELLS-turn, CELLS))");
    let advance = format!("({cell}'=mod({cell}+1+CELLS-turn, CELLS)) & ({idle}'=({arrives}) ? NEW : 0)");
    let paces =
        if ring.has_signalling { vec![("=1", "0"), ("=2", "SLOW"), (">2", "FAST")] } else { vec![(">0", "FAST")] };
    let running = |guard: &str| {
        let command = |&(room, chance): &(&str, &str)| {
            let effect =
                if chance == "0" { stay.clone() } else { format!("{chance} : {advance} + (1-{chance}) : {stay}") };
            format!("  [step] !crashed & {guard} & {gap}{room} -> {effect};\n")
        };
        paces.iter().map(command).collect::<String>()
    };
    let both = format!("({gap}+gap{})", (number + ring.trains - 1) % ring.trains);
    let arriving = |(condition, dwell): (String, u32)| match dwell.checked_sub(1) {
        Some(rest) => format!("  [step] !crashed & {idle}=NEW & {condition} -> {stay} & ({idle}'={rest});\n"),
        None => running(&format!("{idle}=NEW & {condition}"))
            .replace(&format!("{stay};"), &format!("{stay} & ({idle}'=0);")),
    };
    format!(
        "\nmodule train{number}\n  {cell} : [0..CELLS-1] init {};\n  {idle} : [0..NEW] init {};\n{}  \
         [step] !crashed & {idle}>0 & {idle}<NEW -> {stay} & ({idle}'={idle}-1);\n{}  [step] crashed -> true;\nendmodule\n",
        first.cell,
        if first.idle == ARRIVED { "NEW" } else { "0" },
        dwells(ring, policy, &gap, &both).into_iter().map(arriving).collect::<String>(),
        running(&format!("{idle}=0")),
    )
}

/// The model under a table, or with every dwell left to choose. It has the labels `balanced` and `collision`.
pub fn prism(ring: &Ring, policy: &Policy) -> Result<String, Error> {
    // Those tools count in 32 bits.
    if matches!(policy, Policy::Strategy(_)) || ring.cells() > 2_000 {
        let message = "a stored strategy, or a ring of over 2,000 cells, cannot be written for PRISM";
        return Err(Error::new(None, message, "ask for another policy, or fewer cells"));
    }
    let (trains, [least, most], [fast, slow]) = (|| 0..ring.trains, ring.balance, ring.move_probabilities());
    let below = if ring.is_interval_open { "<" } else { "<=" };
    let in_balance = |number: usize| {
        let (ahead, both) =
            (format!("1000000*gap{number}"), format!("(gap{number}+gap{})", (number + ring.trains - 1) % ring.trains));
        format!("{least}*{both} {below} {ahead} & {ahead} {below} {most}*{both}")
    };
    let gap = |number: usize| {
        format!("formula gap{number} = mod(cell{}+CELLS-cell{number}, CELLS);\n", (number + 1) % ring.trains)
    };
    let modules = ring.first_state().into_iter().enumerate().map(|(number, first)| module(ring, policy, number, first));
    Ok(format!(
        "// Trains on a ring, written by trackproof. A step is {} s. Ask, for example: Pmax=? [F<=300 \"balanced\"]\n\
         mdp\n\nconst int CELLS = {};\nconst int PERIOD = {}; // the stations repeat after so many cells\n\
         const int NEW = {}; // in place of idle steps: the train has just arrived\n\
         const double FAST = {fast:?};\nconst double SLOW = {slow:?};\n\n\
         // The ring is turned back whenever train 0 has left its first period.\nformula turn = cell0>=PERIOD ? PERIOD : 0;\n\
         {}formula crashed = {};\n{}\nlabel \"collision\" = crashed;\nlabel \"balanced\" = !crashed\n  & {};\n",
        ring.step_s(),
        ring.cells(),
        ring.period,
        policy.longest_dwell(ring).max(1),
        trains().map(gap).collect::<String>(),
        any(trains().map(|number| format!("gap{number}=0")), " | "),
        modules.collect::<String>(),
        any(trains().map(in_balance), "\n  & "),
    ))
}
