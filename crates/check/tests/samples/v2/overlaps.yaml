trackproof: 1
name: A block line with overlaps
stock:
  - {id: tram, length: 60 m, max_speed: 60 km/h, accel: 1 m/s2, brake: 1.1 m/s2, brake_delay: 1 s}
control: {cycle: 0.5 s}
segments:
  - {id: in, type: entry}
  - {id: line, type: one_way, length: 2 km, gradient: -1 %}
  - {id: out, type: exit}
connect:
  - [in, line, out]
signalling:
  supervision: {aspects: 3}
  release_speed: 15 km/h
  detectors:
    - {id: D1, track: line, at: 500 m}
    - {id: D2, track: line, at: 1000 m}
    - {id: D3, track: line, at: 1500 m}
  signals:
    - {id: S1, track: line, at: 495 m, towards: b, sighting: 100 m}
    - {id: S2, track: line, at: 995 m, towards: b, overrun: false}
    - {id: S3, track: line, at: 1495 m, towards: b}
