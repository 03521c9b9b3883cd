//! References by id, from one section of the file to another.

use std::cell::{Cell, OnceCell};
use std::collections::HashMap;

use crate::diagnostics::{Fault, did_you_mean, nearest, quoted};

/// Each suggestion compares every id, so only the first few unknown ones get one.
const MAX_SUGGESTIONS: usize = 5;

/// The ids of one list.
pub(crate) struct Names<'a> {
    /// What they name, as in "segment".
    kind: &'static str,
    /// For an id that is not among them.
    remedy: &'static str,
    /// `None` if the list had errors, which have been reported.
    ids: Option<Vec<&'a str>>,
    indices: OnceCell<HashMap<&'a str, usize>>,
    unknown: Cell<usize>,
}

impl<'a> Names<'a> {
    pub(crate) fn new<T>(kind: &'static str, items: Option<&'a [T]>, id: fn(&T) -> &String) -> Self {
        Self::of(kind, items.map(|items| items.iter().map(|item| id(item).as_str()).collect()))
    }

    /// For ids that come from several lists.
    pub(crate) fn of(kind: &'static str, ids: Option<Vec<&'a str>>) -> Self {
        let remedy = "write an id exactly as it is given above";
        Self { kind, remedy, ids, indices: OnceCell::new(), unknown: Cell::new(0) }
    }

    pub(crate) fn with_remedy(self, remedy: &'static str) -> Self {
        Self { remedy, ..self }
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.ids.is_some()
    }

    /// The place of an id in the list, if it is there.
    pub(crate) fn find(&self, text: &str) -> Option<usize> {
        let ids = self.ids.as_ref()?;
        self.indices.get_or_init(|| ids.iter().copied().zip(0..).collect()).get(text).copied()
    }

    pub(crate) fn index(&self, text: &str) -> Result<usize, Fault> {
        let Some(ids) = &self.ids else { return Ok(0) };
        self.find(text).ok_or_else(|| {
            let is_early = self.unknown.replace(self.unknown.get() + 1) < MAX_SUGGESTIONS;
            let meant = did_you_mean(is_early.then(|| nearest(text, ids.iter().copied())).flatten());
            let message = format!("no {} has the id {}{meant}", self.kind, quoted(text));
            Fault::new(message, self.remedy)
        })
    }
}
