# A line that forks into a through platform and a bay. It has every key of a signalled layout.
trackproof: 1
name: Signalled fork
stock:
  - {id: railcar, length: 46 m, max_speed: 80 km/h, accel: 0.8 m/s2, brake: 0.9 m/s2, brake_delay: 1 s}
control: {cycle: 0.5 s}
segments:
  - {id: west, type: entry}
  - {id: line, type: two_way, length: 2000 m, gradient: -4 permille}
  - {id: w1, type: points, length: 30 m, fouling: 45 m, speed_limit: {left: 70 km/h, right: 40 km/h}}
  - {id: platform, type: station, two_way: true, length: 600 m, reversing: true}
  - {id: beyond, type: two_way, length: 900 m}
  - {id: east, type: entry}
  - {id: bay, type: terminus, length: 500 m}
connect:
  - [west, line, w1.trunk]
  - [w1.left, platform, beyond, east]
  - [w1.right, bay]
fouls:
  - [{track: platform, to: 25 m}, {track: bay, from: 5 m, to: 25 m}]
signalling:
  supervision: {aspects: 3}
  release_speed: 15 km/h
  detectors:
    - {id: D1, track: line, at: 1800 m}
    - {id: D2, track: line, at: 1900 m}
    - {id: D3, track: platform, at: 40 m}
    - {id: D4, track: bay, at: 40 m}
    - {id: D5, track: platform, at: 600 m}
  sections:
    - {id: TA, track: line}
    - {id: TB, track: line, at: 1850 m}
    - {id: T1, track: w1}
    - {id: TP, track: platform}
    - {id: TY, track: bay}
    - {id: TE, track: beyond}
  signals:
    - {id: Home, track: line, at: 1795 m, towards: b, sighting: 200 m}
    - {id: Start, track: platform, at: 595 m, towards: b, sighting: 150 m, aspects: 2}
    - {id: Back, track: platform, at: 45 m, towards: a}
    - {id: BayOut, track: bay, at: 45 m, towards: a}
  routes: signalled-fork.csv
