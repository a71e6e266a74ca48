"""A path, a frame or a dict as the counts of a question."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import TYPE_CHECKING, Any, TypeVar

from ._native import MOST_TABLE_BYTES
from ._question import Column, Content, Question
from ._result import Result
from ._values import EXACT_WHOLE, is_several
from ._wording import mistake

if TYPE_CHECKING:
    import pandas

    Counts = str | os.PathLike[str] | pandas.DataFrame | pandas.Series | Mapping[str, Iterable[Any]]

_Result = TypeVar("_Result", bound=Result)


class Table:
    def __init__(self, counts: Counts) -> None:
        self._content: Content
        # Whether an index was dropped that may have held the times.
        self._in_doubt = False
        if isinstance(counts, str | os.PathLike):
            self._name = os.fsdecode(counts)
            self._content = _of_file(self._name)
        elif isinstance(counts, Mapping):
            self._name, self._content = "dict", _of_dict(counts)
        elif hasattr(counts, "to_csv") and hasattr(counts, "index"):
            self._name = type(counts).__name__
            self._content, self._in_doubt = _of_frame(counts)
        else:
            raise mistake("python-no-table", kind=type(counts).__name__)

    def question(self, command: str) -> Question:
        counts = (self._name, self._content)
        if isinstance(self._content, list):
            return Question(command, counts=counts)
        return Question(command, counts=counts, inputs=[os.path.abspath(self._name)])

    def checked(self, result: _Result) -> _Result:
        """The result, unless it had to guess at times that the index may have held."""
        if self._in_doubt and any(warning.kind == "time-guessed" for warning in result.warnings):
            raise mistake("python-unclear-index")
        return result


def _of_file(name: str) -> bytes | None:
    """None leaves it to the reader, which knows the examples and words the errors."""
    try:
        if not os.path.isfile(name) or os.path.getsize(name) > MOST_TABLE_BYTES:
            return None
        with open(name, "rb") as file:
            return file.read()
    except OSError:
        return None


def _of_dict(columns: Mapping[str, Iterable[Any]]) -> list[tuple[str, Column]]:
    several = [values for values in columns.values() if is_several(values)]
    sized: list[Any] = [values if hasattr(values, "dtype") else list(values) for values in several]
    if len(sized) != len(columns) or len(set(map(len, sized))) != 1:
        raise mistake("python-uneven-columns")
    return [(name or "", _column(own)) for name, own in zip(_texts(columns), sized, strict=True)]


def _of_frame(frame: Any) -> tuple[list[tuple[str, Column]], bool]:
    """The columns, and whether they lack an index that was more than the rows' numbers."""
    if frame.ndim == 1:
        frame = frame.to_frame("count" if frame.name is None else frame.name)
    if frame.columns.nlevels > 1:
        names = [" ".join(map(str, levels)).strip() for levels in frame.columns]
        frame = frame.set_axis(names, axis="columns")
    elif list(frame.columns) == list(range(frame.shape[1])):
        # Numbers for names would be taken for a row of data.
        frame = frame.add_prefix("column_")
    columns = [
        (name, values)
        for name, (_, values) in zip(_texts(frame.columns), frame.items(), strict=True)
    ]
    index, in_doubt = frame.index, False
    if index.names == [None] and index.dtype.kind in "iu":
        in_doubt = sorted(index) != list(range(len(index)))
    elif index.names == [None] and (index.dtype.kind in "fM" or hasattr(index, "to_timestamp")):
        columns.insert(0, ("time", index))
    elif not set(index.names) <= set(frame.columns):
        levels = enumerate(None if name is None else str(name) for name in index.names)
        columns[:0] = [(name, index.get_level_values(level)) for level, name in levels]
    return [(name or "", _column(values)) for name, values in columns], in_doubt


def _is_missing(value: Any) -> bool:
    try:
        # NaN and NaT alone differ from themselves.
        return value is None or bool(value != value)
    except TypeError:
        # pandas' NA will not say whether it does.
        return True
    except ValueError:
        # An array in a cell differs from itself entry by entry.
        return False


def _texts(values: Any) -> list[str | None]:
    import numpy as np

    # pandas leaves the time of day out of dates and durations that have none, and widens floats.
    kind = values.dtype.kind if hasattr(values, "isna") else ""
    own = np.asarray(values) if kind == "f" and isinstance(values.dtype, np.dtype) else values
    written = values.astype(str) if kind in ("M", "m") else map(str, own)
    return [None if _is_missing(x) else text for x, text in zip(values, written, strict=True)]


def _column(values: Any) -> Column:
    """Numbers go as doubles where those keep their digits and their spelling, and else as text."""
    # The command starts sooner without NumPy.
    import numpy as np

    dtype = getattr(values, "dtype", None)
    is_plain = isinstance(dtype, np.dtype) and values.ndim == 1 and not np.ma.is_masked(values)
    if is_plain and (dtype == np.float64 or values.dtype.kind in "iu"):
        numbers, are_floats = np.asarray(values, dtype="<f8"), bool(dtype == np.float64)
    else:
        present = [x for x in values if not _is_missing(x)]
        are_floats = all(isinstance(x, float) for x in present)
        is_narrow = dtype in (np.float16, np.float32)
        if is_narrow or not (are_floats or all(map(_is_whole, present))):
            return _texts(values)
        numbers = np.array([math.nan if _is_missing(x) else x for x in values], dtype="<f8")
    if not are_floats and (np.abs(numbers) >= EXACT_WHOLE).any():
        return _texts(values)
    return numbers.tobytes(), are_floats


def _is_whole(value: Any) -> bool:
    import numpy as np

    is_a_number = isinstance(value, Integral) and not isinstance(value, bool | np.timedelta64)
    return is_a_number and bool(abs(value) < EXACT_WHOLE)
