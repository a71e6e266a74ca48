"""Draws the time that each solver takes against the error that it leaves."""

from functools import partial
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

import mackey_glass
import predator_prey
from harness import AVX2, OURS, Contender, Verhulst, timed

# For each solver, its error and its work at each tolerance.
Curves = dict[str, list[tuple[float, Contender]]]
STYLES = {OURS: ("#0072b2", "o-"), AVX2: ("#56b4e9", "s--")}


def predator_prey_curves(verhulst: Verhulst) -> Curves:
    tolerances = [10.0**-k for k in range(5, 13)]
    runs = [predator_prey.sweeps(verhulst, rtol) for rtol in tolerances]
    curves: Curves = {
        name: [(predator_prey.our_error(run[name]), run[name]) for run in runs] for name in STYLES
    }
    peers = [predator_prey.with_heyoka(tol, predator_prey.best_batch()) for tol in tolerances]
    return curves | {"heyoka": [(predator_prey.error(peer()), timed(peer)) for peer in peers]}


def mackey_glass_curves(verhulst: Verhulst) -> Curves:
    runs = [mackey_glass.sweeps(verhulst, 10.0**-k) for k in range(4, 11)]
    curves: Curves = {
        name: [(mackey_glass.our_error(run[name]), run[name]) for run in runs] for name in STYLES
    }
    peers = [partial(mackey_glass.with_jitcdde, 10.0**-k) for k in range(4, 8)]
    return curves | {"jitcdde": [(mackey_glass.error(peer()), timed(peer)) for peer in peers]}


def draw(verhulst: Verhulst, path: Path) -> None:
    matplotlib.rcParams.update({"svg.hashsalt": "", "font.size": 9})
    figure = Figure(figsize=(8, 3.4), layout="constrained")
    panels = [
        ("Predator and prey, to t = 200", predator_prey_curves(verhulst), predator_prey.POINTS),
        ("Mackey-Glass, to t = 2000", mackey_glass_curves(verhulst), mackey_glass.POINTS),
    ]
    for axes, (title, curves, orbits) in zip(figure.subplots(1, 2), panels, strict=True):
        rounds = [
            {name: [work() for _, work in curve] for name, curve in curves.items()}
            for _ in range(3)
        ]
        for name, curve in curves.items():
            best = [
                1e6 * min(times[name][k] for times in rounds) / orbits for k in range(len(curve))
            ]
            colour, marks = STYLES.get(name, ("#d55e00", "^-"))
            label = "Verhulst, AVX2 alone" if name == AVX2 else name
            axes.loglog([e for e, _ in curve], best, marks, color=colour, label=label, markersize=4)
        axes.set(title=title, xlabel="Largest error in a final state", ylabel="µs an orbit")
        axes.yaxis.set_major_locator(matplotlib.ticker.LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter("")
        axes.grid(color="0.9")
        axes.legend(frameon=False)
    figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)
