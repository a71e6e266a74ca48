"""Final states of a saturating predator and its prey, against heyoka in batch mode."""

from collections.abc import Callable
from functools import cache

import heyoka
import numpy as np

from harness import LIMIT, OURS, Limit, Process, Race, Verhulst, ladder, loosest, require, timed

POINTS, UNTIL, BOUND = 16_384, 200.0, 1e-8
VALUES = np.linspace(4.2, 9, POINTS)
REARRANGED = (
    "eaten = hare lynx/(3 hare + 1); hare' = hare - hare^2 - 5 eaten; lynx' = b eaten - lynx;"
    "hare(0) = 0.3; lynx(0) = 0.3"
)


def with_heyoka(tolerance: float, batch: int) -> Callable[[], np.ndarray]:
    """Compiles the integrator, and returns the work that is timed."""
    prey, predators = heyoka.make_vars("H", "P")
    # Written to need the fewest products of series.
    eaten = prey * predators / (1.0 + 3.0 * prey)
    system = [(prey, prey - prey**2 - 5.0 * eaten), (predators, heyoka.par[0] * eaten - predators)]
    integrator = heyoka.taylor_adaptive_batch(
        system, np.zeros((2, batch)), pars=np.zeros((1, batch)), tol=tolerance, fast_math=True
    )

    def finals() -> np.ndarray:
        state, parameters, result = integrator.state, integrator.pars, np.empty((2, POINTS))
        for first in range(0, POINTS, batch):
            integrator.set_time(0.0)
            state[:], parameters[0] = 0.3, VALUES[first : first + batch]
            integrator.propagate_until(UNTIL)
            result[:, first : first + batch] = state
        return result.T

    return finals


@cache
def best_batch() -> int:
    """More than one vector at a time can hide latency."""
    sizes = [heyoka.recommended_simd_size() * vectors for vectors in (1, 2, 4)]
    trials = {size: timed(with_heyoka(1e-9, size)) for size in sizes}
    return min((trial(), size) for _ in range(2) for size, trial in trials.items())[1]


@cache
def reference() -> np.ndarray:
    return with_heyoka(1e-16, heyoka.recommended_simd_size())()


def error(finals: np.ndarray) -> float:
    return float(np.abs(np.reshape(finals, (POINTS, 2)) - reference()).max())


def sweeps(verhulst: Verhulst, rtol: float) -> dict[str, Process]:
    options = f"b=4.2..9 --measure final --points {POINTS} --until {UNTIL} --rtol {rtol}"
    return verhulst.sweeps("rosenzweig-macarthur", REARRANGED, options)


def our_error(process: Process) -> float:
    return error(np.array([list(point["final"].values()) for point in process.answer()["points"]]))


def limit(rtol: float) -> Limit:
    return Limit(["predator-prey", str(rtol)])


def race(verhulst: Verhulst) -> Race:
    batch = best_batch()
    theirs = loosest(ladder(8, 13), lambda tol: error(with_heyoka(tol, batch)()), BOUND)
    rtol = loosest(ladder(8, 13), lambda tol: our_error(sweeps(verhulst, tol)[OURS]), BOUND)
    compiled = loosest(ladder(8, 13), lambda tol: error(np.array(limit(tol).answer())), BOUND)
    ours, peer = sweeps(verhulst, rtol), with_heyoka(theirs, batch)
    for name, process in ours.items():
        require(our_error(process) <= 1.1 * BOUND, f"{name} is beyond the error allowed")
    notes = [
        f"Verhulst: rtol {rtol:g}, error {our_error(ours[OURS]):.1e}",
        f"heyoka: tol {theirs:g}, batches of {batch}, error {error(peer()):.1e}",
    ]
    return Race(
        "Predator and prey",
        "µs an orbit",
        1e6 / POINTS,
        1,
        {**ours},
        {"heyoka": timed(peer)},
        {LIMIT: limit(compiled)},
        notes,
    )
