trackproof: 1
name: Single line with passing loops
stock:
  - {id: railcar, length: 45 m, max_speed: 80 km/h, accel: 0.8 m/s2, brake: 0.9 m/s2, brake_delay: 1 s}
control:
  cycle: 0.5 s
  buffer: 15 m
segments:
  - {id: Pier, type: terminus, length: 100 m, dwell: 3 min}
  - {id: shore, type: two_way, length: 3 km}

  - {id: mill_west, type: points, length: 40 m, speed_limit: 40 km/h}
  - {id: Mill 1, type: station, two_way: true, length: 120 m, dwell: 40 s}
  - {id: Mill 2, type: station, two_way: true, length: 120 m, dwell: 40 s}
  - {id: mill_east, type: points, length: 40 m, speed_limit: 40 km/h}

  - {id: glen, type: two_way, length: 4.5 km, gradient: 1 in 100}

  - {id: kirk_west, type: points, length: 40 m, speed_limit: 40 km/h}
  - {id: Kirk 1, type: station, two_way: true, length: 120 m, dwell: 40 s}
  - {id: Kirk 2, type: station, two_way: true, length: 120 m, dwell: 40 s}
  - {id: kirk_east, type: points, length: 40 m, speed_limit: 40 km/h}

  - {id: heath, type: two_way, length: 2.5 km}
  - {id: Moor, type: terminus, length: 100 m, dwell: 3 min}
connect:
  - [Pier, shore, mill_west.trunk]
  - [mill_west.left, Mill 1, mill_east.right]
  - [mill_west.right, Mill 2, mill_east.left]
  - [mill_east.trunk, glen, kirk_west.trunk]
  - [kirk_west.left, Kirk 1, kirk_east.right]
  - [kirk_west.right, Kirk 2, kirk_east.left]
  - [kirk_east.trunk, heath, Moor]
