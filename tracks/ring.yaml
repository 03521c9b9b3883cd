# The smallest useful layout: one station on a one-way ring. Verdict: proved, for any number of trains.
trackproof: 1
name: Small ring
stock:
  - {id: metro, length: 40 m, max_speed: 72 km/h, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0.5 s}
control:
  cycle: 0.5 s  # the longest time between two decisions of a train
  buffer: 10 m  # kept clear behind every train
segments:
  - {id: central, type: station, length: 60 m, dwell: 30 s}
  - {id: circle, type: one_way, length: 2 km}
connect:
  # A chain that ends where it began is a ring.
  - [central, circle, central]
