//! The layout as it is drawn: a node for each segment, and fillers where a segment's track needs more cells.

use std::ops::{Index, IndexMut, Not};

use trackproof_layout::{Kind, Layout};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    West,
    East,
}

impl Side {
    /// The sign of x this way.
    pub(crate) fn sign(self) -> f64 {
        if self == Self::East { 1.0 } else { -1.0 }
    }
}

impl Not for Side {
    type Output = Self;

    fn not(self) -> Self {
        if self == Self::East { Self::West } else { Self::East }
    }
}

/// A port of a node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct End {
    pub node: usize,
    pub port: usize,
}

pub(crate) struct Port {
    pub peer: End,
    pub side: Side,
    /// Whether its track leaves the node's row.
    pub diverges: bool,
    /// Whether it does so towards the top of the page.
    pub rises: bool,
    /// In a zone, the group of legs that ways join it to, and which end of that group it is at.
    pub place: (usize, bool),
    /// In a zone, where it meets the box: from -1 at the top to 1 at the bottom.
    pub offset: f64,
}

impl Port {
    fn new(peer: End, side: Side) -> Self {
        Self { peer, side, diverges: false, rises: false, place: (0, false), offset: 0.0 }
    }
}

pub(crate) struct Node {
    pub segment: usize,
    /// `None` for a filler.
    pub kind: Option<Kind>,
    pub ports: Vec<Port>,
    pub column: usize,
    pub row: usize,
    pub strand: usize,
}

impl Node {
    fn new(segment: usize, kind: Option<Kind>, ports: Vec<Port>) -> Self {
        Self { segment, kind, ports, column: 0, row: 0, strand: 0 }
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.ports.len() == 2
    }

    pub(crate) fn is_crossing(&self) -> bool {
        self.kind == Some(Kind::Crossing)
    }

    /// Whether it is a `junction`, which is drawn as a box with its ways inside.
    pub(crate) fn is_zone(&self) -> bool {
        self.kind == Some(Kind::Junction)
    }

    /// Whether it is a crossing of two diagonals.
    pub(crate) fn is_scissors(&self) -> bool {
        self.ports.iter().all(|port| port.diverges)
    }

    /// The diverging leg of a junction that has points.
    pub(crate) fn branch(&self) -> Option<&Port> {
        self.ports.iter().find(|port| port.diverges && !self.is_crossing() && !self.is_zone())
    }
}

/// Node `i` is segment `i`, and fillers follow.
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
}

impl Graph {
    pub(crate) fn new(layout: &Layout) -> Self {
        let nodes = layout.segments().iter().enumerate().map(|(index, segment)| {
            let peers = segment.ports.iter().map(|port| End { node: port.peer.segment, port: port.peer.port });
            Node::new(index, Some(segment.kind), peers.map(|peer| Port::new(peer, Side::East)).collect())
        });
        Self { nodes: nodes.collect() }
    }

    pub(crate) fn ends(&self, node: usize) -> impl Iterator<Item = End> + use<> {
        (0..self.nodes[node].ports.len()).map(move |port| End { node, port })
    }

    pub(crate) fn all_ends(&self) -> impl Iterator<Item = End> {
        (0..self.nodes.len()).flat_map(|node| self.ends(node))
    }

    /// Whether the track makes a U-turn between this port and its peer.
    pub(crate) fn turns(&self, end: End) -> bool {
        self[end].side == self[self[end].peer].side
    }

    /// The nodes that lie on one side of this one, and not round a U-turn.
    pub(crate) fn beyond(&self, node: usize, side: Side) -> impl Iterator<Item = usize> {
        self.ends(node).filter(move |&end| self[end].side == side && !self.turns(end)).map(|end| self[end].peer.node)
    }

    /// The gutter that a port faces.
    pub(crate) fn gutter(&self, end: End) -> usize {
        self.nodes[end.node].column + usize::from(self[end].side == Side::East)
    }

    /// The gutter in which the track from this port to its peer changes row, if it does.
    pub(crate) fn bend(&self, end: End) -> Option<usize> {
        let peer = self[end].peer;
        let (near, far) = (self.gutter(end), self.gutter(peer));
        match self[end].side {
            _ if self[end].diverges => Some(near),
            _ if self[peer].diverges => Some(far),
            _ if !self.turns(end) => None,
            Side::East => Some(near.max(far)),
            Side::West => Some(near.min(far)),
        }
    }

    /// Whether a diverging leg sets out away from the row that it leads to, as a crossing's sometimes must.
    pub(crate) fn doubles_back(&self, end: End) -> bool {
        let (row, target) = (self.nodes[end.node].row, self.nodes[self[end].peer.node].row);
        self[end].diverges && if self[end].rises { target >= row } else { target <= row }
    }

    /// Puts a filler between a port and its peer, with its port on `side` joined to `end`.
    pub(crate) fn insert_filler(&mut self, end: End, side: Side) {
        let (peer, node, owner) = (self[end].peer, self.nodes.len(), &self.nodes[end.node]);
        let mut filler = Node::new(owner.segment, None, vec![Port::new(end, side), Port::new(peer, !side)]);
        filler.column = if self[end].side == Side::East { owner.column + 1 } else { owner.column.saturating_sub(1) };
        self.nodes.push(filler);
        self[end].peer = End { node, port: 0 };
        self[peer].peer = End { node, port: 1 };
    }

    /// Continues each diverging leg that needs it with level track.
    pub(crate) fn extend_legs(&mut self, needs_it: impl Fn(&Self, End) -> bool) {
        for end in self.all_ends().collect::<Vec<_>>() {
            if self[end].diverges && needs_it(self, end) {
                self.insert_filler(end, !self[end].side);
            }
        }
    }

    /// The ports by which the track from `end` enters each node, up to the first that is not plain.
    pub(crate) fn ahead(&self, end: End) -> impl Iterator<Item = End> {
        std::iter::successors(Some(self[end].peer), |&entered| {
            self.nodes[entered.node].is_plain().then(|| self[End { port: 1 - entered.port, ..entered }].peer)
        })
    }

    /// Whether a port ends a leg of a single set of points.
    pub(crate) fn is_turnout_leg(&self, end: End) -> bool {
        let node = &self.nodes[end.node];
        !node.is_zone() && node.kind.is_some_and(|kind| kind.has_points() && kind.ports()[end.port].leg)
    }
}

impl Index<End> for Graph {
    type Output = Port;

    fn index(&self, end: End) -> &Port {
        &self.nodes[end.node].ports[end.port]
    }
}

impl IndexMut<End> for Graph {
    fn index_mut(&mut self, end: End) -> &mut Port {
        &mut self.nodes[end.node].ports[end.port]
    }
}
