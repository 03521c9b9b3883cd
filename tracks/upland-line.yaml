# A train as its data sheet gives it, on a hilly line whose balises keep the position error small.
# Verdict: proved. `trackproof curves tracks/upland-line.yaml --to moor` has its braking curve.
trackproof: 1
name: Upland line
stock:
  - id: intercity
    length: 200 m
    max_speed: 160 km/h
    accel: [{from: 0 km/h, rate: 0.9 m/s2}, {from: 60 km/h, rate: 0.4 m/s2}]
    brake: [{from: 0 km/h, rate: 1.0 m/s2}, {from: 120 km/h, rate: 0.7 m/s2}]
    brake_delay: 3 s
    traction_cutoff: 0.5 s
    rotating_mass: 6 %
control:
  cycle: 0.5 s
  buffer: 30 m
  position_error: 5 m + 5 %
  speed_error: 2 km/h
segments:
  - {id: coast, type: entry, speed: 120 km/h}
  - {id: shore, type: one_way, length: 2.5 km}
  - {id: dip, type: one_way, length: 700 m, gradient: -12 permille}
  # The climb helps a train that stops at the top.
  - {id: bank, type: one_way, length: 900 m, gradient: 15 permille}
  - {id: moor, type: station, length: 250 m, gradient: 2 permille, dwell: 1 min}
  - {id: descent, type: one_way, length: 2 km, gradient: -10 permille}
  - {id: gorge, type: one_way, length: 600 m, speed_limit: 80 km/h}
  - {id: inland, type: exit}
connect:
  - [coast, shore, dip, bank, moor, descent, gorge, inland]
balises:
  - {id: B1, track: shore, at: 1500 m}
  - {id: B2, track: dip, at: 500 m}
  - {id: B3, track: bank, at: 600 m}
  - {id: B4, track: moor, at: 200 m}
  - {id: B5, track: descent, at: 1200 m}
