"""A figure's scene on matplotlib's axes. Each artist's `gid` is its role, such as `nullcline`."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from ._wording import mistake

Scene = dict[str, Any]

_JAPANESE = ["Noto Sans CJK JP", "Hiragino Sans", "Yu Gothic", "Meiryo", "IPAexGothic", "IPAGothic"]
_MATHEMATICAL = re.compile(r"[A-Za-z0-9Α-ω+−.,-]+")


def draw(scene: Scene, ax: Axes | Sequence[Axes] | None) -> Axes:
    axes = _axes(scene, ax)
    for index, (own, panel) in enumerate(zip(axes, scene["panels"], strict=True)):
        _panel(own, panel)
        handles, labels = own.get_legend_handles_labels()
        if labels and panel["legend"]:
            # It stands to the right of the last panel in its row.
            columns = scene["columns"]
            last = axes[min(index - index % columns + columns, len(axes)) - 1]
            font = {"family": _fonts(), "size": "small"}
            place: Scene = {"loc": "upper left", "bbox_to_anchor": (1.01, 1)}
            last.legend(handles, labels, frameon=False, prop=font, **place)
    for upper in axes[: -scene["columns"]]:
        upper.set_xlabel("")
    if scene["title"]:
        axes[0].set_title(_text(scene["title"]), fontfamily=_fonts())
    return axes[0]


def _axes(scene: Scene, ax: Axes | Sequence[Axes] | None) -> list[Axes]:
    weights = [panel["weight"] for panel in scene["panels"]]
    if ax is None:
        size = scene["size"] and [points / 72 for points in scene["size"]]
        ax = plt.subplots(figsize=size, layout="constrained")[1]
    if not isinstance(ax, Axes):
        if len(ax) == len(weights):
            return list(ax)
    elif len(weights) == 1:
        return [ax]
    elif place := ax.get_subplotspec():
        columns = scene["columns"]
        rows = weights[::columns]
        grid = place.subgridspec(len(rows), columns, height_ratios=rows)
        ax.set_subplotspec(grid[0])
        axes = [ax, *(ax.figure.add_subplot(grid[k], sharex=ax) for k in range(1, len(weights)))]
        for upper in axes[:-columns]:
            upper.tick_params(labelbottom=False)
        return axes
    raise mistake("python-panels", count=len(weights))


def _panel(ax: Axes, panel: Scene) -> None:
    x, y = panel["x"], panel["y"]
    ax.set(xscale="log" if x["log"] else "linear", yscale="log" if y["log"] else "linear")
    ax.set(xlim=x["range"], ylim=y["range"])
    for axis, own in [(ax.xaxis, x), (ax.yaxis, y)]:
        axis.set_label_text(_text(own["label"]), fontfamily=_fonts())
        if own["whole"] and not own["log"]:
            axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    if panel["square"]:
        ax.set_box_aspect(1)
    if panel["bare"]:
        ax.set_axis_off()
    for depth, layer in enumerate(panel["layers"]):
        style = {"gid": layer["role"], "zorder": 2 + depth / len(panel["layers"]) / 3}
        _MARKS[layer["mark"]](ax, layer, style | {"label": _text(layer["label"])})


@cache
def _japanese() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return [name for name in _JAPANESE if name in installed][:1]


def _fonts() -> list[str]:
    return [*plt.rcParams["font.family"], *_japanese()]


def _text(pieces: list[tuple[str, bool, str]]) -> str:
    """Symbols are set as mathematics. A user's words, and any `$` in them, stay text."""
    # Mathematics has no second font to fall back on, so a label with Japanese in it is all text.
    is_plain = any(letter >= "\u2e80" for text, _, _ in pieces for letter in text)
    parts, open_level = [], None
    for text, italic, level in pieces:
        if is_plain or not (italic or level) or not _MATHEMATICAL.fullmatch(text):
            parts.append(level + text.replace("$", r"\$"))
            open_level = None
            continue
        formula = rf"\math{'it' if italic else 'regular'}{{{text}}}"
        if level and level == open_level:
            parts[-1] = f"{parts[-1][:-2]}{formula}}}$"
        elif open_level is not None:
            parts[-1] = f"{parts[-1][:-1]}{level}{{{formula}}}$"
        else:
            parts.append(f"${level}{{{formula}}}$")
        open_level = level
    return "".join(parts)


def _points(points: Any) -> NDArray[np.float64]:
    return np.array(points, dtype=float).reshape(-1, 2)


def _line(ax: Axes, layer: Scene, style: Scene) -> None:
    paths = [_points(path) for path in layer["paths"]]
    # One artist for the layer, broken by NaN.
    x, y = np.concatenate([np.vstack([path, [np.nan, np.nan]]) for path in paths])[:-1].T
    dashes = [float(length) / layer["width"] for length in layer["dashes"].split()]
    pen = {"linewidth": layer["width"], "linestyle": (0, dashes) if dashes else "-"}
    ax.plot(x, y, color=layer["colour"], **pen, **style)
    for path in paths[:2] if layer["arrows"] else []:
        _arrowheads(ax, path, layer["colour"], style["zorder"])


