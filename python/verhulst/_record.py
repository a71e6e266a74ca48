"""An object of a result's JSON, with its numbers as arrays."""

from __future__ import annotations

import math
from collections.abc import ItemsView, Iterator, KeysView
from typing import Any

from ._native import Floats
from ._wording import say

# JSON has no infinities, and writes them as text.
_INFINITE = {"inf": math.inf, "-inf": -math.inf}
# Under these keys, `inf` is somebody's name for the infected.
_NAMES = {"name", "variable", "column", "stock", "leader", "follower", "model", "unit", "message"}
_WORDS = {"group", "formula", "conserved", "reading", "warnings", "failures"}


class Record:
    """Entries by name, as `record.state.H` or `record["yield"]`. Lists of numbers are arrays."""

    __slots__ = ("_entries", "_formulas")

    def __init__(self, entries: dict[str, Any], *, formulas: bool = False) -> None:
        self._entries, self._formulas = entries, formulas

    def __getitem__(self, name: str) -> Any:
        value = self._entries[name]
        if type(value) in (list, dict, str, Floats):
            words = self._formulas or name in _WORDS or name in _NAMES
            value = self._entries[name] = _converted(value, words)
        return value

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self:
            raise AttributeError(say("python-no-entry", name=repr(name), names=", ".join(self)))
        return self[name]

    def get(self, name: str, default: Any = None) -> Any:
        """An entry that may be absent, such as the `period` of an attractor."""
        return self[name] if name in self._entries else default

    def keys(self) -> KeysView[str]:
        return self._entries.keys()

    def items(self) -> ItemsView[str, Any]:
        return {name: self[name] for name in self}.items()

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        return repr(dict(self.items()))


def _converted(value: Any, words: bool) -> Any:
    # The command starts sooner without NumPy.
    import numpy as np

    if isinstance(value, Floats):
        return np.array(value)
    if isinstance(value, dict):
        return Record(value, formulas=words)
    if isinstance(value, str) and not words:
        return _INFINITE.get(value, value)
    if not isinstance(value, list):
        return value
    nested = (dict, list, str, Floats)
    items = [_converted(item, words) if isinstance(item, nested) else item for item in value]
    kinds = set(map(type, items))
    if items and kinds <= {int, float, type(None)}:
        return np.array(items, dtype=int if kinds == {int} else float)
    if kinds == {np.ndarray} and len({row.shape for row in items}) == 1:
        return np.stack(items)
    return tuple(items)
