# A freight train as ETCS knows it, by its brake percentage, on a line that falls towards a yard.
# Verdict: proved. `trackproof curves tracks/etcs-freight.yaml --to yard` sets the curves of ETCS beside the proved one.
trackproof: 1
name: Yard approach
stock:
  - id: freight
    length: 200 m
    max_speed: 100 km/h
    accel: 0.25 m/s2
    traction_cutoff: 2 s
    # `brake` and `brake_delay` follow from this, with the national default factors.
    etcs: {percentage: 100, position: freight_g}
control:
  cycle: 0.5 s
  buffer: 50 m
segments:
  - {id: main_line, type: entry, speed: 80 km/h}
  - {id: plateau, type: one_way, length: 3 km}
  - {id: descent, type: one_way, length: 750 m, gradient: -20 permille}
  - {id: yard, type: station, length: 250 m, gradient: -20 permille, dwell: 5 min}
  - {id: onward, type: exit}
connect:
  - [main_line, plateau, descent, yard, onward]
