"""A sound controller: full power while the default guard and the speed test hold, and else the brake.

trackproof fuzz tracks/hill-line.yaml --controller 'python3 examples/controller.py'
"""

from __future__ import annotations

import json
import sys
from typing import TypedDict


class LimitAhead(TypedDict):
    limit: float
    gap: float
    A: float
    B: float


class Observation(TypedDict):
    """The keys that this controller reads. docs/fuzz.md has them all."""

    v: float
    gap: float
    buffer: float
    A: float
    B: float
    T: float
    limit: float
    limits_ahead: list[LimitAhead]


def can_slow(seen: Observation, way: Observation | LimitAhead, speed: float, room: float) -> bool:
    """Whether the train is down to `speed` within `room`, if it accelerates until its brake acts."""
    v, t = seen["v"], seen["T"]
    peak = v + way["A"] * t
    return peak <= speed or (v + peak) / 2 * t + (peak**2 - speed**2) / (2 * way["B"]) <= room


def decide(seen: Observation) -> float:
    is_safe = (
        can_slow(seen, seen, 0, seen["gap"] - seen["buffer"])
        and seen["v"] + seen["A"] * seen["T"] <= seen["limit"]
        and all(can_slow(seen, ahead, ahead["limit"], ahead["gap"]) for ahead in seen["limits_ahead"])
    )
    return seen["A"] if is_safe else -seen["B"]


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps({"accel": decide(json.loads(line))}), flush=True)
