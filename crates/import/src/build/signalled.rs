//! Gives a layout its source's signalling. The table is laid on a first draft of it, which has none.

use std::collections::HashMap;

use trackproof_model::{Network, Scheme};

use super::lineside::{Lineside, Spot};
use super::table::{self, Atlas, Origins, Table};
use super::{Builder, Extras};
use crate::equipment::{Item, Signalling};
use crate::railway::{Direction, Shape};
use crate::{Error, Fate, Notes};

impl Builder<'_> {
    fn origins(&self, lineside: &Lineside, spots: HashMap<Item, Spot>) -> Origins {
        let signals = lineside.signals.iter().map(|signal| signal.placed.index).collect();
        let mut origins = Origins { spots, signals, ends: self.ends.clone(), ..Origins::default() };
        for (index, node) in
            self.graph.nodes.iter().enumerate().filter(|(_, it)| matches!(it.shape, Shape::Junction { .. }))
        {
            origins.ports.insert(index, node.arms.iter().filter_map(|arm| self.ports.get(arm).cloned()).collect());
        }
        origins
    }

    fn on_draft<T>(
        &mut self,
        lineside: &Lineside,
        origins: &Origins,
        job: impl FnOnce(&Atlas, &mut Notes) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let table = Table { rows: Some(Vec::new()), ..Table::default() };
        let extras = Extras { signalling: Some((lineside.clone(), table)), ..Extras::default() };
        let reading = trackproof_layout::read(self.text("draft", &extras).0.as_bytes()).map_err(|errors| {
            Error::new(None, errors.diagnostics().first().map_or("", |first| &first.message), "check its numbers")
        })?;
        let network = Network::new(&reading.layout);
        job(&Atlas::new(&Scheme::new(&network)?, origins), &mut self.notes)
    }

    /// It fails if the layout would be refused.
    pub(super) fn signalling(
        &mut self,
        source: &Signalling,
        spots: HashMap<Item, Spot>,
    ) -> Result<(Lineside, Table), Error> {
        let mut lineside = self.lineside(source, &spots);
        let origins = self.origins(&lineside, spots);
        for link in self.graph.links.iter().filter(|_| lineside.aspects.is_some()) {
            if link.track.limits.iter().any(|limit| limit.is_partial || limit.direction != Direction::Both) {
                let message = "where a limit is only for one direction or some trains, signal spacing is judged at the \
                               lowest, and any higher speed there is left out";
                self.notes.remark(message, [link.place()]);
            }
        }
        let (overrun, release_speed) = self.on_draft(&lineside, &origins, |atlas, notes| {
            table::require_detection(atlas).map(|()| table::release_speeds(atlas, source, notes))
        })?;
        lineside.release_speed = release_speed;
        overrun.into_iter().for_each(|signal| lineside.signals[signal].may_be_overrun = true);
        let table = self.on_draft(&lineside, &origins, |atlas, notes| table::of(atlas, source, notes))?;
        let (summary, signals) = (&mut self.summary, lineside.signals.iter().map(|signal| signal.placed.sources.len()));
        summary.signals = Fate::new(source.counted.signals, signals.sum());
        summary.detectors = Fate::new(source.counted.detectors, lineside.detectors.len());
        summary.routes = Fate::new(source.counted.routes, table.imported);
        summary.rows = table.rows.as_ref().map(Vec::len);
        Ok((lineside, table))
    }
}
