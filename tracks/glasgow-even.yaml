# An even ring like the Glasgow Subway's outer circle, as Bertrand, Bordais, Hélouët, Mari, Parreaux and Sankur model it
# in "Performance Evaluation of Metro Regulations Using Probabilistic Model-checking" (2019). Verdict: proved.
#
# The fifteen stations 700 m apart, and the `regulation` section, are theirs. The train's length is the real one.
# Every other value is listed under `assumed`.
trackproof: 1
name: Glasgow Subway, evenly spaced
stock:
  - {id: subway, length: 36 m, max_speed: 54 km/h, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0.5 s,
     assumed: [max_speed, accel, brake, brake_delay]}
control: {cycle: 0.5 s, buffer: 10 m, assumed: [cycle, buffer, position_error, speed_error]}
regulation:
  lap_time: 24 min
  dwell: [20 s, 40 s]
  move_probability: 0.8
  slow_probability: 0.6
  balance: [0.4, 0.6]
  interval: closed
  start: bunched
segments:
  - {id: s1, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t1, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s2, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t2, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s3, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t3, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s4, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t4, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s5, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t5, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s6, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t6, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s7, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t7, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s8, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t8, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s9, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t9, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s10, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t10, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s11, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t11, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s12, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t12, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s13, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t13, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s14, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t14, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
  - {id: s15, type: station, length: 50 m, dwell: 30 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t15, type: one_way, length: 650 m, assumed: [gradient, speed_limit]}
connect:
  - [s1, t1, s2, t2, s3, t3, s4, t4, s5, t5, s6]
  - [s6, t6, s7, t7, s8, t8, s9, t9, s10, t10, s11]
  - [s11, t11, s12, t12, s13, t13, s14, t14, s15, t15, s1]
