"""What the package says, from the Fluent files that all front ends share."""

from __future__ import annotations

from . import _native


def say(message: str, /, **arguments: object) -> str:
    return _native.say(message, {name: str(value) for name, value in arguments.items()})


def mistake(message: str, /, **arguments: object) -> _native.InputError:
    """A fault with its repair, whose id is the fault's and `-help`."""
    fault, repair = say(message, **arguments), say(f"{message}-help", **arguments)
    return _native.InputError(say("common-with-help", fault=fault, help=repair))
