trackproof: 1
name: Interlaced track
stock:
  - {id: tram, length: 30 m, max_speed: 60 km/h, accel: 1 m/s2, brake: 1.1 m/s2, brake_delay: 1 s}
control: {cycle: 0.5 s, buffer: 10 m}
segments:
  - {id: west_in, type: entry}
  - {id: up, type: one_way, length: 1 km}
  - {id: east_out, type: exit}
  - {id: east_in, type: entry}
  - {id: down, type: one_way, length: 1 km}
  - {id: west_out, type: exit}
connect:
  - [west_in, up, east_out]
  - [east_in, down, west_out]
fouls:
  - [{track: up, from: 400 m, to: 460 m}, {track: down, from: 540 m, to: 600 m}]
