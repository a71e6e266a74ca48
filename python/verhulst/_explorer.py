"""The explorer, in a process of its own."""

from __future__ import annotations

import os
import subprocess
import sys
from contextlib import suppress

from ._model import Model
from ._native import ComputationError, InputError
from ._values import word
from ._wording import say


def serve(
    model: Model | str | os.PathLike[str] | None = None,
    *,
    port: int | None = None,
    no_open: bool = False,
    threads: int | None = None,
) -> None:
    """Prints the explorer's address, opens it in a browser, and serves it until Ctrl-C."""
    numbers = {"port": port, "threads": threads}
    flags = [f"--{name}={value}" for name, value in numbers.items() if value is not None]
    words = ["serve", *flags, *(["--no-open"] if no_open else []), "--"]
    if model is not None:
        model = model if isinstance(model, Model) else Model(model)
        # Its file may have changed since it was read.
        source = model.text if model._inputs else model._word
        words += [source, *(word(*setting) for setting in model._settings())]
    command, pipe = [sys.executable, "-m", "verhulst", *words], subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, encoding="utf-8") as server:
        try:
            with suppress(KeyboardInterrupt):
                # A notebook shows only what Python prints.
                print(server.stdout and server.stdout.readline(), end="", flush=True)
                message = server.communicate()[1].strip().removeprefix(say("common-error") + ": ")
                if server.returncode:
                    raise (InputError if server.returncode == 2 else ComputationError)(message)
        finally:
            server.terminate()
