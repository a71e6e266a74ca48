"""Times Verhulst beside its peers, after checking that their answers agree."""

import argparse
import importlib
import os
import subprocess
from pathlib import Path

from harness import HEADER, ROOT, SCRATCH, Verhulst, pin

# Each row's module and function. A peer is imported only if its row runs.
ROWS = {
    "logistic": ("maps", "logistic"),
    "ricker": ("maps", "ricker"),
    "predator-prey": ("predator_prey", "race"),
    "mackey-glass": ("mackey_glass", "race"),
    "cold": ("cold", "race"),
    "fit": ("hare_lynx", "race"),
}

# heyoka has no such switch.
HELD_TO_AVX2 = {
    "NPY_DISABLE_CPU_FEATURES": "X86_V4 AVX512_ICL AVX512_SPR",
    "NUMBA_CPU_NAME": "haswell",
    "NUMBA_CPU_FEATURES": "+avx2,+fma",
    "XLA_FLAGS": "--xla_cpu_max_isa=AVX2",
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(ROWS)}; all by default")
    parser.add_argument("--binary", type=Path, help="time this, and not a fresh release build")
    parser.add_argument("--rounds", type=int, default=7, help="turns for each contender (7)")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw work against precision")
    parser.add_argument("--avx2", action="store_true", help="hold NumPy, Numba and JAX to AVX2")
    options = parser.parse_args()
    if unknown := [row for row in options.rows if row not in ROWS]:
        parser.error(f"there is no row {unknown[0]}; choose from {', '.join(ROWS)}")
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    if options.binary is None:
        subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    elif not options.binary.is_file():
        parser.error(f"there is no file {options.binary}")
    verhulst = Verhulst((options.binary or ROOT / "target/release/verhulst").resolve())

    SCRATCH.mkdir(parents=True, exist_ok=True)
    # Before any peer is imported, since they size their thread pools and pick kernels then.
    pin()
    os.environ.update(HELD_TO_AVX2 if options.avx2 else {})
    summary = []
    for row in options.rows or ([] if options.plot else ROWS):
        module, function = ROWS[row]
        race = getattr(importlib.import_module(module), function)(verhulst)
        summary.append(race.run(options.rounds))
    if summary:
        print("", HEADER, *summary, sep="\n")
    if options.plot:
        importlib.import_module("precision").draw(verhulst, options.plot)


if __name__ == "__main__":
    main()
