trackproof: 1
name: Stepped train over a brow
stock:
  - id: unit
    length: 70 m
    max_speed: 100 km/h
    accel: [{from: 0 km/h, rate: 0.8 m/s2}, {from: 50 km/h, rate: 0.4 m/s2}]
    brake: [{from: 0 km/h, rate: 0.9 m/s2}, {from: 70 km/h, rate: 0.6 m/s2}]
    brake_delay: 2.5 s
    traction_cutoff: 0.5 s
    rotating_mass: 8 %
control: {cycle: 0.5 s, buffer: 15 m, position_error: 3 m + 2 %, assumes: {brake: 0.75 m/s2}}
segments:
  - {id: west, type: entry, speed: 80 km/h}
  - {id: rise, type: one_way, length: 600 m, gradient: 15 permille}
  - {id: brow, type: station, length: 100 m}
  - {id: fall, type: one_way, length: 1500 m, gradient: -12 permille}
  - {id: east, type: exit}
connect:
  - [west, rise, brow, fall, east]
balises:
  - {id: B1, track: brow, at: 10 m}
