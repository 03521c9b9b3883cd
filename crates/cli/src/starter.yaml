# yaml-language-server: $schema=trackproof.schema.json
# The line above gives editors the schema, which `trackproof schema` prints.
#
# A short line with one station. Prove it with `trackproof compose`, then make it your own.
trackproof: 1                  # the version of the file format
name: My line

# Any train may be of any type listed here.
stock:
  - id: metro
    length: 60 m
    max_speed: 80 km/h
    accel: 1 m/s2              # the most that it accelerates on the level
    brake: 0.9 m/s2            # the least that it brakes on the level, in the worst weather
    brake_delay: 1 s           # from the command until the brake acts

control:
  cycle: 0.5 s                 # the longest time between two decisions
  buffer: 15 m                 # the least distance to the tail ahead
  position_error: 2 m
  speed_error: 1 km/h
  # What the on-board unit is configured with, if not the true worst case. Uncomment this line to
  # see a refutation: it overlooks the slope below.
  # assumes: {brake: 0.9 m/s2}
  # When a train may leave its brake off. This is the default:
  # guard: v*T + A*T^2/2 + (v + A*T)^2/(2*B) <= gap - buffer

# Types: one_way, station, entry, exit, two_way, terminus, split, merge, points, crossing,
# junction, one_to_two_way and two_to_one_way. A positive gradient is uphill.
segments:
  - {id: west, type: entry, speed: 40 km/h}
  - {id: approach, type: one_way, length: 1.2 km, gradient: -15 permille}
  - {id: central, type: station, length: 80 m, dwell: 30 s}
  - {id: curve, type: one_way, length: 600 m, speed_limit: 50 km/h}
  - {id: east, type: exit}

# Each chain joins its neighbours. To close a ring, end with the segment that you began with.
connect:
  - [west, approach, central, curve, east]
