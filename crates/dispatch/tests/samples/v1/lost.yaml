# Figure 1 of Karra, Larsen, Lorber and Srba's paper on railway games, rebuilt from its examples, with a light at every
# end. The paper gives only the mean times: the train, the lengths and the time of s5, which no train needs, are ours.
# End `a` of each section is its left one.
trackproof: 1
name: Railway games, figure 1
stock:
  - {id: train, length: 50 m, max_speed: 80 km/h, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0.5 s}
control: {cycle: 0.5 s, buffer: 10 m}
segments:
  - {id: s0, type: two_way, length: 400 m}
  - {id: s1, type: two_way, length: 400 m}
  - {id: s2, type: two_way, length: 400 m}
  - {id: s3, type: two_way, length: 400 m}
  - {id: s4, type: two_way, length: 400 m}
  - {id: s5, type: two_way, length: 400 m}
  - {id: s6, type: two_way, length: 400 m}
  - {id: s7, type: two_way, length: 400 m}
  - {id: s8, type: two_way, length: 400 m}
  - {id: p0, type: points, length: 30 m}
  - {id: p1, type: points, length: 30 m}
  - {id: p2, type: points, length: 30 m}
  - {id: p3, type: points, length: 30 m}
  - {id: west_0, type: entry}
  - {id: west_1, type: entry}
  - {id: east_5, type: entry}
  - {id: east_6, type: entry}
connect:
  - [west_0, s0, p0.left]
  - [p0.trunk, s3, p1.trunk]
  - [p1.left, s5, east_5]
  - [west_1, s1, p2.trunk]
  - [p2.left, s2, s4, p3.left]
  - [p3.trunk, s6, east_6]
  - [p2.right, s7, p0.right]
  - [p1.right, s8, p3.right]
dispatch:
  trains:
    - {id: t0, start: s1, heading: right, target: s6}
    - {id: t1, start: s3, heading: left, target: s0}
  lights: none
  times: {s0: 2 s, s1: 2 s, s2: 2 s, s3: 4 s, s4: 7 s, s5: 2 s, s6: 2 s, s7: 1 s, s8: 1 s}
  strategies:
    # Example 3.
    - {id: straight-on, via: {t0: [s2, s4]}}
    # Example 2: every light is green, and p0 is left lying towards s7.
    - {id: example-2, lights: green, via: {t0: [s2, s4], t1: [s7]}}
