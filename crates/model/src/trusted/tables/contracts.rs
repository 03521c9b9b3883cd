//! The tables of contracts: what arriving, warned and overrunning trains can do.

use std::collections::BTreeMap;

use trackproof_exact::Rational;
use trackproof_layout::Layout;

use crate::trusted::stopping::least_gain as gain_on;
use crate::trusted::structure::Tables;
use crate::trusted::vocabulary::*;
use crate::{Envelope, Ground, Stopping};

/// The entry whose trains may reach a joint on their first permit, and how far it is from that.
pub(crate) type Port = (usize, Rational);

/// The contract of a train that is at rest, for what is under no other.
pub(crate) fn at_rest(layout: &Layout) -> Vec<Stopping> {
    let zero = &Rational::ZERO;
    let stop = |stock| Stopping::new(layout, stock, zero, gain_on(stock, zero), &Ground::even(stock, zero));
    layout.stock().iter().map(stop).collect()
}

impl Tables {
    /// `all` has a stop for each type of train. It begins with the entries, whose joints are `gateways`.
    pub(crate) fn contracts(&mut self, all: &[Vec<Stopping>], gateways: &[usize]) {
        let types = all.first().map_or(0, Vec::len);
        let by_stock = || (0..types).flat_map(|stock| all.iter().map(move |stops| (stock, &stops[stock])));
        let number = |of: fn(&Stopping) -> &Rational| by_stock().map(move |(_, stop)| of(stop).clone());
        self.sort(ENTRY, all.len());
        self.flags(open(n()), (0..all.len()).map(|index| index < gateways.len()));
        self.elements(gateway(n()), (0..all.len()).map(|index| gateways.get(index).copied().unwrap_or(0)));
        self.numbers(arrival(k(), n()), number(|stop| &stop.arrival));
        self.numbers(least_gain(k(), n()), number(|stop| &stop.least_gain));
        self.numbers(hurry(k(), n()), number(|stop| &stop.hurry));
        self.numbers(lead(k(), n()), number(|stop| &stop.curve.surge.braking_at));
        self.numbers(room(k(), n()), number(Stopping::room));

        let (mut curves, mut firsts, mut spans) = (Vec::new(), BTreeMap::new(), 0);
        let first_span = |(stock, stop): (usize, &Stopping)| {
            *firsts.entry((stock, stop.curve.clone())).or_insert_with(|| {
                curves.push((spans, stock, stop.curve.clone()));
                spans += stop.curve.spans.len() + 1;
                spans - stop.curve.spans.len() - 1
            })
        };
        self.elements(contract_curve(k(), n()), by_stock().map(first_span));
        self.curves(&curves);
    }

    /// Each curve comes with the number of its first span, and its type of train. Each gets a last span, at rest.
    fn curves(&mut self, curves: &[(usize, usize, Envelope)]) {
        let all = || curves.iter().flat_map(|it| (0..=it.2.spans.len()).map(move |place| (it, it.2.spans.get(place))));
        let of_curve = |of: fn(&Envelope) -> &Rational| all().map(move |((.., curve), _)| of(curve).clone());
        let of_span =
            |of: fn(&crate::Span) -> &Rational| all().map(move |(_, span)| span.map(of).cloned().unwrap_or_default());
        let place = |of: fn(&crate::Span) -> &Rational| {
            all().map(move |((.., curve), span)| span.map_or(&curve.stop_at, of).clone())
        };
        self.sort(RAMP, all().count());
        self.elements(ramp_curve(ramp()), all().map(|((first, ..), _)| *first));
        self.elements(ramp_next(ramp()), all().zip(0..).map(|((_, span), own)| own + usize::from(span.is_some())));
        self.flags(ramp_rests(ramp()), all().map(|(_, span)| span.is_none()));
        self.numbers(ramp_begin(ramp()), place(|span| &span.begin));
        self.numbers(ramp_end(ramp()), place(|span| &span.end));
        self.numbers(ramp_energy(ramp()), of_span(|span| &span.energy));
        self.numbers(ramp_gain(ramp()), of_span(|span| &span.gain));
        self.numbers(ramp_pull(ramp()), of_span(|span| &span.pull));
        self.elements(contract_stock(ramp()), all().map(|((_, stock, _), _)| *stock));
        self.numbers(contract_speed(ramp()), of_curve(|curve| &curve.surge.top));
        self.numbers(contract_braking(ramp()), of_curve(|curve| &curve.surge.braking_at));
        self.numbers(contract_stop(ramp()), of_curve(|curve| &curve.stop_at));
    }

    /// `beginnings` has the joint where each lane begins.
    pub(crate) fn approaches(
        &mut self,
        all: &[Vec<Stopping>],
        ports: &[Port],
        beginnings: impl Iterator<Item = usize>,
    ) {
        let energy = |(entry, distance): &Port| all[*entry].iter().map(|stop| stop.curve.energy_at(distance)).max();
        self.numbers(approach_energy(l()), beginnings.map(|joint| energy(&ports[joint]).unwrap_or_default()));
        self.ports(ports);
    }

    pub(crate) fn ports(&mut self, ports: &[Port]) {
        self.elements(origin(j()), ports.iter().map(|(entry, _)| *entry));
        self.numbers(distance(j()), ports.iter().map(|(_, distance)| distance.clone()));
    }
}
