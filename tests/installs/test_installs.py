"""Each way of installing, tried outside the checkout. Those from git take the last commit."""

import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from pytest import approx

ROOT = Path(__file__).parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
MODEL = "dn/dt = r (1 - n/K) n - h; r = 1; K = 10; h = 1.6; n(0) = 5"


@pytest.fixture
def run(tmp_path):
    def run(*words, cwd=tmp_path):
        done = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr[-4000:]
        return done.stdout

    return run


@pytest.fixture
def slow(request):
    if not request.config.getoption("--installs"):
        pytest.skip("it takes minutes: run scripts/test --installs")


def try_the_command(run, binary, folder):
    answer = json.loads(run(binary, "analyze", MODEL, "--json", "-o", "figure.pdf"))
    assert [point["state"]["n"] for point in answer["equilibria"]] == approx([2, 8])
    assert (folder / "figure.pdf").read_bytes().startswith(b"%PDF")
    fit = json.loads(run(binary, "fit", "yeast", "logistic", "--json"))["fits"][0]
    assert fit["estimates"]["K"]["value"] == approx(663.0, abs=0.05)
    words = [binary, "serve", "--port", "0", "--no-open"]
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        address = server.stdout.readline()
        server.terminate()
    assert address.startswith("http://127.0.0.1:")


def try_with_pip(run, package, folder):
    run(sys.executable, "-m", "venv", "--without-pip", "clean")
    python = folder / "clean/bin/python"
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-compile", package)
    installed = {path.name.split("-")[0] for path in folder.glob("clean/lib/*/*/*.dist-info")}
    assert installed == {"numpy", "verhulst"}
    code = f"import verhulst; print(*verhulst.Model({MODEL!r}).analyze()['n'])"
    assert list(map(float, run(python, "-I", "-c", code).split())) == approx([2, 8])
    try_the_command(run, folder / "clean/bin/verhulst", folder)


def test_the_wheel(run, tmp_path):
    (wheel,) = (TARGET / "tested-wheel").glob("*-abi3-*.whl")
    try_with_pip(run, wheel, tmp_path)


def test_pip_from_git(slow, run, tmp_path):
    try_with_pip(run, f"git+{ROOT.as_uri()}", tmp_path)


def test_cargo_from_git(slow, run, tmp_path):
    run("cargo", "install", "--locked", "--git", ROOT.as_uri(), "verhulst-cli", "--root", tmp_path)
    try_the_command(run, tmp_path / "bin/verhulst", tmp_path)


def test_the_crates_build_from_their_packages(slow, run):
    run("cargo", "package", "--locked", "--workspace", "--exclude", "verhulst-python", cwd=ROOT)
    packed = set()
    for path in (TARGET / "package").glob("*.crate"):
        with tarfile.open(path) as crate:
            packed |= {name.split("/", 1)[1] for name in crate.getnames()}
    assets = ["catalogue/ricker.pop", "counts/yeast.csv", "page/index.html", "locales/en/help.ftl"]
    assert {*assets, "fonts/OFL.txt", "fonts/OFL-STIX.txt", "LICENSE-MIT"} <= packed
    assert not any("node_modules" in name for name in packed)
