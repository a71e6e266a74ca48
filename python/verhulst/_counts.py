"""Questions about a table of counts."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from . import _native
from ._cluster import Progress
from ._model import Model
from ._options import Reading, known
from ._question import Subject
from ._result import Result
from ._tables import Table
from ._values import Settings, each, number, span
from ._wording import mistake

if TYPE_CHECKING:
    from distributed import Client
    from typing_extensions import Unpack

    from ._tables import Counts


class FitResult(Result):
    """What `fit` found."""

    @cached_property
    def _fitted(self) -> list[_native.Model]:
        return self._answer.fitted()

    def model(self, index: int = 0) -> Model:
        """The model of `fits[index]`, with its estimates written in. The first is the best."""
        model = Model.__new__(Model)
        model._start("", self._fitted[index])
        model._word, model._inputs = model.text, self._question.inputs
        return model


def data(counts: Counts, **options: Unpack[Reading]) -> Result:
    """How a table was read, and how each series grows or cycles.

    `counts` is a path, an example's name, a DataFrame, a Series or a dict of columns.
    `where={"year": "1875..1885"}` picks a stretch of times.
    """
    table = Table(counts)
    return table.checked(Result(table.question("data").with_options(known(options, Reading))))


def fit(
    counts: Counts,
    *models: Model | str | os.PathLike[str],
    hold: Mapping[str, float] | None = None,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    start: Mapping[str, float] | None = None,
    column: Mapping[str, str] | None = None,
    error: Literal["normal", "lognormal", "poisson"] | None = None,
    one_step: bool = False,
    origin: float | None = None,
    until: float | None = None,
    seed: int | None = None,
    allow_negative: bool = False,
    client: Client | None = None,
    progress: Progress = True,
    **options: Unpack[Reading],
) -> FitResult:
    """Estimates with their intervals, and the models ranked. With none, the usual growth models.

    `counts` is as in `data`. A value that was `set` in a model is held in that model, and `hold`
    and `bounds` apply to all. With a Dask `client`, the groups are spread over its cluster.
    """
    loaded = [model if isinstance(model, Model) else Model(model) for model in models]
    held: Settings = [(name, number(name, value)) for name, value in (hold or {}).items()]
    held += [(name, span(name, ends)) for name, ends in (bounds or {}).items()]
    table = Table(counts)
    question = table.question("fit")
    question = replace(
        question,
        models=[Subject(model._word, model._core, []) for model in loaded],
        held=_settings(loaded) + held,
        inputs=question.inputs + [path for model in loaded for path in model._inputs],
    )
    own = {"start": start, "column": column, "error": error, "one_step": one_step, "seed": seed}
    more = {"origin": origin, "until": until, "allow_negative": allow_negative}
    question = question.with_options({**own, **more, **known(options, Reading)})
    return table.checked(FitResult(question, client, progress))


def _settings(models: list[Model]) -> Settings:
    """What the models cannot bring along themselves, since a fit's settings apply to all."""
    if len(models) == 1:
        return models[0]._settings()
    if any(len(each(value)) > 1 for model in models for _, value in model._settings()):
        raise mistake("python-range-in-several")
    return []
