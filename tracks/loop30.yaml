# The ring of Fabre, Hélouët and Thébault's paper on quadratic and neural regulation: 18 km with 30 stations. Verdict: proved.
#
# The distances, the target and least speeds and the threshold are theirs. The paper gives nothing else, so the train, its
# control, the dwells and the noise are assumed: a light automatic metro, short enough for 50 to make the target speed.
trackproof: 1
name: Loop of 30 stations
stock:
  - {id: metro, length: 40 m, max_speed: 65 km/h, accel: 1.3 m/s2, brake: 1.3 m/s2, brake_delay: 0.5 s,
     assumed: [length, max_speed, accel, brake, brake_delay]}
control: {cycle: 0.25 s, buffer: 15 m, position_error: 2 m, speed_error: 0.2 m/s,
          assumed: [cycle, buffer, position_error, speed_error]}
regulation:
  target_speed: 30 km/h
  least_speed: 15.6 km/h
  threshold: 300 m
  dwell: [10 s, 40 s]
  noise: weibull
  dwell_noise: 8 s
  trip_noise: 4 s
segments:
  - {id: s1, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t1, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s2, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t2, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s3, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t3, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s4, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t4, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s5, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t5, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s6, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t6, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s7, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t7, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s8, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t8, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s9, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t9, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s10, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t10, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s11, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t11, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s12, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t12, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s13, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t13, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s14, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t14, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s15, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t15, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s16, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t16, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s17, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t17, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s18, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t18, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s19, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t19, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s20, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t20, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s21, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t21, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s22, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t22, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s23, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t23, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s24, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t24, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s25, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t25, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s26, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t26, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s27, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t27, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s28, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t28, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s29, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t29, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
  - {id: s30, type: station, length: 60 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: t30, type: one_way, length: 540 m, assumed: [gradient, speed_limit]}
connect:
  - [s1, t1, s2, t2, s3, t3, s4, t4, s5, t5, s6, t6, s7, t7, s8, t8, s9, t9, s10, t10, s11]
  - [s11, t11, s12, t12, s13, t13, s14, t14, s15, t15, s16, t16, s17, t17, s18, t18, s19, t19, s20, t20, s21]
  - [s21, t21, s22, t22, s23, t23, s24, t24, s25, t25, s26, t26, s27, t27, s28, t28, s29, t29, s30, t30, s1]
