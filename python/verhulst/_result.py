"""The answer to a question, in every form that it can take."""

from __future__ import annotations

import json
import os
import warnings
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _format_1, _native
from ._cluster import Progress, spread
from ._question import Question
from ._record import Record
from ._wording import mistake, say

if TYPE_CHECKING:
    import pandas
    from distributed import Client
    from matplotlib.axes import Axes
    from numpy.typing import NDArray
    from typing_extensions import Unpack

    from ._options import Look


class Note(UserWarning):
    """What a result says of itself, raised where a table or a figure could not show it."""


class Result:
    """What a method of `Model`, `data` or `fit` found.

    The keys of its JSON are attributes, as in `result.attractor.kind`, and the columns of its
    table are arrays, as in `result["t"]`.
    """

    def __init__(
        self, question: Question, client: Client | None = None, progress: Progress = False
    ) -> None:
        """For this package alone to call."""
        self._question = question
        self._answer = (
            question.native.answer() if client is None else spread(question, client, progress)
        )

    # A pickle brings these five along. Its answer is only made again when a figure needs it.

    @cached_property
    def _json(self) -> bytes:
        return self._answer.json()

    @cached_property
    def _columns(self) -> list[tuple[str, NDArray[Any]]]:
        return [(name, _array(cells)) for name, cells in self._answer.columns()]

    @cached_property
    def _text(self) -> str:
        return self._answer.latex() if self._question.options.get("latex") else self._answer.text()

    @cached_property
    def _notes(self) -> list[list[str]]:
        return self._answer.notes()

    @cached_property
    def _part(self) -> bytes | None:
        return self._answer.as_part()

    @cached_property
    def _answer(self) -> _native.Answer:
        if (part := vars(self).get("_part")) is not None:
            # The part of another release does not fit, and then the work is done afresh.
            with suppress(_native.ComputationError):
                return self._question.native.join([part])
        return self._question.native.answer()

    def to_dict(self) -> dict[str, Any]:
        """What the command writes with `--json`."""
        content: dict[str, Any] = json.loads(self._json)
        return content

    @cached_property
    def _record(self) -> Record:
        entries = self._answer.entries() if "_json" not in vars(self) else self.to_dict()
        return Record(entries, formulas=self._question.command == "derive")

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._record, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._record]

    @property
    def columns(self) -> list[str]:
        """The names of the table's columns, as in the command's CSV."""
        return [name for name, _ in self._columns]

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __getitem__(self, column: str) -> NDArray[Any]:
        if column not in self.columns:
            raise KeyError(say("python-no-column", name=repr(column), names=", ".join(self)))
        self._warn()
        return _copy(self._columns[self.columns.index(column)][1])

    def to_pandas(self) -> pandas.DataFrame:
        """The table of the command's CSV. It needs pandas."""
        import pandas

        self._warn()
        # By place, since a variable may share its name with another column.
        frame = pandas.DataFrame(dict(enumerate(_copy(values) for _, values in self._columns)))
        return frame.set_axis(self.columns, axis="columns")

    def save(self, *paths: str | os.PathLike[str], **look: Unpack[Look]) -> None:
        """Writes files by their endings, as `-o` does: all of them whole, or none."""
        if not paths:
            raise mistake("python-no-file")
        question = self._question.with_look(look).native
        if note := question.save(self._answer, paths, self._question.inputs):
            warnings.warn(note, Note, stacklevel=2)
        self._warn()

    def plot(self, ax: Axes | Sequence[Axes] | None = None, **look: Unpack[Look]) -> Axes:
        """Draws the figure with matplotlib, and returns the axes of its first panel.

        A figure of several panels divides the place of `ax`, or takes one axes for each.
        """
        from ._plot import draw

        scene = json.loads(self._question.with_look(look).native.scene(self._answer))
        self._warn()
        return draw(scene, ax)

    def _warn(self) -> None:
        if not vars(self).get("_warned"):
            self._warned = True
            for note in [note for notes in self._notes for note in notes]:
                warnings.warn(note, Note, stacklevel=3)

    def __repr__(self) -> str:
        if self._question.options.get("latex"):
            return self._text
        notes = (say("common-note", text=note) for note in self._notes[0])
        return "\n".join([self._text.rstrip(), *notes])

    def _repr_html_(self) -> str:
        return self._question.native.html(self._answer)

    def __getstate__(self) -> dict[str, Any]:
        return {
            "format": 2,
            "question": self._question.__getstate__(),
            "json": zlib.compress(self._json, 1),
            "columns": [(name, _stored(values)) for name, values in self._columns],
            "text": self._text,
            "notes": self._notes,
            "part": self._part,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] == 1:
            state = _format_1.result(state)
        self._question = Question.restored(state["question"])
        self._json = zlib.decompress(state["json"])
        self._columns = [(name, _array(cells)) for name, cells in state["columns"]]
        self._text, self._notes, self._part = state["text"], state["notes"], state["part"]


def _copy(values: NDArray[Any]) -> NDArray[Any]:
    """The caller's own, with no negative zero, as the CSV has none."""
    return values + 0.0 if values.dtype == float else values.copy()


def _stored(values: NDArray[Any]) -> bytes | list[Any]:
    """Without NumPy's own pickle, which one of its releases may not read from another."""
    if values.dtype == float:
        return zlib.compress(values.astype("<f8").tobytes(), 1)
    return list(values.tolist())


def _array(cells: _native.Floats | bytes | list[Any]) -> NDArray[Any]:
    # The command starts sooner without NumPy.
    import numpy as np

    if isinstance(cells, bytes):
        return np.frombuffer(zlib.decompress(cells), dtype="<f8")
    if isinstance(cells, list) and cells and not isinstance(cells[0], bool | float):
        return np.array(cells, dtype=object)
    return np.asarray(cells)
