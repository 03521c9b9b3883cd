# The outer circle of the Glasgow Subway: a one-way ring of 10,507 m with fifteen stations. Verdict: proved.
#
# The distances between stations and the train's length follow the January 2025 timetable of the operator, Strathclyde
# Partnership for Transport; the distances are mostly straight lines. Every other value is listed under `assumed`, even
# that the track is level and free of limits, so the verdict is about this model and not about the real railway.
trackproof: 1
name: Glasgow Subway, outer circle
stock:
  - id: subway
    length: 36 m
    max_speed: 54 km/h
    accel: 1 m/s2
    brake: 1 m/s2
    brake_delay: 0.5 s
    assumed: [max_speed, accel, brake, brake_delay]
control:
  cycle: 0.5 s
  buffer: 10 m
  assumed: [cycle, buffer, position_error, speed_error]
segments:
  # A stop mark is at the far end of its platform, so a tunnel and the platform after it add up to the distance given.
  - {id: Govan, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Partick, type: one_way, length: 801 m, assumed: [gradient, speed_limit]}  # 851 m from mark to mark
  - {id: Partick, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Kelvinhall, type: one_way, length: 535 m, assumed: [gradient, speed_limit]}  # 585 m from mark to mark
  - {id: Kelvinhall, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Hillhead, type: one_way, length: 585 m, assumed: [gradient, speed_limit]}  # 635 m from mark to mark
  - {id: Hillhead, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Kelvinbridge, type: one_way, length: 912 m, assumed: [gradient, speed_limit]}  # 962 m from mark to mark
  - {id: Kelvinbridge, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to St George's Cross, type: one_way, length: 693 m, assumed: [gradient, speed_limit]}  # 743 m from mark to mark
  - {id: St George's Cross, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Cowcaddens, type: one_way, length: 619 m, assumed: [gradient, speed_limit]}  # 669 m from mark to mark
  - {id: Cowcaddens, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Buchanan Street, type: one_way, length: 790 m, assumed: [gradient, speed_limit]}  # 840 m from mark to mark
  - {id: Buchanan Street, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to St Enoch, type: one_way, length: 539 m, assumed: [gradient, speed_limit]}  # 589 m from mark to mark
  - {id: St Enoch, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Bridge Street, type: one_way, length: 581 m, assumed: [gradient, speed_limit]}  # 631 m from mark to mark
  - {id: Bridge Street, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to West Street, type: one_way, length: 499 m, assumed: [gradient, speed_limit]}  # 549 m from mark to mark
  - {id: West Street, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Shields Road, type: one_way, length: 543 m, assumed: [gradient, speed_limit]}  # 593 m from mark to mark
  - {id: Shields Road, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Kinning Park, type: one_way, length: 729 m, assumed: [gradient, speed_limit]}  # 779 m from mark to mark
  - {id: Kinning Park, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Cessnock, type: one_way, length: 396 m, assumed: [gradient, speed_limit]}  # 446 m from mark to mark
  - {id: Cessnock, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Ibrox, type: one_way, length: 652 m, assumed: [gradient, speed_limit]}  # 702 m from mark to mark
  - {id: Ibrox, type: station, length: 50 m, dwell: 20 s, assumed: [length, dwell, gradient, speed_limit]}
  - {id: to Govan, type: one_way, length: 883 m, assumed: [gradient, speed_limit]}  # 933 m from mark to mark
connect:
  - [Govan, to Partick, Partick]
  - [Partick, to Kelvinhall, Kelvinhall]
  - [Kelvinhall, to Hillhead, Hillhead]
  - [Hillhead, to Kelvinbridge, Kelvinbridge]
  - [Kelvinbridge, to St George's Cross, St George's Cross]
  - [St George's Cross, to Cowcaddens, Cowcaddens]
  - [Cowcaddens, to Buchanan Street, Buchanan Street]
  - [Buchanan Street, to St Enoch, St Enoch]
  - [St Enoch, to Bridge Street, Bridge Street]
  - [Bridge Street, to West Street, West Street]
  - [West Street, to Shields Road, Shields Road]
  - [Shields Road, to Kinning Park, Kinning Park]
  - [Kinning Park, to Cessnock, Cessnock]
  - [Cessnock, to Ibrox, Ibrox]
  - [Ibrox, to Govan, Govan]
# The service and these dwells are guesses too, but no verdict on safety rests on them.
service: {from: Govan, to: Govan, trains: 6, headway: 240 s, max_delay: 20 s, recovery: 10 s}
regulation: {lap_time: 24 min, dwell: [20 s, 40 s]}
