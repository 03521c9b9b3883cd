# A double-track metro whose trunk divides at a flat junction: trains for the airport cross the path of those coming
# back from the harbour. Verdict: proved, as each junction is granted to one movement at a time.
trackproof: 1
name: Branching metro
stock:
  - {id: metro, length: 80 m, max_speed: 80 km/h, accel: 1 m/s2, brake: 1.1 m/s2, brake_delay: 0.5 s}
control:
  cycle: 0.5 s
  buffer: 15 m
segments:
  # The trunk, away from the city ("down") and towards it ("up").
  - {id: from_city, type: entry}
  - {id: down_1, type: one_way, length: 500 m}
  - {id: Central down, type: station, length: 110 m, dwell: 40 s}
  - {id: down_2, type: one_way, length: 900 m}
  - {id: Museum down, type: station, length: 110 m, dwell: 25 s}
  - {id: down_3, type: one_way, length: 400 m}
  - {id: up_3, type: one_way, length: 400 m}
  - {id: Museum up, type: station, length: 110 m, dwell: 25 s}
  - {id: up_2, type: one_way, length: 900 m}
  - {id: Central up, type: station, length: 110 m, dwell: 40 s}
  - {id: up_1, type: one_way, length: 500 m}
  - {id: to_city, type: exit}

  # The junction. Each signal stands 10 m short of the place where a train would obstruct the other leg.
  - {id: divide, type: split, length: 60 m}
  - {id: diamond, type: crossing, length: 50 m, signal: 40 m, fouling: 30 m}
  - {id: join, type: merge, length: 60 m, signal: 50 m, fouling: 40 m}

  # The harbour branch.
  - {id: harbour_down, type: one_way, length: 1.1 km}
  - {id: Harbour down, type: station, length: 110 m, dwell: 25 s}
  - {id: to_harbour, type: exit}
  - {id: from_harbour, type: entry}
  - {id: Harbour up, type: station, length: 110 m, dwell: 25 s}
  - {id: harbour_up, type: one_way, length: 1.1 km}

  # The airport branch, which curves away.
  - {id: airport_down, type: one_way, length: 1.6 km, speed_limit: 60 km/h}
  - {id: Airport down, type: station, length: 110 m, dwell: 45 s}
  - {id: to_airport, type: exit}
  - {id: from_airport, type: entry}
  - {id: Airport up, type: station, length: 110 m, dwell: 45 s}
  - {id: airport_up, type: one_way, length: 1.6 km, speed_limit: 60 km/h}
connect:
  - [from_city, down_1, Central down, down_2, Museum down, down_3, divide]
  - [divide.left, harbour_down, Harbour down, to_harbour]
  - [divide.right, diamond.a2]
  - [diamond.b2, airport_down, Airport down, to_airport]
  - [from_harbour, Harbour up, harbour_up, diamond.a1]
  - [diamond.b1, join.right]
  - [from_airport, Airport up, airport_up, join.left]
  - [join, up_3, Museum up, up_2, Central up, up_1, to_city]
