trackproof: 1
stock:
  - {id: tram, length: 30 m, max_speed: 60 km/h, accel: 1.2 m/s2, brake: 1.1 m/s2, brake_delay: 0.4 s}
control: {cycle: 0.5 s, buffer: 8 m}
segments:
  - {id: west, type: entry, speed: 60 km/h}
  - {id: lead, type: one_way, length: 40 m}
  - {id: halt, type: station, length: 45 m}
  - {id: east, type: exit}
connect:
  - [west, lead, halt, east]
