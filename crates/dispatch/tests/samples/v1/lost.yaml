# Lyngby as in the railway games paper: 11 sections, 6 points, 14 lights. The plan and the trains follow a third party's
# transcription. It has no times, so every mean is 60 s; what is listed under `assumed` is ours too.
trackproof: 1
name: Lyngby
stock:
  - {id: train, length: 80 m, max_speed: 80 km/h, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0.5 s,
     assumed: [length, max_speed, accel, brake, brake_delay]}
control: {cycle: 0.5 s, buffer: 10 m, assumed: [cycle, buffer, position_error, speed_error]}
segments:
  - {id: s10, type: two_way, length: 400 m, assumed: [length, gradient, speed_limit]}
  - {id: s12, type: two_way, length: 400 m, assumed: [length, gradient, speed_limit]}
  - {id: s14, type: two_way, length: 400 m, assumed: [length, gradient, speed_limit]}
  - {id: s20m, type: two_way, length: 400 m, assumed: [length, gradient, speed_limit]}
  - {id: s20p, type: two_way, length: 400 m, assumed: [length, gradient, speed_limit]}
  - {id: s21, type: two_way, length: 400 m, assumed: [length, gradient, speed_limit]}
  - {id: s22m, type: two_way, length: 400 m, assumed: [length, gradient, speed_limit]}
  - {id: s22p, type: two_way, length: 400 m, assumed: [length, gradient, speed_limit]}
  - {id: s30, type: two_way, length: 400 m, assumed: [length, gradient, speed_limit]}
  - {id: s32, type: two_way, length: 400 m, assumed: [length, gradient, speed_limit]}
  - {id: s34, type: two_way, length: 400 m, assumed: [length, gradient, speed_limit]}
  - {id: p11, type: points, length: 30 m, assumed: [length, fouling, signal, gradient, speed_limit]}
  - {id: p13, type: points, length: 30 m, assumed: [length, fouling, signal, gradient, speed_limit]}
  - {id: p20, type: points, length: 30 m, assumed: [length, fouling, signal, gradient, speed_limit]}
  - {id: p22, type: points, length: 30 m, assumed: [length, fouling, signal, gradient, speed_limit]}
  - {id: p31, type: points, length: 30 m, assumed: [length, fouling, signal, gradient, speed_limit]}
  - {id: p33, type: points, length: 30 m, assumed: [length, fouling, signal, gradient, speed_limit]}
  - {id: west_10, type: entry, assumed: [speed]}
  - {id: east_14, type: entry, assumed: [speed]}
  - {id: west_30, type: entry, assumed: [speed]}
  - {id: east_34, type: entry, assumed: [speed]}
connect:
  - [west_10, s10, p11.trunk]
  - [p11.right, s12, p13.left]
  - [p13.trunk, s14, east_14]
  - [west_30, s30, p31.trunk]
  - [p31.left, s32, p33.right]
  - [p33.trunk, s34, east_34]
  - [p11.left, s20m, p20.left]
  - [p31.right, s20p, p20.right]
  - [p20.trunk, s21, p22.trunk]
  - [p22.left, s22m, p33.left]
  - [p22.right, s22p, p13.right]
dispatch:
  trains:
    - {id: t0, start: s14, heading: a, target: s30}
    - {id: t1, start: s34, heading: a, target: s10}
    - {id: t2, start: s10, heading: b, target: s14}
    - {id: t3, start: s30, heading: b, target: s34}
  lights: none
  mean_time: 60 s
