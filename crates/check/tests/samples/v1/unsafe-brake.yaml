# An on-board unit that is set up for level track, on a ring with a steep descent. Verdict: refuted.
#
# The unit counts on slowing by 0.9 m/s2. On `descent`, gravity takes 0.39 of the brake's 1 m/s2, so trains brake too
# late there. Remove `assumes`, and the unit uses the true worst case.
trackproof: 1
name: Brake setting that ignores a slope
stock:
  - {id: metro, length: 40 m, max_speed: 72 km/h, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0.5 s}
control:
  cycle: 0.5 s
  buffer: 10 m
  assumes: {brake: 0.9 m/s2}  # the fault
segments:
  - {id: hilltop, type: station, length: 60 m, dwell: 30 s}
  - {id: descent, type: one_way, length: 1 km, gradient: -40 permille}
  - {id: riverside, type: station, length: 60 m, dwell: 30 s}
  - {id: climb, type: one_way, length: 2 km, gradient: 20 permille}
connect:
  - [hilltop, descent, riverside, climb, hilltop]
