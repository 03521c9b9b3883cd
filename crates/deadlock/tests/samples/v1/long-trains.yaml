# Two freight trains approach a loop that holds neither, and a railcar runs ahead of one of them. Verdict of
# `trackproof deadlock`: deadlock, of the two freight trains. With a loop of 500 m it is live.
trackproof: 1
name: Long trains at a short loop
stock:
  - {id: freight, length: 420 m, max_speed: 80 km/h, accel: 0.3 m/s2, brake: 0.5 m/s2, brake_delay: 3 s}
  - {id: railcar, length: 45 m, max_speed: 80 km/h, accel: 0.8 m/s2, brake: 0.9 m/s2, brake_delay: 1 s}
control:
  cycle: 0.5 s
  buffer: 15 m
segments:
  - {id: west, type: entry}
  - {id: marsh, type: two_way, length: 2 km}
  - {id: cutting, type: two_way, length: 1 km}
  - {id: loop_west, type: points, length: 40 m}
  - {id: main, type: two_way, length: 300 m}
  - {id: loop, type: two_way, length: 300 m}
  - {id: loop_east, type: points, length: 40 m}
  - {id: moor, type: two_way, length: 3 km}
  - {id: east, type: entry}
connect:
  - [west, marsh, cutting, loop_west.trunk]
  - [loop_west.left, main, loop_east.right]
  - [loop_west.right, loop, loop_east.left]
  - [loop_east.trunk, moor, east]
dispatch:
  trains:
    - {id: local, stock: railcar, start: cutting, heading: b, target: east}
    - {id: ore, stock: freight, start: west, target: east}
    - {id: timber, stock: freight, start: east, target: west}
