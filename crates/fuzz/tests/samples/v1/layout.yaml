trackproof: 1
name: Hill line
stock:
  - {id: railcar, length: 45 m, max_speed: 90 km/h, accel: 0.9 m/s2, brake: 1 m/s2, brake_delay: 0.5 s}
  - {id: freight, length: 180 m, max_speed: 60 km/h, accel: 0.3 m/s2, brake: 0.5 m/s2, brake_delay: 3 s}
control:
  cycle: 0.5 s
  buffer: 20 m
  position_error: 5 m
  speed_error: 1 km/h
segments:
  - {id: valley, type: entry, speed: 60 km/h}
  - {id: approach, type: one_way, length: 1.2 km}
  - {id: climb, type: one_way, length: 2 km, gradient: 1 in 50}
  - {id: summit, type: station, length: 220 m, dwell: 45 s}
  - {id: descent, type: one_way, length: 1.5 km, gradient: -25 permille}
  - {id: viaduct, type: one_way, length: 400 m, speed_limit: 40 km/h}
  - {id: plain, type: one_way, length: 800 m}
  - {id: coast, type: exit}
connect:
  - [valley, approach, climb, summit, descent, viaduct, plain, coast]
