trackproof: 1
name: A turning loop that is shorter than its tram
stock:
  - {id: tram, length: 42 m, max_speed: 50 km/h, accel: 1.2 m/s2, brake: 1.1 m/s2, brake_delay: 0.5 s}
control: {cycle: 0.25 s, buffer: 8 m}
segments:
  - {id: quay, type: terminus, length: 90 m}
  - {id: street, type: two_way, length: 800 m}
  - {id: fork, type: points, length: 15 m}
  - {id: circle, type: one_way, length: 45 m}
connect:
  - [quay, street, fork.trunk]
  - [fork.left, circle, fork.right]
