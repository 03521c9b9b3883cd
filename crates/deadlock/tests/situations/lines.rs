//! Instances of any size.

use serde_json::{Map, Value, json};

/// A single line with loops of 5 units. Trains of `length` come from both ends, each on its own stretch of the line.
pub fn single_line(loops: usize, each_way: usize, length: u64) -> Value {
    let train = |number: usize| {
        let (way, against) = if number.is_multiple_of(2) { ("up", "down") } else { ("down", "up") };
        let route = |size: u64, conflict: String, next: Value| {
            json!({"train_length": length, "route_length": size, "route_length_without_switch": size,
                   "unconditional_conflicts": [conflict], "allocation_conflicts": [], "next_routes": next})
        };
        let mut routes = Map::new();
        for index in 0..=loops {
            let tracks = ["a", "b"].map(|track| format!("{way} {index}{track}"));
            let next = if index < loops { json!(tracks) } else { Value::Null };
            routes.insert(format!("{way} {index}"), route(100, format!("{against} {}", loops - index), next));
            for (name, track) in tracks.into_iter().zip(["a", "b"]).filter(|_| index < loops) {
                let (conflict, next) =
                    (format!("{against} {}{track}", loops - 1 - index), format!("{way} {}", index + 1));
                routes.insert(name, route(5, conflict, json!([next])));
            }
        }
        json!({"name": format!("{way} train {}", number / 2), "initial_routes": [format!("{way} {}", number / 2)], "routes": routes})
    };
    json!({"trains": Vec::from_iter((0..2 * each_way).map(train))})
}
