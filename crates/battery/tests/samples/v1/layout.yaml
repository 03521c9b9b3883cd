# Configuration_cross of Calderonio, Colombo and Corsa's report on battery trains.
# Its model files are not published. Keys under `assumed` are guesses. The other values are the report's, or where it
# has none, those of an earlier draft of its model.
trackproof: 1
name: cross
battery:
  stations:
    - {id: S1, tracks: 1}
    - {id: S2, tracks: 3}
    - {id: S3, tracks: 2}
    - {id: S4, tracks: 3}
    - {id: S5, tracks: 2}
    - {id: S6, tracks: 2}
  lines:
    - {id: first, stations: [S1, S2, S3], distances: [15 km, 20 km]}
    - {id: second, stations: [S4, S5, S2, S6], distances: [17 km, 20 km, 10 km]}
  trains:
    - &unit {id: Train1, line: first, start: S1, capacity: 32 km,
             speed: 90 km/h, discharge: 1530 m/min, recharge: 6250 m/min, min_dwell: 2 min}
    - {<<: *unit, id: Train2, start: S3}
    - {<<: *unit, id: Train3, line: second, start: S4, capacity: 30 km}
    - {<<: *unit, id: Train4, line: second, start: S4, capacity: 30 km}
    - {<<: *unit, id: Train5, line: second, start: S6, capacity: 30 km}
  policy: next_leg
  allowance: 2 min
  watch: S2
  assumed: [watch]
