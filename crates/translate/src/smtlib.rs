//! Obligations and facts as SMT-LIB 2.6 scripts, each of which is unsatisfiable if its claim is true.

mod constants;
mod facts;
mod instances;
mod sequent;
mod syntax;

pub use facts::smtlib_facts;

use crate::{File, Group};

/// One script for each obligation. It fails if a proof names what its sequent does not have.
pub fn smtlib(group: &Group) -> Result<Vec<File>, String> {
    let files = group.obligations.iter().map(|obligation| {
        let script = sequent::script(group.title, obligation);
        let script = script.map_err(|cause| format!("{}: {cause}", obligation.sequent.name))?;
        Ok(File::new(group.smt_path(obligation), script))
    });
    files.collect()
}
