"""Lotka-Volterra fitted to hares and lynx, against SciPy.

Verhulst gets no start and adds profile intervals. SciPy gets a good start and adds nothing.
"""

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import least_squares

from harness import AVX2, OURS, Race, Verhulst, require, timed

# Thousands of pelts bought by the Hudson's Bay Company, 1900 to 1920.
HARES = "30 47.2 70.2 77.4 36.3 20.6 18.1 21.4 22 25.4 27.1 40.3 57 76.6 52.3 19.5 11.2 7.6 14.6 16.2 24.7"  # noqa: E501
LYNX = "4 6.1 9.8 35.2 59.4 41.7 19 13 8.3 9.1 7.4 8 12.3 19.5 45.7 51.1 29.7 15.8 9.7 10.1 8.6"
LOGS = np.log(np.array([HARES.split(), LYNX.split()], dtype=float).T)
BEST_RSS = 2.0186611552


def rates(state: np.ndarray, _: float, r: float, a: float, m: float, b: float) -> list[float]:
    hares, lynx = state.tolist()
    return [hares * (r - a * lynx), lynx * (b * hares - m)]


def residuals(logs: np.ndarray) -> np.ndarray:
    *parameters, hares, lynx = np.exp(logs).tolist()
    years = np.arange(float(len(LOGS)))
    states = odeint(rates, [hares, lynx], years, args=tuple(parameters), rtol=1e-9, atol=1e-9)
    return (np.log(states) - LOGS).ravel()


def with_scipy() -> float:
    return 2 * least_squares(residuals, np.log([0.5, 0.025, 0.8, 0.025, 30, 4]), method="lm").cost


def race(verhulst: Verhulst) -> Race:
    rss = {"SciPy": with_scipy()}
    command = ["fit", "hare-lynx", "lotka-volterra", "--error", "lognormal"]
    command += ["--column", "H=hare", "--column", "P=lynx"]
    ours = {OURS: verhulst.process(*command), AVX2: verhulst.process(*command, simd="avx2")}
    rss |= {name: process.answer()["fits"][0]["rss"] for name, process in ours.items()}
    for name, value in rss.items():
        require(abs(value / BEST_RSS - 1) < 1e-6, f"{name} ends at a sum of squares of {value}")
    peers = {"SciPy": timed(with_scipy)}
    return Race("Hare-lynx fit", "ms", 1e3, 0.5, {**ours}, peers, repeats=3)
