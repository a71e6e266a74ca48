"""Runs contenders in turn on one core, and compares their times."""

import json
import os
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SCRATCH = ROOT / "target" / "benchmarks"
CORES = sorted(os.sched_getaffinity(0))

# Does the work once, and returns the seconds that count.
Contender = Callable[[], float]

OURS, AVX2, REARRANGED, THREADS = "Verhulst", "AVX2 alone", "Rearranged", "Two threads"
LIMIT = "Compiled in"


def pin(cores: int = 1) -> None:
    """Holds this thread, and whatever it starts from now on, to so many cores."""
    os.sched_setaffinity(0, CORES[-cores:])


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise SystemExit(f"the answers disagree: {complaint}")


def timed(work: Callable[[], object]) -> Contender:
    def contender() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return contender


@dataclass
class Process:
    """A whole process, from its start until its output is in a file."""

    command: Sequence[str | Path]
    environment: dict[str, str] = field(default_factory=dict)
    cores: int = 1

    def __call__(self) -> float:
        environment = os.environ | self.environment
        pin(self.cores)
        with open(SCRATCH / "output", "wb") as output:
            start = time.perf_counter()
            subprocess.run(self.command, stdout=output, env=environment, cwd=SCRATCH, check=True)
            seconds = time.perf_counter() - start
        pin()
        return seconds

    def answer(self) -> Any:  # noqa: ANN401 (JSON)
        self()
        return json.loads((SCRATCH / "output").read_bytes())


@dataclass
class Verhulst:
    binary: Path

    def process(self, *arguments: str, threads: int = 1, simd: str = "") -> Process:
        command = [str(self.binary), *arguments, "--json", "--threads", str(threads)]
        return Process(command, {"VERHULST_SIMD": simd}, threads)

    def sweeps(self, model: str, rearranged: str, options: str) -> dict[str, Process]:
        """One sweep in each of the ways that are compared."""
        arguments = options.split()
        ways = {
            OURS: self.process("sweep", model, *arguments),
            AVX2: self.process("sweep", model, *arguments, simd="avx2"),
            REARRANGED: self.process("sweep", rearranged, *arguments),
        }
        if len(CORES) > 1:
            ways[THREADS] = self.process("sweep", model, *arguments, threads=2)
        return ways


@cache
def limit_binary() -> Path:
    binary, source = SCRATCH / "limits", ROOT / "benchmarks" / "limits.rs"
    flags = ["--edition=2024", "-Copt-level=3", "-Ccodegen-units=1", "-Ctarget-cpu=native"]
    subprocess.run(["rustc", *flags, "-o", binary, source], check=True)
    return binary


@dataclass
class Limit:
    """A loop of limits.rs. It times itself, so its start-up and output are left out."""

    arguments: Sequence[str]

    def __call__(self) -> float:
        return Process([limit_binary(), *self.arguments]).answer()["seconds"]

    def answer(self) -> list[float]:
        return Process([limit_binary(), *self.arguments]).answer()["values"]


def loosest(tolerances: Iterable[float], error: Callable[[float], float], bound: float) -> float:
    """The first of ever tighter tolerances whose error is within the bound."""
    for tolerance in tolerances:
        if error(tolerance) <= bound:
            return tolerance
    raise SystemExit(f"no tolerance brings the error down to {bound:.1e}")


def ladder(first: int, last: int) -> list[float]:
    """Four tolerances to a decade, from 10^-first to 10^-last."""
    return [float(f"{10 ** (-k / 4):.1e}") for k in range(4 * first, 4 * last + 1)]


@dataclass
class Race:
    """Contenders whose answers have been checked."""

    work: str
    # Times are shown in this unit, of which a second holds `scale`.
    unit: str
    scale: float
    target: float
    ours: dict[str, Contender]
    # The fastest of these sets the ratio.
    peers: dict[str, Contender]
    # Shown beside them, with no target.
    others: dict[str, Contender] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    # Very short work is run this many times more often.
    repeats: int = 1

    def run(self, rounds: int) -> str:
        """Prints every contender's time, and returns a row of the summary."""
        everyone = self.ours | self.peers | self.others
        times: dict[str, list[float]] = {name: [] for name in everyone}
        for _ in range(rounds * self.repeats):
            for name, contender in everyone.items():
                times[name].append(contender() * self.scale)

        def ratio(slower: str, faster: str) -> float:
            # The machine's speed drifts, so only times from the same round are divided.
            return median(a / b for a, b in zip(times[slower], times[faster], strict=True))

        def cell(slower: str, faster: str) -> str:
            return f"{ratio(slower, faster):.3g}×" if {slower, faster} <= set(times) else ""

        print(f"\n{self.work}: {self.unit}, as median (range) and over Verhulst's time")
        for name, own in times.items():
            spread = f"({min(own):.3g} to {max(own):.3g})"
            print(f"  {name:30}{median(own):8.3g} {spread:24}{cell(name, OURS)}")
        print(*(f"  {note}" for note in self.notes), sep="\n", flush=True)

        peer = min(self.peers, key=lambda name: median(times[name]))
        cells = [
            f"{self.work}, {self.unit}",
            f"{median(times[OURS]):.3g}",
            f"{peer}, {median(times[peer]):.3g}",
            cell(peer, OURS),
            f"{self.target:g}×" + ("" if ratio(peer, OURS) >= self.target else ", missed"),
            cell(peer, AVX2),
            cell(peer, REARRANGED),
            cell(OURS, THREADS),
            cell(OURS, LIMIT),
        ]
        return f"| {' | '.join(cells)} |"


HEADER = (
    "| Work | Verhulst | Fastest peer | Ratio | Target | AVX2 alone | Rearranged "
    "| Gain from two threads | Time over the limit |\n" + "|---" * 9 + "|"
)
