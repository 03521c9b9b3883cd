# Double track that ends in two platforms. A scissors crossover lets a train arrive at either and leave from either.
# Verdict: proved, as a platform is granted to one train at a time, and the diamond to one movement.
trackproof: 1
name: Terminus with a scissors crossover
stock:
  - {id: metro, length: 80 m, max_speed: 80 km/h, accel: 1 m/s2, brake: 1.1 m/s2, brake_delay: 0.5 s}
control:
  cycle: 0.5 s
  buffer: 15 m
segments:
  - {id: from_city, type: entry}
  - {id: arrival, type: one_way, length: 900 m}
  - {id: departure, type: one_way, length: 900 m}
  - {id: to_city, type: exit}

  # The scissors: four turnouts around a diamond, joined with no track between them.
  - {id: facing, type: split, length: 30 m, speed_limit: 40 km/h}
  - {id: trailing, type: merge, length: 30 m, speed_limit: 40 km/h}
  - {id: diamond, type: crossing, length: 20 m, speed_limit: 40 km/h}
  - {id: throat_1, type: one_to_two_way, length: 30 m, speed_limit: 40 km/h}
  - {id: throat_2, type: one_to_two_way, length: 30 m, speed_limit: 40 km/h}

  # A train reverses only when it and its buffer are wholly behind the platform's exit signal.
  - {id: Platform 1, type: terminus, length: 120 m, speed_limit: 25 km/h, dwell: 2 min}
  - {id: Platform 2, type: terminus, length: 120 m, speed_limit: 25 km/h, dwell: 2 min}
connect:
  - [from_city, arrival, facing]
  - [facing.left, throat_1.in]
  - [facing.right, diamond.a1]
  - [diamond.b1, throat_2.in]
  - [throat_1.single, Platform 1]
  - [throat_2.single, Platform 2]
  - [throat_1.out, diamond.a2]
  - [diamond.b2, trailing.right]
  - [throat_2.out, trailing.left]
  - [trailing, departure, to_city]
