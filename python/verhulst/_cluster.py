"""A sweep, or the fits of a table, spread over a Dask cluster."""

from __future__ import annotations

import math
import pickle
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from . import _native
from ._question import Question
from ._wording import say

if TYPE_CHECKING:
    from distributed import Client

Progress = bool | Callable[[int, int], object]

# Several chunks a thread even out their lengths, and a worker that dies loses little.
_CHUNKS_A_THREAD = 8
# A cluster that is still starting has no threads to count.
_FEWEST_CHUNKS = 32
# A sweep takes this many points at once, and fewer would cost as much.
_LANES = 64


def spread(question: Question, client: Client, progress: Progress) -> _native.Answer:
    from distributed import as_completed

    jobs = question.native.jobs()
    wanted = max(_FEWEST_CHUNKS, _CHUNKS_A_THREAD * sum(client.nthreads().values()))
    count = min(wanted, math.ceil(jobs / _LANES) if question.command == "sweep" else jobs)
    report = _show if progress is True else progress or (lambda done, total: None)

    # Dask gives each task one thread.
    sent = question.with_options({"threads": question.options.get("threads", 1)})
    # It travels once. Unlike scattered data, a task's result outlives the worker that held it.
    shared = client.submit(pickle.loads, pickle.dumps(sent), pure=False)
    futures = [client.submit(verhulst_chunk, shared, k, count, pure=False) for k in range(count)]
    parts = {}
    try:
        report(0, count)
        for future, part in as_completed(futures, with_results=True, loop=client.loop):
            # Dask raises a chunk's error, but hands over its cancellation as if it were a value.
            if isinstance(part, BaseException):
                raise _native.ComputationError(say("python-chunk-cancelled")) from part
            parts[future.key] = part
            report(len(parts), count)
    except BaseException:
        client.cancel(futures)
        raise
    return question.native.join([parts[future.key] for future in futures])


def verhulst_chunk(question: Question, index: int, count: int) -> bytes:
    """Its name is what Dask's dashboard shows."""
    return question.native.part(index, count)


def _show(done: int, total: int) -> None:
    end = "\n" if done == total else ""
    print("\r" + say("python-chunks", done=done, total=total), end=end, file=sys.stderr, flush=True)
