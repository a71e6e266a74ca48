"""The keywords that several functions share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, TypedDict

from ._wording import say


class Look(TypedDict, total=False):
    """Which figure, and how it looks."""

    figure: str | None
    axes: str | Sequence[str] | None
    title: str | None
    xlabel: str | None
    ylabel: str | None
    xlim: tuple[float, float] | None
    ylim: tuple[float, float] | None
    log: bool
    hide: str | Sequence[str] | None
    size: str | tuple[float, float] | None
    dpi: float | None
    theme: Literal["light", "dark", "print"] | None


class Common(Look, total=False):
    """What every question takes."""

    threads: int | None


class Running(Common, total=False):
    """What every question about a model takes."""

    allow_negative: bool


class Reading(Common, total=False):
    """How a table is read. Most need none of these."""

    time: str | None
    where: Mapping[str, object] | None
    by: str | Sequence[str] | None
    pool: bool
    sheet: str | int | None
    encoding: str | None
    separator: str | None
    decimal: Literal["point", "comma"] | None
    dates: Literal["day-first", "month-first", "year-first"] | None
    layout: Literal["down", "across"] | None
    rows: tuple[int, int] | None
    missing: str | float | Sequence[str | float] | None


def known(options: Mapping[str, object], kind: type[Look]) -> dict[str, object]:
    """The options, unless one is not of this kind."""
    for name in options.keys() - vars(kind)["__optional_keys__"]:
        raise TypeError(say("python-unknown-keyword", name=name, quoted=repr(name)))
    return dict(options)
