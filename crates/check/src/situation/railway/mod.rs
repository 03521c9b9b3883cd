//! The trains of a layout's `dispatch` section as a situation, over the gates and steps of its `Traffic`.
//!
//! A train's place is a *mark* on a step, and the steps that it still lies on. Either bias is sound with any marks.
//!
//! - A cautious train moves to a mark only if that is free, and the real one then gets at least so far.
//! - A generous train is taken to be at a mark as soon as the real one has passed the mark before. So it holds no more
//!   than the real one, and it is kept from passing a mark only by a train that is surely on it.

mod geometry;
mod marks;
mod places;
mod start;

use trackproof_layout::{Layout, Refusal};
use trackproof_model::Network;
use trackproof_model::traffic::Doubt;

use super::{Answer, Bias, Situation};
use geometry::Geometry;
use marks::Marks;
use places::Railway;
use start::Start;

/// Why a layout gives no situation.
#[derive(Clone, Debug)]
pub enum Unfit {
    /// Its trains cannot stand as they are given.
    Refused(Refusal),
    /// Nothing can be shown with this bias, for this reason.
    Unknown(String),
}

impl Situation {
    /// The trains of a layout's `dispatch` section.
    pub fn of_layout(layout: &Layout, bias: Bias) -> Result<Self, Unfit> {
        Self::of_some(layout, bias, |_| true)
    }

    /// The situation that an answer must be checked in. Other trains cannot end a deadlock, so it has only its own.
    pub fn for_answer(layout: &Layout, answer: &Answer) -> Result<Self, Unfit> {
        match answer {
            Answer::Live(_) => Self::of_layout(layout, Bias::Cautious),
            Answer::Deadlock(it) => Self::of_some(layout, Bias::Generous, |id| it.trains.iter().any(|it| it.id == id)),
        }
    }

    fn of_some(layout: &Layout, bias: Bias, is_kept: impl Fn(&str) -> bool) -> Result<Self, Unfit> {
        let none = || Refusal::new(None, "the layout has no `dispatch` section", "add one, with `trains`");
        let (given, network) = (&layout.dispatch().ok_or_else(|| Unfit::Refused(none()))?.trains, Network::new(layout));
        let geometry = Geometry::new(&network, if bias == Bias::Cautious { Doubt::Against } else { Doubt::For })?;
        let starts: Vec<Start> = given
            .iter()
            .filter(|it| is_kept(&it.id))
            .map(|it| Start::new(&geometry, it, bias))
            .collect::<Result<_, _>>()?;
        start::keep_apart(&geometry, &starts)?;
        if bias == Bias::Generous && !geometry.traffic.is_complete {
            let cause = "trains can do more here than the search knows of: a junction or run has no lock, a route \
                         goes astray, or they may reverse at a station or over points";
            return Err(Unfit::Unknown(cause.to_owned()));
        }
        let railway = Railway::new(&geometry, Marks::new(&geometry, &starts, bias), &starts, bias);
        let mut situation = Self::new(Some(bias));
        (0..starts.len()).try_for_each(|train| railway.add(&mut situation, train))?;
        Ok(situation)
    }
}
