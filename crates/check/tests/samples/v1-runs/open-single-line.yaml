trackproof: 1
stock:
  - {id: tram, length: 30 m, max_speed: 60 km/h, accel: 1.2 m/s2, brake: 1.1 m/s2, brake_delay: 0.4 s}
control: {cycle: 0.5 s, buffer: 8 m}
segments:
  - {id: west, type: entry}
  - {id: single, type: two_way, length: 900 m, protection: none}
  - {id: east, type: entry}
connect:
  - [west, single.a]
  - [east, single.b]
