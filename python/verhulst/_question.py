"""A question with all that it reads, so that it can be asked again, or on another machine."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from . import _native
from ._options import Look, known
from ._values import Option, Settings, option

# Little-endian doubles and whether they were floats, or texts.
Column = tuple[bytes, bool] | list[str | None]
# A file's bytes, or named columns. None leaves the name to be opened.
Content = bytes | list[tuple[str, Column]] | None


class Subject(NamedTuple):
    # What stands for the model in a command.
    word: str
    model: _native.Model
    settings: Settings


@dataclass(frozen=True)
class Question:
    """Pickles hold these fields by name: one may be added, with a default, but none changed."""

    command: str
    # The model and then those beside it, or all that a fit compares.
    models: list[Subject] = field(default_factory=list)
    counts: tuple[str, Content] | None = None
    # The values and bounds that apply to every model of a fit.
    held: Settings = field(default_factory=list)
    options: dict[str, Option] = field(default_factory=dict)
    # The files that were read, which `save` never overwrites.
    inputs: list[str] = field(default_factory=list)

    def with_options(self, options: Mapping[str, Any]) -> Question:
        """None and False put an option back to its default."""
        merged = {**self.options, **options}
        given = {name: one for name, one in merged.items() if one is not None and one is not False}
        own = {name: option(one) if name in options else one for name, one in given.items()}
        return replace(self, options=own)

    def with_look(self, look: Mapping[str, Any]) -> Question:
        return self.with_options(known(look, Look)) if look else self

    @cached_property
    def native(self) -> _native.Question:
        counts = None if self.counts is None else _native.Counts(*self.counts)
        options = list(self.options.items())
        return _native.Question(self.command, options, self.models, counts, self.held)

    def __getstate__(self) -> dict[str, Any]:
        state = {name: getattr(self, name) for name in self.__dataclass_fields__}
        stored = [(word, model.stored(), settings) for word, model, settings in self.models]
        return {**state, "models": stored}

    def __setstate__(self, state: dict[str, Any]) -> None:
        restore = _native.Model.restore
        models = [Subject(word, restore(stored), own) for word, stored, own in state["models"]]
        vars(self).update(vars(Question(**{**state, "models": models})))

    @classmethod
    def restored(cls, state: dict[str, Any]) -> Question:
        question = cls.__new__(cls)
        question.__setstate__(state)
        return question
