"""What users pass, as the plain values that a question holds and a pickle can keep."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

from ._wording import mistake

Range = tuple[float, float]
# One value, one for each run, a range, or None for the model's own range.
Setting = float | list[float] | Range | None
Settings = list[tuple[str, Setting]]
# A tuple is a name with its value.
Option = bool | float | str | tuple[str, str] | list["Option"]

# Past this, a float would change the digits of a whole number.
EXACT_WHOLE = 2**53


def is_several(value: object) -> bool:
    is_scalar = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def each(value: Any) -> list[Any]:
    return list(value) if is_several(value) else [value]


def number(name: str, value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise mistake("python-no-number", name=name, given=repr(value)) from None


def span(name: str, ends: Any) -> Range:
    ends = each(ends)
    if len(ends) != 2:
        raise mistake("python-range-ends", name=name)
    return number(name, ends[0]), number(name, ends[1])


def listed(name: str, values: Iterable[Any]) -> list[float]:
    numbers = [number(name, value) for value in values]
    if not numbers:
        raise mistake("python-empty-list", name=name)
    return numbers


def option(value: Any) -> Option:
    if isinstance(value, bool):
        return value
    if isinstance(value, Mapping):
        # A column's values are compared as the table spells them.
        return [(str(name), str(one)) for name in value for one in each(value[name])]
    if is_several(value):
        return [option(one) for one in value]
    is_long = isinstance(value, Integral) and abs(int(value)) > EXACT_WHOLE
    return float(value) if isinstance(value, Real) and not is_long else str(value)


def word(name: str, setting: Setting) -> str:
    """A setting as the command line takes it."""
    between = ".." if isinstance(setting, tuple) else ","
    return name if setting is None else f"{name}={between.join(map(repr, each(setting)))}"
