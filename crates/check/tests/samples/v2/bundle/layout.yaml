trackproof: 1
name: A service with a slope, a junction and knock-on delay
stock:
  - {id: tram, length: 30 m, max_speed: 50 km/h, accel: 1.2 m/s2, brake: 1.1 m/s2, brake_delay: 0.4 s}
control: {cycle: 0.4 s, buffer: 5 m, position_error: 1 m, speed_error: 0.1 m/s}
segments:
  - {id: market, type: station, length: 40 m, dwell: 20 s}
  - {id: hill, type: one_way, length: 300 m, gradient: -20 permille}
  - {id: fork, type: split, length: 15 m}
  - {id: depot, type: exit}
  - {id: park, type: station, length: 40 m, dwell: 15 s}
  - {id: back, type: one_way, length: 350 m, speed_limit: 40 km/h}
connect:
  - [fork.left, park, back, market, hill, fork.in]
  - [fork.right, depot]
service: {from: market, trains: 2, headway: 60 s, max_delay: 15 s, recovery: 5 s}
