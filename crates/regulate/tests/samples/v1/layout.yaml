# An even ring like the Glasgow Subway's outer circle, as Bertrand, Bordais, Hélouët, Mari, Parreaux and Sankur model it
# in "Performance Evaluation of Metro Regulations Using Probabilistic Model-checking" (2019). Verdict: proved.
#
# The fifteen stations 700 m apart, and the `regulation` section, are theirs. The train and its control are assumed.
trackproof: 1
name: Glasgow Subway, evenly spaced
stock:
  - {id: subway, length: 36 m, max_speed: 54 km/h, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0.5 s}
control: {cycle: 0.5 s, buffer: 10 m}
regulation:
  lap_time: 24 min
  dwell: [20 s, 40 s]
  move_probability: 0.8
  slow_probability: 0.6
  balance: [0.4, 0.6]
  interval: closed
  start: bunched
segments:
  - {id: s1, type: station, length: 50 m, dwell: 30 s}
  - {id: t1, type: one_way, length: 650 m}
  - {id: s2, type: station, length: 50 m, dwell: 30 s}
  - {id: t2, type: one_way, length: 650 m}
  - {id: s3, type: station, length: 50 m, dwell: 30 s}
  - {id: t3, type: one_way, length: 650 m}
  - {id: s4, type: station, length: 50 m, dwell: 30 s}
  - {id: t4, type: one_way, length: 650 m}
  - {id: s5, type: station, length: 50 m, dwell: 30 s}
  - {id: t5, type: one_way, length: 650 m}
  - {id: s6, type: station, length: 50 m, dwell: 30 s}
  - {id: t6, type: one_way, length: 650 m}
  - {id: s7, type: station, length: 50 m, dwell: 30 s}
  - {id: t7, type: one_way, length: 650 m}
  - {id: s8, type: station, length: 50 m, dwell: 30 s}
  - {id: t8, type: one_way, length: 650 m}
  - {id: s9, type: station, length: 50 m, dwell: 30 s}
  - {id: t9, type: one_way, length: 650 m}
  - {id: s10, type: station, length: 50 m, dwell: 30 s}
  - {id: t10, type: one_way, length: 650 m}
  - {id: s11, type: station, length: 50 m, dwell: 30 s}
  - {id: t11, type: one_way, length: 650 m}
  - {id: s12, type: station, length: 50 m, dwell: 30 s}
  - {id: t12, type: one_way, length: 650 m}
  - {id: s13, type: station, length: 50 m, dwell: 30 s}
  - {id: t13, type: one_way, length: 650 m}
  - {id: s14, type: station, length: 50 m, dwell: 30 s}
  - {id: t14, type: one_way, length: 650 m}
  - {id: s15, type: station, length: 50 m, dwell: 30 s}
  - {id: t15, type: one_way, length: 650 m}
connect:
  - [s1, t1, s2, t2, s3, t3, s4, t4, s5, t5, s6]
  - [s6, t6, s7, t7, s8, t8, s9, t9, s10, t10, s11]
  - [s11, t11, s12, t12, s13, t13, s14, t14, s15, t15, s1]
