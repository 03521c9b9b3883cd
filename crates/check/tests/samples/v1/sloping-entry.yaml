# Trains arrive at speed on a descent, and pass two joints before they can stop. Verdict: proved.
trackproof: 1
name: Sloping entry
stock:
  - {id: metro, length: 40 m, max_speed: 72 km/h, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0.5 s}
control:
  cycle: 0.5 s
  buffer: 10 m
segments:
  - {id: border, type: entry, speed: 54 km/h}
  - {id: bridge, type: one_way, length: 50 m}
  - {id: ramp, type: one_way, length: 50 m, gradient: -30 permille}
  - {id: plain, type: one_way, length: 1 km}
  - {id: halt, type: station, length: 60 m, dwell: 30 s}
  - {id: beyond, type: exit}
connect:
  - [border, bridge, ramp, plain, halt, beyond]
