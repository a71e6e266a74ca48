"""Lyapunov exponents of two maps, against NumPy, Numba and JAX.

Each peer runs in two ways. The usual one sums the log of the slope at every step. The other
borrows Verhulst's method, and takes one log of the product of 16 slopes.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import jax
import jax.numpy as jnp
import numba
import numpy as np

from harness import LIMIT, Limit, Race, Verhulst, require, timed

jax.config.update("jax_enable_x64", True)

POINTS, STEPS = 8192, 20_000
Array: TypeAlias = np.ndarray


@dataclass
class Map:
    name: str
    rearranged: str
    low: float
    high: float
    start: float
    target: float
    # From r, x and the function exp: the next x and the slope.
    step: Callable[[Array, Array, Callable[[Array], Array]], tuple[Array, Array]]
    # The same with no temporary arrays: it updates x and fills the slope.
    in_place: Callable[[Array, Array, Array, Array], None]


def logistic_step(r: Array, x: Array, _: Callable[[Array], Array]) -> tuple[Array, Array]:
    return r * (1 - x) * x, r * (1 - 2 * x)


def logistic_in_place(r: Array, x: Array, slope: Array, spare: Array) -> None:
    np.multiply(r, x, out=slope)
    np.subtract(r, slope, out=spare)
    x *= spare
    np.subtract(spare, slope, out=slope)


def ricker_step(r: Array, x: Array, exp: Callable[[Array], Array]) -> tuple[Array, Array]:
    crowding = r * 0.01 * x
    growth = exp(r - crowding)
    return x * growth, growth * (1 - crowding)


def ricker_in_place(r: Array, x: Array, slope: Array, spare: Array) -> None:
    np.multiply(r, x, out=slope)
    slope *= 0.01
    np.subtract(r, slope, out=spare)
    np.exp(spare, out=spare)
    x *= spare
    np.subtract(1, slope, out=slope)
    slope *= spare


def with_numpy(model: Map, every: int) -> Callable[[Array], Array]:
    def exponents(r: Array) -> Array:
        x, total = np.full_like(r, model.start), np.zeros_like(r)
        product, slope, spare = np.empty((3, len(r)))
        for _ in range(STEPS // every):
            model.in_place(r, x, product, spare)
            for _ in range(every - 1):
                model.in_place(r, x, slope, spare)
                product *= slope
            total += np.log(np.abs(product, out=product), out=product)
        return total / STEPS

    return exponents


def with_numba(model: Map, every: int) -> Callable[[Array], Array]:
    step, start, block = numba.njit(model.step, inline="always"), model.start, 256
    exp = numba.njit(lambda x: np.exp(x), inline="always")

    # The innermost loop runs across values, so that it vectorises, in blocks that fit the cache.
    @numba.njit(fastmath=True, error_model="numpy")
    def exponents(values: Array) -> Array:
        total = np.zeros_like(values)
        for first in range(0, len(values), block):
            r, x, product = values[first : first + block], np.full(block, start), np.ones(block)
            for _ in range(STEPS // every):
                for _ in range(every):
                    for i in range(len(r)):
                        x[i], slope = step(r[i], x[i], exp)
                        product[i] *= slope
                for i in range(len(r)):
                    total[first + i] += np.log(abs(product[i]))
                    product[i] = 1.0
        return total / STEPS

    return exponents


def with_jax(model: Map, every: int) -> Callable[[Array], Array]:
    @jax.jit
    def exponents(r: Array) -> Array:
        def advance(_: int, carried: tuple[Array, Array]) -> tuple[Array, Array]:
            (x, total), product = carried, 1.0
            for _ in range(every):
                x, slope = model.step(r, x, jnp.exp)
                product *= slope
            return x, total + jnp.log(jnp.abs(product))

        start = (jnp.full_like(r, model.start), jnp.zeros_like(r))
        return jax.lax.fori_loop(0, STEPS // every, advance, start)[1] / STEPS

    return lambda r: np.asarray(exponents(r))


def race(verhulst: Verhulst, model: Map) -> Race:
    options = f"r={model.low}..{model.high} --measure lyapunov --points {POINTS}"
    ours = verhulst.sweeps(model.name, model.rearranged, f"{options} --transient 0 --until {STEPS}")
    r, limit = np.linspace(model.low, model.high, POINTS), Limit([model.name])
    makers = {"NumPy": with_numpy, "Numba": with_numba, "JAX": with_jax}
    usual = {name: partial(make(model, 1), r) for name, make in makers.items()}
    borrowed = {
        f"{name}, a log in 16": partial(make(model, 16), r) for name, make in makers.items()
    }

    answers = {name: work() for name, work in (usual | borrowed).items()}
    answers[LIMIT] = limit.answer()
    for name, process in ours.items():
        answers[name] = [float(point["lyapunov"]) for point in process.answer()["points"]]
    for name, answer in answers.items():
        # Rounding sends chaotic orbits apart, so they agree only as averages do.
        gaps = np.abs(np.array(answer) - answers["NumPy"])
        regular, worst = np.median(gaps[answers["NumPy"] < 0]), np.quantile(gaps, 0.995)
        require(regular < 1e-10 and worst < 0.03, f"{name} is off by {regular:.1e} and {worst:.1e}")

    return Race(
        f"Exponents of {model.name}",
        "ns a step",
        1e9 / (POINTS * STEPS),
        model.target,
        {**ours},
        {name: timed(work) for name, work in usual.items()},
        {LIMIT: limit} | {name: timed(work) for name, work in borrowed.items()},
    )


def logistic(verhulst: Verhulst) -> Race:
    rearranged = "u[t+1] = r u - r u^2; u[0] = 0.1"
    model = Map("logistic-map", rearranged, 2.5, 4, 0.1, 4, logistic_step, logistic_in_place)
    return race(verhulst, model)


def ricker(verhulst: Verhulst) -> Race:
    rearranged = "fish[t+1] = exp(r - r fish/100) fish; fish[0] = 10"
    return race(
        verhulst, Map("ricker", rearranged, 1.5, 3.5, 10.0, 3, ricker_step, ricker_in_place)
    )
