# A guard of your own: a straight line in place of the braking parabola, for a unit that cannot square a number.
# Verdict: proved.
#
# With A = B = 1 m/s2 and T = 1 s, a train needs v^2/2 + 2*v + 1 metres to stop. The line 13*v + 2 lies above that up
# to 22 m/s, and these trains never exceed 20 m/s. Try 11*v, which is too little at top speed.
trackproof: 1
name: Ring with a linear guard
stock:
  - {id: metro, length: 40 m, max_speed: 72 km/h, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0.5 s}
control:
  cycle: 0.5 s
  buffer: 10 m
  guard: 13*v + 2 <= gap - buffer  # numbers are SI: 13 s and 2 m
segments:
  - {id: market, type: station, length: 60 m, dwell: 30 s}
  - {id: outward, type: one_way, length: 1.5 km}
  - {id: park, type: station, length: 60 m, dwell: 30 s}
  - {id: homeward, type: one_way, length: 1.8 km}
connect:
  - [market, outward, park, homeward, market]
