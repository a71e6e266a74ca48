"""A model, and the questions that can be asked of it."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _format_1, _native
from ._cluster import Progress
from ._options import Running, known
from ._question import Question, Subject
from ._result import Result
from ._values import Range, Settings, each, is_several, listed, number, span, word
from ._wording import mistake

if TYPE_CHECKING:
    from distributed import Client
    from typing_extensions import Unpack

Setting = float | tuple[float, float] | Iterable[float]
Ranges = str | Mapping[str, Sequence[float] | None]


class Model:
    """Equations, with values for their parameters and a start. A model never changes.

    `source` is a catalogue name, the path of a `.pop` or `.ode` file, or the equations.
    """

    _word: str
    _core: _native.Model
    # A variable may have both a start and a range. The core has the single values too.
    _values: dict[str, float | list[float]]
    _ranges: dict[str, Range]
    _inputs: list[str]

    def __init__(self, source: str | os.PathLike[str]) -> None:
        if isinstance(source, os.PathLike):
            self._start(os.fsdecode(source), _native.Model.open(source))
        elif isinstance(source, str):
            self._start(source, _native.Model.named(source))
        else:
            raise mistake("python-no-model", given=f"{source!r:.60}")
        if os.path.isfile(self._word):
            self._inputs = [os.path.abspath(self._word)]

    def _start(self, source: str, core: _native.Model) -> None:
        self._word, self._core = source, core
        self._values, self._ranges, self._inputs = {}, {}, []

    def set(self, values: Mapping[str, Setting] | None = None, /, **more: Setting) -> Model:
        """A copy with other parameters or initial values.

        A number is a value, a list or an array gives `simulate` one run for each value, and a
        tuple is a range: the region searched for a variable, or the bounds in a fit.
        """
        model = self.__class__.__new__(self.__class__)
        vars(model).update(vars(self), _values=dict(self._values), _ranges=dict(self._ranges))
        settings: dict[str, Any] = {**(values or {}), **more}
        model._core = self._core.naming(list(settings))
        for typed, value in settings.items():
            name = model._core.spelling(typed)
            if isinstance(value, tuple):
                model._ranges[name] = span(name, value)
            elif is_several(value):
                model._values[name] = listed(name, value)
            else:
                model._core = model._core.set(name, number(name, value))
                model._values[name] = number(name, value)
        return model

    def to_dict(self) -> dict[str, Any]:
        """The model's entry in `verhulst models --json`."""
        entry: dict[str, Any] = json.loads(self._core.json())["models"][0]
        return entry

    @property
    def text(self) -> str:
        """The model as it was written, or as it was translated from XPPAUT's language."""
        return str(self.to_dict()["text"])

    @property
    def variables(self) -> list[str]:
        """In the order of their equations."""
        return list(self.to_dict()["variables"])

    @property
    def parameters(self) -> dict[str, float | None]:
        """Each parameter and input with its value, if it has one."""
        return {entry["name"]: entry["value"] for entry in self.to_dict()["parameters"]}

    def analyze(
        self,
        *,
        period: int | None = None,
        beside: Beside | Iterable[Beside] | None = None,
        curve: str | Iterable[str] | None = None,
        after: float | Iterable[float] | None = None,
        **options: Unpack[Running],
    ) -> Result:
        """Every equilibrium, its stability, and what the population does in the long run.

        `period` also lists every cycle of a map with that period. `beside`, `curve` and `after`
        shape the figure, as in `simulate`.
        """
        own = {"period": period, "curve": curve, "after": after}
        return Result(_with_beside(self._question("analyze", {}, options, **own), beside))

    def simulate(
        self,
        *,
        paired: bool = False,
        until: float | None = None,
        every: float | None = None,
        rtol: float | None = None,
        atol: float | None = None,
        beside: Beside | Iterable[Beside] | None = None,
        curve: str | Iterable[str] | None = None,
        after: float | Iterable[float] | None = None,
        **options: Unpack[Running],
    ) -> Result:
        """Time series, one run for each value of the lists that were `set`.

        `paired` takes the lists together, not in every combination. The figure also draws the
        models in `beside`, each with its own values. With `curve` it shows those formulas against
        a variable, and with `after` the state after those times against the start.
        """
        own = {"paired": paired, "until": until, "every": every, "rtol": rtol, "atol": atol}
        question = self._question("simulate", {}, options, **own, curve=curve, after=after)
        return Result(_with_beside(question, beside))

    def sweep(
        self,
        ranges: Ranges,
        *,
        points: int | tuple[int, int] | None = None,
        measure: Literal["orbit", "lyapunov", "period", "range", "final"] | None = None,
        transient: float | None = None,
        until: float | None = None,
        rtol: float | None = None,
        shard: tuple[int, int] | None = None,
        client: Client | None = None,
        progress: Progress = True,
        **options: Unpack[Running],
    ) -> Result:
        """One measure over one or two ranges, such as `{"r": (2.5, 4)}`, both ends included.

        A name alone takes its range from the model. With a Dask `client` the points are spread
        over its cluster, and `progress` is shown, hidden or sent to a function of (done, total).
        """
        own = {"points": points, "measure": measure, "shard": shard}
        times = {"transient": transient, "until": until, "rtol": rtol}
        return Result(self._question("sweep", ranges, options, **own, **times), client, progress)

    def bifurcate(
        self, ranges: Ranges, *, period: int | None = None, **options: Unpack[Running]
    ) -> Result:
        """Every branch and threshold along one range, or the curves of thresholds across two.

        `period` also follows a map's cycles of that period.
        """
        return Result(self._question("bifurcate", ranges, options, period=period))

    def harvest(
        self, ranges: Ranges, *, yield_: str | None = None, **options: Unpack[Running]
    ) -> Result:
        """The largest sustainable `yield` along the range of one control.

        `yield_` names the quantity that is harvested, if the model calls it something else.
        """
        return Result(self._question("harvest", ranges, options, **{"yield": yield_}))

    def derive(
        self,
        *,
        control: str | None = None,
        yield_: str | None = None,
        reach: float | str | None = None,
        steps: bool = False,
        latex: bool = False,
        **options: Unpack[Running],
    ) -> Result:
        """Closed forms, with a symbol for each parameter that was not `set`.

        `control` is the parameter of the best yield, and `yield_` the quantity that is harvested.
        `reach` asks when the solution reaches a level, such as `"K/2"`. `steps` shows the working,
        and `latex` makes the result print as LaTeX.
        """
        own = {"control": control, "yield": yield_, "reach": reach, "steps": steps, "latex": latex}
        return Result(self._question("derive", {}, options, **own))

    def _question(
        self, command: str, ranges: Ranges, options: Mapping[str, object], /, **own: object
    ) -> Question:
        if not isinstance(ranges, str | Mapping):
            raise mistake("python-no-range", given=f"{ranges!r:.60}")
        asked = {ranges: None} if isinstance(ranges, str) else ranges
        spans = {
            self._core.spelling(name): None if ends is None else span(name, ends)
            for name, ends in asked.items()
        }
        others = [(name, ends) for name, ends in self._ranges.items() if name not in spans]
        subject = Subject(self._word, self._core, [*spans.items(), *others, *self._values.items()])
        question = Question(command, [subject], inputs=self._inputs)
        return question.with_options({**own, **known(options, Running)})

    def _settings(self) -> Settings:
        return [*self._values.items(), *self._ranges.items()]

    def __getstate__(self) -> dict[str, Any]:
        model = {"word": self._word, "stored": self._core.stored(), "inputs": self._inputs}
        return {"format": 2, **model, "values": self._values, "ranges": self._ranges}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] == 1:
            state = _format_1.model(state)
        self._start(state["word"], _native.Model.restore(state["stored"]))
        self._values, self._ranges, self._inputs = state["values"], state["ranges"], state["inputs"]

    def _identity(self) -> dict[str, Any]:
        """Its state, less what differs from one release's pickles to another's."""
        stored = {**json.loads(self._core.stored()), "wordings": None}
        values = {name: each(value) for name, value in self._values.items()}
        return {**self.__getstate__(), "stored": stored, "values": values}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash((self._word, self.text))

    def __repr__(self) -> str:
        settings = " ".join(word(*setting) for setting in self._settings())
        return f"<verhulst.Model {self._word!r}{' ' if settings else ''}{settings}>"

    def _repr_html_(self) -> str:
        return self._core.html()


Beside = Model | str | os.PathLike[str]


def _with_beside(question: Question, beside: Beside | Iterable[Beside] | None) -> Question:
    if beside is None:
        return question
    others = [other if isinstance(other, Model) else Model(other) for other in each(beside)]
    subjects = [Subject(other._word, other._core, other._settings()) for other in others]
    return replace(
        question,
        models=question.models + subjects,
        inputs=[*question.inputs, *(path for other in others for path in other._inputs)],
    )


@overload
def models() -> dict[str, Model]: ...
@overload
def models(name: str | os.PathLike[str]) -> Model: ...
def models(name: str | os.PathLike[str] | None = None) -> dict[str, Model] | Model:
    """The catalogue by name, in the order of a course, or one model."""
    if name is not None:
        return Model(name)
    return {name: Model(name) for name in _native.catalogue()}
