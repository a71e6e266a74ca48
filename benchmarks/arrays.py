"""How soon a long run reaches NumPy, against a plain Python loop. It needs the package."""

import statistics
import time
from collections.abc import Callable

import numpy as np

import verhulst

STEPS = 3_000_000
RATE, START = 3.9, 0.1
ROUNDS = 9


def loop() -> list[float]:
    """It is spared the making of an array."""
    rate, x = RATE, START
    values = [x]
    for _ in range(STEPS):
        x = rate * (1 - x) * x
        values.append(x)
    return values


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> None:
    model = verhulst.Model("x[t+1] = r (1 - x) x").set(r=RATE, x=START)
    ways: dict[str, Callable[[], object]] = {
        'result["x"]': lambda: model.simulate(until=STEPS)["x"],
        "result.runs[0].values.x": lambda: model.simulate(until=STEPS).runs[0].values.x,
    }
    for name, way in ways.items():
        # The map is chaotic, so equal ends mean that every step was rounded alike.
        if not np.array_equal(way(), loop()):
            raise SystemExit(f"the answers disagree: {name}")
        times = [(seconds(way), seconds(loop)) for _ in range(ROUNDS)]
        ours, theirs = map(statistics.median, zip(*times, strict=True))
        ratio = statistics.median(slow / fast for fast, slow in times)
        print(f"{name}: {1e3 * ours:.0f} ms, the loop {1e3 * theirs:.0f} ms, ratio {ratio:.1f}")


if __name__ == "__main__":
    main()
