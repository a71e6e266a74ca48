"""Final states of the Mackey-Glass equation at many delays, against jitcdde."""

import warnings
from functools import cache

import jitcdde
import numba
import numpy as np
import symengine

from harness import OURS, Process, Race, Verhulst, ladder, loosest, require, timed

POINTS, UNTIL, START = 256, 2000.0, 0.5
DELAYS = np.linspace(6, 13, POINTS)
REARRANGED = "old = x(t - T); x' = (2 old/(old^10 + 1) - x)/10; x(0) = 0.5"


@cache
def compiled() -> jitcdde.jitcdde:
    delay = symengine.Symbol("T")
    old = jitcdde.y(0, jitcdde.t - delay)
    rate = 0.2 * old / (1 + old**10) - 0.1 * jitcdde.y(0)
    equation = jitcdde.jitcdde([rate], control_pars=[delay], max_delay=13.0, verbose=False)
    with warnings.catch_warnings(action="ignore"):
        equation.compile_C()
    return equation


def with_jitcdde(rtol: float) -> np.ndarray:
    equation, finals = compiled(), []
    for delay in DELAYS:
        equation.purge_past()
        equation.constant_past([START])
        equation.set_parameters(delay)
        equation.set_integration_parameters(rtol=rtol, atol=1e-14, first_step=0.1)
        equation.adjust_diff()
        finals.append(equation.integrate(UNTIL)[0])
    return np.array(finals)


@numba.njit
def fixed_steps(delay: float, parts: int) -> float:
    """Classical Runge-Kutta on a grid that divides the delay, with a cubic between its points."""
    h = delay / parts
    steps = int(UNTIL / h) + 1
    # The value at each point of the grid, and halfway to the next, from time -delay on.
    x, halfway = np.full(parts + steps + 1, START), np.full(parts + steps, START)
    for k in range(steps):
        a, b, c = [0.2 * old / (1 + old**10) for old in (x[k], halfway[k], x[k + 1])]
        now = x[parts + k]
        k1 = a - 0.1 * now
        k2 = b - 0.1 * (now + h / 2 * k1)
        k3 = b - 0.1 * (now + h / 2 * k2)
        k4 = c - 0.1 * (now + h * k3)
        x[parts + k + 1] = after = now + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        halfway[parts + k] = (now + after) / 2 + h / 8 * (k1 - (c - 0.1 * after))
    s = UNTIL / h - (steps - 1)
    bend = (1 - 2 * s) * (after - now) + (s - 1) * h * k1 + s * h * (c - 0.1 * after)
    return now + s * (after - now) + s * (s - 1) * bend


@cache
def reference() -> np.ndarray:
    return np.array([fixed_steps(delay, 1000) for delay in DELAYS])


def error(finals: np.ndarray) -> float:
    return float(np.abs(finals - reference()).max())


def sweeps(verhulst: Verhulst, rtol: float) -> dict[str, Process]:
    options = f"T=6..13 --measure final --points {POINTS} --until {UNTIL} --rtol {rtol}"
    return verhulst.sweeps("mackey-glass", REARRANGED, options)


def our_error(process: Process) -> float:
    return error(np.array([point["final"].popitem()[1] for point in process.answer()["points"]]))


def race(verhulst: Verhulst) -> Race:
    bound = error(with_jitcdde(1e-6))
    require(bound < 1e-2, f"jitcdde is {bound:.1e} from the reference")
    rtol = loosest(ladder(6, 12), lambda tol: our_error(sweeps(verhulst, tol)[OURS]), bound)
    ours = sweeps(verhulst, rtol)
    for name, process in ours.items():
        require(our_error(process) <= 1.1 * bound, f"{name} is less accurate than jitcdde")
    notes = [
        f"Verhulst: rtol {rtol:g}, error {our_error(ours[OURS]):.1e}",
        f"jitcdde: rtol 1e-06, error {bound:.1e}",
    ]
    peers = {"jitcdde": timed(lambda: with_jitcdde(1e-6))}
    return Race("Mackey-Glass", "ms an orbit", 1e3 / POINTS, 15, {**ours}, peers, notes=notes)
