# A station on double track, with two through platforms, a bay, and a crossover at each end. A train may pass a signal at
# danger at up to 15 km/h, so routes have overlaps. The down line east of it is worked both ways. The control table is
# derived: see `trackproof routes`.
#
#                                 w3 /--- bay ---|
#   from_west >-- H1 ------- w2 ----+---- platform 1 ---- w4 ------------> to_east
#                           /                               \
#   to_west   <---------- w1 ------------ platform 2 -------- w5 -- H2 --- from_east
trackproof: 1
name: Aldermoor
stock:
  - {id: regional, length: 82 m, max_speed: 120 km/h, accel: 0.9 m/s2, brake: 0.9 m/s2, brake_delay: 1 s}
control:
  cycle: 0.5 s
segments:
  - {id: from_west, type: entry}
  - {id: up_in, type: one_way, length: 1800 m}
  - {id: w2, type: points, length: 50 m, fouling: 45 m, speed_limit: {right: 50 km/h}}
  - {id: up_throat, type: two_way, length: 60 m}
  - {id: w3, type: points, length: 50 m, fouling: 45 m, speed_limit: {left: 30 km/h}}
  - {id: bay, type: terminus, length: 180 m, dwell: 6 min, speed_limit: 30 km/h}
  - {id: platform 1, type: station, two_way: true, length: 320 m, dwell: 1 min, reversing: true}
  - {id: w4, type: points, length: 50 m, fouling: 45 m, speed_limit: {right: 50 km/h}}
  - {id: up_out, type: one_way, length: 1500 m}
  - {id: to_east, type: exit}
  - {id: from_east, type: entry}
  - {id: down_in, type: two_way, length: 1800 m}
  - {id: w5, type: points, length: 50 m, fouling: 45 m, speed_limit: {right: 50 km/h}}
  - {id: platform 2, type: station, length: 320 m, dwell: 1 min}
  - {id: w1, type: points, length: 50 m, fouling: 45 m, speed_limit: {right: 50 km/h}}
  - {id: down_out, type: one_way, length: 1500 m}
  - {id: to_west, type: exit}
connect:
  - [from_west, up_in, w2.left]
  - [w2.trunk, up_throat, w3.trunk]
  - [w3.left, bay]
  - [w3.right, platform 1, w4.trunk]
  - [w4.left, up_out, to_east]
  - [from_east, down_in, w5.trunk]
  - [w5.left, platform 2, w1.left]
  - [w1.trunk, down_out, to_west]
  - [w1.right, w2.right]
  - [w4.right, w5.right]
signalling:
  release_speed: 15 km/h
  detectors:
    - {id: D1, track: up_in, at: 1650 m}
    - {id: D2, track: up_in, at: 1750 m}
    - {id: D3, track: w2.right, at: 50 m}
    - {id: D4, track: bay, at: 40 m}
    - {id: D5, track: platform 1, at: 40 m}
    - {id: D6, track: platform 1, at: 280 m}
    - {id: D7, track: w4.right, at: 50 m}
    - {id: D8, track: w4.left, at: 50 m}
    - {id: D9, track: down_in, at: 1650 m}
    - {id: D10, track: down_in, at: 1750 m}
    - {id: D11, track: w5.left, at: 50 m}
    - {id: D12, track: platform 2, at: 280 m}
    - {id: D13, track: down_out, at: 20 m}
  sections:
    - {id: UA, track: up_in}
    - {id: UB, track: up_in, at: 1700 m}
    - {id: UC, track: w2}
    - {id: BAY, track: bay}
    - {id: P1, track: platform 1}
    - {id: UD, track: w4}
    - {id: UE, track: up_out}
    - {id: DA, track: down_in}
    - {id: DB, track: down_in, at: 1700 m}
    - {id: DC, track: w5}
    - {id: P2, track: platform 2}
    - {id: DD, track: w1}
    - {id: DE, track: down_out}
  signals:
    - {id: H1, track: up_in, at: 1645 m, towards: b}
    - {id: E1, track: platform 1, at: 275 m, towards: b}
    - {id: W1, track: platform 1, at: 45 m, towards: a}
    - {id: WB, track: bay, at: 45 m, towards: a}
    - {id: H2, track: down_in, at: 1645 m, towards: b}
    - {id: W2, track: platform 2, at: 275 m, towards: b}
