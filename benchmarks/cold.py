"""One run of the predator and prey from a cold start, against XPPAUT. Both read a model's file."""

import os
import shutil
import subprocess

from harness import AVX2, OURS, SCRATCH, Process, Race, Verhulst, require

OUR_MODEL = """\
dH/dt = r (1 - H/K) H - a H P/(1 + c H)
dP/dt = b H P/(1 + c H) - m P
r = 1; K = 1; a = 5; b = 7; c = 3; m = 1
H(0) = 0.3; P(0) = 0.3
"""

THEIR_MODEL = """\
dH/dt=r*(1-H/K)*H-a*H*P/(1+c*H)
dP/dt=b*H*P/(1+c*H)-m*P
par r=1,K=1,a=5,b=7,c=3,m=1
init H=0.3,P=0.3
@ total=200,dt=0.2,meth={method},toler=1e-9,atoler=1e-9,output={method}.dat
done
"""


def race(verhulst: Verhulst) -> Race:
    if not shutil.which("xppaut"):
        as_root = ["sudo"] if os.geteuid() else []
        subprocess.run([*as_root, "apt-get", "install", "--yes", "xppaut"], check=True)
    (SCRATCH / "cold.pop").write_text(OUR_MODEL)
    command = ["simulate", "cold.pop", "--until", "200", "--every", "0.2", "--rtol", "1e-9"]
    ours = {OURS: verhulst.process(*command), AVX2: verhulst.process(*command, simd="avx2")}
    prey = ours[OURS].answer()["runs"][0]["values"]["H"]

    peers = {}
    for method in ("5dp", "83dp", "qualrk"):
        (SCRATCH / f"{method}.ode").write_text(THEIR_MODEL.format(method=method))
        process = Process([str(shutil.which("xppaut")), f"{method}.ode", "-silent"])
        process()
        rows = (SCRATCH / f"{method}.dat").read_text().splitlines()
        # XPPAUT stores its results in single precision.
        gap = max(abs(float(row.split()[1]) - x) for row, x in zip(rows, prey, strict=True))
        require(gap < 1e-5, f"XPPAUT's {method} is off by {gap:.1e}")
        peers[f"XPPAUT ({method})"] = process
    return Race("One cold run", "ms", 1e3, 1, {**ours}, {**peers}, repeats=15)
