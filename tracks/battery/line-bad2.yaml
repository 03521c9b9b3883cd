# Configuration_line_bad2 of Calderonio, Colombo and Corsa's report on battery trains: no allowance for waiting.
# Its model files are not published. Keys under `assumed` are guesses. The other values are the report's, or where it
# has none, those of an earlier draft of its model.
trackproof: 1
name: line-bad2
battery:
  stations:
    - {id: S1, tracks: 3}
    - {id: S2, tracks: 2}
    - {id: S3, tracks: 2}
  lines:
    - {id: line, stations: [S1, S2, S3], distances: [15 km, 20 km], assumed: [distances]}
  trains:
    - {id: Train1, start: S1, speed: 90 km/h, capacity: 25 km, discharge: 1284 m/min,
       recharge: 6250 m/min, min_dwell: 2 min, assumed: [recharge, min_dwell]}
    - {id: Train2, start: S3, speed: 110 km/h, capacity: 23 km, discharge: 1296 m/min,
       recharge: 6250 m/min, min_dwell: 2 min, assumed: [recharge, min_dwell]}
    - {id: Train3, start: S3, speed: 90 km/h, capacity: 27 km, discharge: 1300 m/min,
       recharge: 6250 m/min, min_dwell: 2 min, assumed: [recharge, min_dwell]}
  policy: longest_leg
  watch: S2
  assumed: [watch]
