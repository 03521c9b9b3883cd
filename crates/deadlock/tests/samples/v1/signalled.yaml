# A passing loop on a single line, with cab signalling and a written control table.
#
#                        MainW  main  MainE
#   west --- FromWest -- w1 =========== w2 -- FromEast --- east
#                          \___ loop ___/
#                        LoopW        LoopE
trackproof: 1
name: Fenwick loop
stock:
  - {id: railcar, length: 46 m, max_speed: 100 km/h, accel: 0.8 m/s2, brake: 0.9 m/s2, brake_delay: 1 s}
control:
  cycle: 0.5 s
segments:
  - {id: west, type: entry}
  - {id: west_line, type: two_way, length: 2400 m}
  - {id: w1, type: points, length: 60 m, fouling: 48 m, speed_limit: {right: 40 km/h}}
  - {id: main, type: station, two_way: true, length: 320 m, dwell: 40 s}
  - {id: loop, type: station, two_way: true, length: 320 m, dwell: 40 s, speed_limit: 40 km/h}
  - {id: w2, type: points, length: 60 m, fouling: 48 m, speed_limit: {right: 40 km/h}}
  - {id: east_line, type: two_way, length: 1800 m}
  - {id: east, type: entry}
connect:
  - [west, west_line, w1.trunk]
  - [w1.left, main, w2.left]
  - [w1.right, loop, w2.right]
  - [w2.trunk, east_line, east]
signalling:
  detectors:
    - {id: D1, track: west_line, at: 2250 m}
    - {id: D2, track: w1.left, at: 60 m}
    - {id: D3, track: w1.right, at: 60 m}
    - {id: D4, track: w2.left, at: 60 m}
    - {id: D5, track: w2.right, at: 60 m}
    - {id: D6, track: east_line, at: 150 m}
  sections:
    - {id: TW, track: west_line}
    - {id: T1, track: w1}
    - {id: TM, track: main}
    - {id: TL, track: loop}
    - {id: T2, track: w2}
    - {id: TE, track: east_line}
  signals:
    - {id: FromWest, track: west_line, at: 2245 m, towards: b}
    - {id: MainE, track: main, at: 315 m, towards: b}
    - {id: LoopE, track: loop, at: 315 m, towards: b}
    - {id: FromEast, track: east_line, at: 155 m, towards: a}
    - {id: MainW, track: main, at: 5 m, towards: a}
    - {id: LoopW, track: loop, at: 5 m, towards: a}
  # Routes that need the same points the other way are kept apart by them, and so list no conflict.
  routes:
    - {id: arrive-west, from: west, to: FromWest, clear: [TW], conflicts: [main-west, loop-west]}
    - {id: west-main, from: FromWest, to: MainE, points: {w1: left}, clear: [T1, TM], conflicts: [east-main, main-west]}
    - {id: west-loop, from: FromWest, to: LoopE, points: {w1: right}, clear: [T1, TL], conflicts: [east-loop, loop-west]}
    - {id: main-east, from: MainE, to: east, points: {w2: left}, clear: [T2, TE], conflicts: [arrive-east, east-main]}
    - {id: loop-east, from: LoopE, to: east, points: {w2: right}, clear: [T2, TE], conflicts: [arrive-east, east-loop]}
    - {id: arrive-east, from: east, to: FromEast, clear: [TE], conflicts: [main-east, loop-east]}
    - {id: east-main, from: FromEast, to: MainW, points: {w2: left}, clear: [T2, TM], conflicts: [west-main, main-east]}
    - {id: east-loop, from: FromEast, to: LoopW, points: {w2: right}, clear: [T2, TL], conflicts: [west-loop, loop-east]}
    - {id: main-west, from: MainW, to: west, points: {w1: left}, clear: [T1, TW], conflicts: [arrive-west, west-main]}
    - {id: loop-west, from: LoopW, to: west, points: {w1: right}, clear: [T1, TW], conflicts: [arrive-west, west-loop]}
dispatch:
  trains:
    - {id: up, start: west, target: east}
    - {id: down, start: east, target: west}