def _shares(ax: Axes, points: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.asarray((ax.transScale + ax.transLimits).transform(points))


def _arrowheads(ax: Axes, path: NDArray[np.float64], colour: str, depth: float) -> None:
    shares = _shares(ax, path)
    inside = np.abs(shares - 0.5).max(axis=1) <= 0.5
    steps = np.nan_to_num(np.hypot(*np.diff(shares, axis=0).T)) * inside[1:] * inside[:-1]
    gone = np.cumsum(steps)
    if len(gone) == 0 or gone[-1] < 0.05:
        return
    for k in np.unique(np.searchsorted(gone, min(gone[-1], 1.8) * np.array([0.15, 0.5, 0.85]))):
        tail, tip = (path[k] + share * (path[k + 1] - path[k]) for share in (0.45, 0.55))
        head = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 0}
        ax.annotate("", tuple(tip), tuple(tail), arrowprops=head, size=15, zorder=depth)


def _symbols(ax: Axes, layer: Scene, style: Scene) -> None:
    fill, paper = layer["fill"], ax.get_facecolor()
    marker: Scene = {
        "marker": "x" if fill == "cross" else "osD^"[layer["shape"]],
        "markersize": 2.5 if fill == "dot" else 6,
        "markerfacecolor": paper if fill == "open" else layer["colour"],
        "markerfacecoloralt": paper,
        "fillstyle": "left" if fill == "half" else "full",
    }
    ax.plot(*_points(layer["points"]).T, linestyle="", color=layer["colour"], **marker, **style)


def _band(ax: Axes, layer: Scene, style: Scene) -> None:
    low, high = layer["edges"]
    x, y = _points(low + high[::-1]).T
    # An edge that is infinite has come as NaN.
    ends = np.repeat(ax.get_ylim(), [len(low), len(high)])
    ax.fill(x, np.where(np.isnan(y), ends, y), color=layer["colour"], linewidth=0, **style)


def _arrows(ax: Axes, layer: Scene, style: Scene) -> None:
    at, change = np.array(layer["arrows"], dtype=float).transpose(1, 0, 2)
    with np.errstate(all="ignore"):
        spans = np.abs(np.diff([ax.get_xlim(), ax.get_ylim()])).T
        logs = np.array([ax.get_xscale(), ax.get_yscale()]) == "log"
        small = 1e-6 / np.abs(change / np.where(logs, at, spans)).max(axis=1, keepdims=True)
        heading = _shares(ax, at + small * change) - _shares(ax, at)
        heading /= np.hypot(*heading.T)[:, None]
    shape: Scene = {"pivot": "middle", "units": "inches", "width": 0.012, "headwidth": 5}
    length: Scene = {"scale_units": "inches", "scale": 8}
    ax.quiver(*at.T, *heading.T, color=layer["colour"], **shape, **length, **style)


def _notes(ax: Axes, layer: Scene, style: Scene) -> None:
    for at, label, (across, up) in layer["notes"]:
        ax.annotate(
            _text(label),
            at,
            (4 * across, 4 * up),
            textcoords="offset points",
            horizontalalignment="left"
            if across > 0.35
            else "right"
            if across < -0.35
            else "center",
            verticalalignment="bottom" if up > 0.35 else "top" if up < -0.35 else "center",
            color=layer["colour"],
            fontsize="small",
            fontfamily=_fonts(),
            gid=style["gid"],
        )


def _density(ax: Axes, layer: Scene, style: Scene) -> None:
    places, visits = zip(*layer["columns"], strict=True)
    x = np.repeat(places, [len(values) for values in visits])
    y = np.array([value for values in visits for value in values], dtype=float)
    # A chaotic band shows where the run lingers only in thin ink, and a cycle needs thick.
    crowded = np.repeat([len(values) > 32 for values in visits], [len(values) for values in visits])
    dots: Scene = {"linestyle": "", "marker": ".", "markeredgewidth": 0, "rasterized": True}
    for kept, alpha in [(~crowded, 1.0), (crowded, 0.12)]:
        ax.plot(
            x[kept], y[kept], color=layer["colour"], markersize=1.4, alpha=alpha, **dots, **style
        )
        style = style | {"label": ""}


def _cells(ax: Axes, layer: Scene, style: Scene) -> None:
    key, colours = layer["key"], layer["colours"]
    values = np.array(layer["values"], dtype=float).reshape(len(layer["xs"]), -1).T
    low, high = key.get("range", (-0.5, len(colours) - 0.5))
    shades: Scene = {"cmap": ListedColormap(colours), "vmin": low, "vmax": high, "rasterized": True}
    style["label"] = ""
    mesh = ax.pcolormesh(layer["xs"], layer["ys"], values, **shades | style)
    if "range" in key:
        ax.figure.colorbar(mesh, ax=ax).set_label(_text(key["label"]), fontfamily=_fonts())
    for label, colour in zip(key.get("classes", []), colours, strict=False):
        ax.fill([], [], color=colour, label=_text(label))


_MARKS: dict[str, Callable[[Axes, Scene, Scene], None]] = {
    "line": _line,
    "symbols": _symbols,
    "band": _band,
    "arrows": _arrows,
    "notes": _notes,
    "density": _density,
    "cells": _cells,
}
