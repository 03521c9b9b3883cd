trackproof: 1
stock:
  - {id: tram, length: 30 m, max_speed: 60 km/h, accel: 1.2 m/s2, brake: 1.1 m/s2, brake_delay: 0.4 s}
control: {cycle: 0.5 s, buffer: 8 m}
segments:
  - {id: north, type: entry}
  - {id: south, type: entry}
  - {id: upper, type: one_way, length: 300 m}
  - {id: lower, type: one_way, length: 300 m}
  - {id: join, type: merge, length: 35 m, protection: none}
  - {id: trunk, type: one_way, length: 400 m}
  - {id: east, type: exit}
connect:
  - [north, upper, join.left]
  - [south, lower, join.right]
  - [join, trunk, east]
