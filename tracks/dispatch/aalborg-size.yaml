# Our own design, not Aalborg, whose plan is not published with the railway games paper. It has that station's size:
# 26 sections and 14 points. Five trains cross it from side to side, and each can use three of the four platforms.
trackproof: 1
name: A station of Aalborg's size (our own design)
stock:
  - {id: train, length: 80 m, max_speed: 80 km/h, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0.5 s}
control: {cycle: 0.5 s, buffer: 10 m}
segments:
  - {id: w1, type: two_way, length: 1000 m}
  - {id: w2, type: two_way, length: 1000 m}
  - {id: w3, type: two_way, length: 1000 m}
  - {id: w2_far, type: two_way, length: 1000 m}
  - {id: w_bypass, type: two_way, length: 300 m, speed_limit: 40 km/h}
  - {id: w_from_1, type: two_way, length: 100 m, speed_limit: 40 km/h}
  - {id: w_from_3, type: two_way, length: 100 m, speed_limit: 40 km/h}
  - {id: w_outer, type: two_way, length: 100 m, speed_limit: 40 km/h}
  - {id: w_neck, type: two_way, length: 200 m, speed_limit: 40 km/h}
  - {id: w_inner, type: two_way, length: 100 m, speed_limit: 40 km/h}
  - {id: w_to_1, type: two_way, length: 100 m, speed_limit: 40 km/h}
  - {id: wp1, type: points, length: 30 m}
  - {id: wp2, type: points, length: 30 m}
  - {id: wp3, type: points, length: 30 m}
  - {id: wp4, type: points, length: 30 m}
  - {id: wp5, type: points, length: 30 m}
  - {id: wp6, type: points, length: 30 m}
  - {id: wp7, type: points, length: 30 m}
  - {id: w1_end, type: entry}
  - {id: w2_end, type: entry}
  - {id: w3_end, type: entry}
  - {id: e1, type: two_way, length: 1000 m}
  - {id: e2, type: two_way, length: 1000 m}
  - {id: e3, type: two_way, length: 1000 m}
  - {id: e2_far, type: two_way, length: 1000 m}
  - {id: e_bypass, type: two_way, length: 300 m, speed_limit: 40 km/h}
  - {id: e_from_1, type: two_way, length: 100 m, speed_limit: 40 km/h}
  - {id: e_from_3, type: two_way, length: 100 m, speed_limit: 40 km/h}
  - {id: e_outer, type: two_way, length: 100 m, speed_limit: 40 km/h}
  - {id: e_neck, type: two_way, length: 200 m, speed_limit: 40 km/h}
  - {id: e_inner, type: two_way, length: 100 m, speed_limit: 40 km/h}
  - {id: e_to_1, type: two_way, length: 100 m, speed_limit: 40 km/h}
  - {id: ep1, type: points, length: 30 m}
  - {id: ep2, type: points, length: 30 m}
  - {id: ep3, type: points, length: 30 m}
  - {id: ep4, type: points, length: 30 m}
  - {id: ep5, type: points, length: 30 m}
  - {id: ep6, type: points, length: 30 m}
  - {id: ep7, type: points, length: 30 m}
  - {id: e1_end, type: entry}
  - {id: e2_end, type: entry}
  - {id: e3_end, type: entry}
  - {id: track_1, type: two_way, length: 400 m, speed_limit: 40 km/h}
  - {id: track_2, type: two_way, length: 400 m, speed_limit: 40 km/h}
  - {id: track_3, type: two_way, length: 400 m, speed_limit: 40 km/h}
  - {id: track_4, type: two_way, length: 400 m, speed_limit: 40 km/h}
connect:
  - [w1_end, w1, wp1.trunk]
  - [w2_end, w2_far, w2, wp2.right]
  - [w3_end, w3, wp3.trunk]
  - [wp1.left, w_bypass, wp6.left]
  - [wp1.right, w_from_1, wp2.left]
  - [wp2.trunk, w_outer, wp4.left]
  - [wp3.left, w_from_3, wp4.right]
  - [wp4.trunk, w_neck, wp5.trunk]
  - [wp5.left, w_to_1, wp6.right]
  - [wp5.right, w_inner, wp7.trunk]
  - [wp6.trunk, track_1, ep6.trunk]
  - [wp7.left, track_2, ep7.left]
  - [wp7.right, track_3, ep7.right]
  - [wp3.right, track_4, ep3.right]
  - [ep1.trunk, e1, e1_end]
  - [ep2.right, e2, e2_far, e2_end]
  - [ep3.trunk, e3, e3_end]
  - [ep6.left, e_bypass, ep1.left]
  - [ep2.left, e_from_1, ep1.right]
  - [ep4.left, e_outer, ep2.trunk]
  - [ep4.right, e_from_3, ep3.left]
  - [ep5.trunk, e_neck, ep4.trunk]
  - [ep6.right, e_to_1, ep5.left]
  - [ep7.trunk, e_inner, ep5.right]
dispatch:
  trains:
    - {id: t0, start: w1_end, target: e3_end}
    - {id: t1, start: w2_end, target: e2_end}
    - {id: t2, start: w3_end, target: e1_end}
    - {id: t3, start: e1_end, target: w3_end}
    - {id: t4, start: e3_end, target: w1_end}
  lights: junctions
