"""Pickles of format 1, which held settings and options as a command's words and a table as CSV.

Each function gives the state that format 2 would have held.
"""

from __future__ import annotations

import csv
import io
import re
import zlib
from typing import Any

from ._values import Option, Setting, Settings

# The apostrophe that kept a spreadsheet from running a cell.
_GUARD = re.compile("^'(?=[-=+@\t\r＝＋－＠])")
# Only what a result would write as a number, so that a plot named `007` or `1.10` keeps its name.
_NUMBER = re.compile(r"-?((0|[1-9]\d{0,14})(\.\d*[1-9])?|[1-9](\.\d*[1-9])?e-?[1-9]\d*|inf)|")


def model(state: dict[str, Any]) -> dict[str, Any]:
    kinds = ("values", "ranges")
    return {**state, **{kind: dict(map(_setting, state[kind].values())) for kind in kinds}}


def result(state: dict[str, Any]) -> dict[str, Any]:
    table = zlib.decompress(state["csv"]).decode()
    header, *rows = csv.reader(io.StringIO(table, newline=""))
    columns = [(_GUARD.sub("", name), [row[k] for row in rows]) for k, name in enumerate(header)]
    return {
        **state,
        "question": _question(**state["question"]),
        "columns": [(name, _column(cells)) for name, cells in columns],
    }


def _column(cells: list[str]) -> list[Any]:
    if all(map(_NUMBER.fullmatch, cells)):
        return [float(cell or "nan") for cell in cells]
    if set(cells) <= {"true", "false"}:
        return [cell == "true" for cell in cells]
    return [_GUARD.sub("", cell) or None for cell in cells]


def _setting(word: str) -> tuple[str, Setting]:
    name, _, text = word.partition("=")
    if ".." in text:
        low, high = text.split("..")
        return name, (float(low), float(high))
    values = [float(value) for value in text.split(",")] if text else None
    return name, values[0] if values and len(values) == 1 else values


def _option(words: list[str]) -> Option:
    values: list[Option] = [word.partition("=")[2] if "=" in word else True for word in words]
    return values[0] if len(values) == 1 else values


def _question(
    command: str,
    arguments: list[str],
    options: dict[str, list[str]],
    models: list[tuple[str, str]],
    table: tuple[str, bytes] | None,
    inputs: list[str],
) -> dict[str, Any]:
    given = {name: _option(words) for name, words in options.items() if words and name != "beside"}
    question = {"command": command, "options": given, "inputs": inputs}
    if command in ("data", "fit"):
        return {
            **question,
            "models": [(word, stored, []) for word, stored in models],
            "counts": table or (arguments[0], None),
            "held": [_setting(word) for word in arguments[1 + len(models) :]],
        }
    # Each model's word is followed by its settings.
    words = arguments + [word.partition("=")[2] for word in options.get("beside", [])]
    subjects: list[tuple[str, str, Settings]] = []
    for word in words:
        if len(subjects) < len(models) and word == models[len(subjects)][0]:
            subjects.append((*models[len(subjects)], []))
        else:
            subjects[-1][2].append(_setting(word))
    return {**question, "models": subjects}
