trackproof: 1
stock:
  - {id: tram, length: 30 m, max_speed: 60 km/h, accel: 1.2 m/s2, brake: 1.1 m/s2, brake_delay: 0.4 s}
control: {cycle: 0.5 s, buffer: 8 m, assumes: {accel: 1.2 m/s2, brake: 1.1 m/s2}}
segments:
  - {id: fall, type: one_way, length: 900 m, gradient: -40 permille, speed_limit: 50 km/h}
  - {id: halt, type: station, length: 45 m}
  - {id: curve, type: one_way, length: 300 m, speed_limit: 20 km/h}
connect:
  - [fall, halt, curve, fall]
