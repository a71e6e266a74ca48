"""Files that users stored with the first release. Add to format-1/, and never edit what is there.

Explorer links are in crates/verhulst-explorer/tests/links.json.
"""

import math
import pickle
from pathlib import Path

import pytest
from pytest import approx

import verhulst
from verhulst import Model

STORED = Path(__file__).with_name("format-1")
pytestmark = pytest.mark.filterwarnings("ignore::verhulst.Note")


def test_a_flow_with_its_comments_and_ranges():
    model = Model(STORED / "predators.pop")
    (stable,) = (point for point in model.analyze().equilibria if point.stability == "stable")
    # H = m/(b - c m) and P = r (1 - H/K)(1 + c H)/a.
    assert dict(stable.state) == approx({"H": 0.5, "P": 0.25})
    assert list(model.simulate()["t"]) == [k / 2 for k in range(81)]
    (b,) = (entry for entry in model.to_dict()["parameters"] if entry["name"] == "b")
    assert (b["range"], b["description"]) == ([4, 9], "conversion rate")
    assert "years" in repr(model.set(b=7).analyze())


def test_a_delay_with_its_history():
    # By steps: n = 1 - t²/2 up to 1, and then 1/2 - (t - 1) + (t - 1)³/6.
    run = Model(STORED / "delay.pop").simulate(until=2, every=1)
    assert run["n"] == approx([1, 1 / 2, -1 / 3])


def test_maps_that_look_back():
    run = Model(STORED / "rabbits.pop").simulate(until=5)
    assert (list(run["N"]), list(run["M"])) == ([1, 1, 2, 3, 5, 8], [3, 6, 12, 24, 48, 96])


def test_inputs_functions_and_named_quantities():
    model = Model(STORED / "fishery.pop")
    assert model.simulate(until=2)["depletion"] == approx([1, 0.84, 0.8144])
    assert model.set(catch=9).simulate(until=200)["B"][-1] == approx(90)


def test_a_curve():
    counts = {"year": [1937, 1938, 1939, 1940, 1941], "count": [3, 6, 12, 24, 48]}
    estimates = verhulst.fit(counts, STORED / "curve.pop").fits[0].estimates
    assert (estimates.A.value, estimates.k.value) == approx((3, math.log(2)))


def test_full_width_typing_in_shift_jis():
    run = Model(STORED / "japanese.pop").simulate(until=4, every=4)
    assert run["個体数"][-1] == approx(10 / (1 + 9 * math.exp(-2)))


def test_pickles(tmp_path):
    model, simulation, sweep, fit = pickle.loads((STORED / "results.pickle").read_bytes())
    assert model.analyze().attractor.points[0].x == approx(0.6)
    assert pickle.loads(pickle.dumps(model)) == model
    assert simulation["x"] == approx([0.2, 0.4, 0.6])
    assert [point.final.x for point in sweep.points] == approx([1 / 3, 1 / 2, 3 / 5])
    assert fit.fits[0].estimates.K.value == approx(663.0, abs=0.05)
    assert fit.model().parameters["r"] == approx(0.547, abs=5e-4)
    for result in (simulation, sweep, fit):
        result.save(tmp_path / "figure.svg")
        assert "<path" in (tmp_path / "figure.svg").read_text(encoding="utf-8")
