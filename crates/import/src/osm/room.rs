//! How much room the trains of a way need beside them, and on which level.

use super::elements::{Tags, Way};
use crate::Notes;

/// Vehicles are taken to be this share of the clearance wide, so nearer tracks conflict wherever they are.
pub(super) const WIDTH_SHARE: f64 = 0.8;
/// Layers run from minus this to this.
const LAYERS: i32 = 15;

#[derive(Clone, Copy, Default)]
pub(super) struct Room {
    /// In metres between the middles of two tracks: from here on, their trains are clear of each other.
    pub clearance: f64,
    pub is_interlaced: bool,
    /// One bit for each layer on which it may lie.
    layers: u32,
    /// The floor, if `level` names just one.
    floor: Option<f64>,
}

/// In millimetres.
pub(super) fn gauges(tags: &Tags) -> Vec<f64> {
    let millimetres = |item: &str| match item.trim() {
        "standard" => Some(1435.0),
        "broad" => Some(1676.0),
        item => item.trim_end_matches("mm").trim().parse().ok().filter(|gauge| (50.0..1e4).contains(gauge)),
    };
    tags.get("gauge").map_or_else(Vec::new, |list| list.split(';').filter_map(millimetres).collect())
}

/// Round figures, after the 3.5 m that is usual on standard gauge.
fn clearance(tags: &Tags) -> f64 {
    let is_only = |kinds: &[&str]| tags.get("railway").is_some_and(|kind| kinds.contains(&kind.as_str()));
    match gauges(tags).into_iter().reduce(f64::max) {
        Some(..500.0) => 1.5,
        Some(..900.0) => 2.8,
        None if is_only(&["miniature"]) => 1.5,
        _ if is_only(&["tram"]) => 3.0,
        _ if is_only(&["light_rail", "narrow_gauge", "funicular"]) => 3.2,
        Some(1500.0..) => 4.1,
        _ => 3.5,
    }
}

fn layers(way: &Way, notes: &mut Notes) -> u32 {
    let tags = &way.head.tags;
    let bit = |layer: i32| (-LAYERS..=LAYERS).contains(&layer).then(|| 1 << (layer + LAYERS));
    let is_set = |key, but: &[&str]| tags.text(key).is_some() && !tags.has(key, but);
    let bits = match tags.text("layer") {
        Some(list) => list.split(';').try_fold(0, |bits, item| Some(bits | bit(item.trim().parse().ok()?)?)),
        None if is_set("bridge", &["no"]) => bit(1),
        None if is_set("tunnel", &["no", "building_passage", "avalanche_protector", "covered"]) => bit(-1),
        None => bit(0),
    };
    bits.unwrap_or_else(|| {
        notes.fault("a `layer` cannot be read, so the way is taken to be on every level", way.place());
        u32::MAX
    })
}

impl Room {
    pub(super) fn of(way: &Way, notes: &mut Notes) -> Self {
        let tags = &way.head.tags;
        let clearance = clearance(tags);
        let message = format!("tracks count as clear of each other from {clearance} m between their middles");
        notes.remark(&message, [way.place()]);
        Self {
            clearance,
            is_interlaced: tags.text("railway:interlaced").is_some() && !tags.has("railway:interlaced", &["no"]),
            layers: layers(way, notes),
            floor: tags.text("level").and_then(|level| level.parse().ok()).filter(|floor: &f64| floor.is_finite()),
        }
    }

    /// Of track that two ways share.
    pub(super) fn with(self, other: Self) -> Self {
        Self {
            clearance: self.clearance.max(other.clearance),
            is_interlaced: self.is_interlaced || other.is_interlaced,
            layers: self.layers | other.layers,
            floor: self.floor.filter(|_| self.floor == other.floor),
        }
    }

    /// Unless the tags put one above the other.
    pub(super) fn is_level_with(self, other: Self) -> bool {
        self.layers & other.layers != 0 && self.floor.zip(other.floor).is_none_or(|(own, other)| own == other)
    }
}
