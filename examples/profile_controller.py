"""A sound controller that draws its own braking curve, over the train's speed steps and the gradient's profile.

trackproof fuzz tracks/hill-line.yaml --controller 'python3 examples/profile_controller.py'
"""

from __future__ import annotations

import json
import math
import sys
from typing import TypedDict


class Profile(TypedDict):
    length: float
    max_speed: float
    build_up: float
    error: float
    steps: list[dict[str, float]]
    slopes: list[dict[str, float]]
    stops: list[dict[str, float]]
    limits: list[dict[str, float]]


class Observation(TypedDict):
    """The keys that this controller reads. docs/fuzz.md has them all."""

    v: float
    A: float
    B: float
    T: float
    profile: Profile | None


def pull_at(way: Profile, distance: float) -> tuple[float, float]:
    """The greatest pull under the train just after it has run so far, and where that may next change."""
    spans = [(s["begins"] - way["error"], s["ends"] + way["length"] + way["error"], s["pull"]) for s in way["slopes"]]
    pull = max((pull for begins, ends, pull in spans if begins <= distance < ends), default=0.0)
    return pull, min((edge for span in spans for edge in span[:2] if edge > distance), default=math.inf)


def surge(way: Profile, v: float, t: float) -> tuple[float, float]:
    """The highest speed, and the longest way, until the brake acts."""
    top, run = v, 0.0
    while True:
        tops = [step["from"] for step in way["steps"][1:]] + [math.inf]
        thrust = max(step["accel"] for step, to in zip(way["steps"], tops) if step["from"] <= top and v <= to)
        pull, at = pull_at(way, 0.0)
        while at <= run:
            further, at = pull_at(way, at)
            pull = max(pull, further)
        at_cutoff = v + max(thrust + pull, 0.0) * (t - way["build_up"])
        peak = at_cutoff + max(pull, 0.0) * way["build_up"]
        reach = (v + at_cutoff) / 2 * (t - way["build_up"]) + (at_cutoff + peak) / 2 * way["build_up"]
        if (peak, reach) == (top, run):
            return top, run
        top, run = peak, reach


def slowed_to(way: Profile, speed: float, at: float, goal: float) -> float:
    """Where a train that brakes from `speed` at `at` is down to `goal`."""
    while speed > goal:
        step = [step for step in way["steps"] if step["from"] < speed][-1]
        pull, until = pull_at(way, at)
        floor, loss = max(step["from"], goal), 2 * (step["brake"] - pull)
        if at + (speed**2 - floor**2) / loss <= until:
            speed, at = floor, at + (speed**2 - floor**2) / loss
        else:
            speed, at = math.sqrt(max(speed**2 - loss * (until - at), 0.0)), until
    return at


def decide(seen: Observation) -> float:
    way = seen["profile"]
    if way is None:
        sys.exit("this layout does not have the default test; use controller.py")
    top, run = surge(way, seen["v"], seen["T"])
    targets = [(0.0, stop["distance"] - stop["error"] - stop["buffer"]) for stop in way["stops"]]
    targets += [(z["limit"], z["begins"]) for z in way["limits"] if z["ends"] + way["length"] + way["error"] > -1e-6]
    is_safe = top <= way["max_speed"] and all(
        top <= goal or slowed_to(way, top, run, goal) <= distance - way["error"] for goal, distance in targets
    )
    return seen["A"] if is_safe else -seen["B"]


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps({"accel": decide(json.loads(line))}), flush=True)
