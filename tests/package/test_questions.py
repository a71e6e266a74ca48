"""Python asks what the command line asks, and gets the same answers and messages."""

import csv
import io
import json
import math
import shlex

import numpy as np
import pytest
from pytest import approx

import verhulst
from verhulst import InputError, Model

pytestmark = pytest.mark.filterwarnings("ignore::verhulst.Note")

SAME = {
    "analyze logistic-map r=3.3 x=0.1 --period 2": lambda: (
        Model("logistic-map").set(r=3.3, x=0.1).analyze(period=2)
    ),
    "analyze 'dx/dt=x-x^3' x=-2..2 x=-0.5": lambda: (
        Model("dx/dt=x-x^3").set(x=(-2, 2)).set({"x_0": -0.5}).analyze(threads=1)
    ),
    "simulate logistic n=1,5 --until 3 --every 0.5 --rtol 1e-6 --atol 1e-9": lambda: (
        Model("logistic").set(n=np.array([1, 5])).simulate(until=3, every=0.5, rtol=1e-6, atol=1e-9)
    ),
    "harvest 'dn/dt=n(1-n)-H;H=qEn' E=0..1 q=2 --yield H": lambda: (
        Model("dn/dt=n(1-n)-H;H=qEn").set(q=2).harvest({"E": (0, 1)}, yield_="H")
    ),
    r"derive '\dot{L}=\kappa(M-L);L(0)=0' kappa=2 --reach M/2": lambda: (
        Model(r"\dot{L}=\kappa(M-L);L(0)=0").set(kappa=2).derive(reach="M/2")
    ),
    "simulate logistic-map r=4.5 --until 5 --allow-negative": lambda: (
        Model("logistic-map").set(r=np.float32(4.5)).simulate(until=5, allow_negative=True)
    ),
    "sweep hassell b=1..9 r=2..90 --points 3x4 --transient 50 --until 99": lambda: Model(
        "hassell"
    ).sweep({"b": (1, 9), "r": [2, 90]}, points=(3, 4), transient=50, until=99),
    "sweep ricker r --points 9 --figure lyapunov": lambda: Model("ricker").sweep(
        "r", points=9, figure="lyapunov"
    ),
    "sweep ricker r --points 9 --shard 2/3": lambda: Model("ricker").sweep(
        "r", points=9, shard=(2, 3)
    ),
    "bifurcate ricker r=1..2.2": lambda: Model("ricker").bifurcate({"r": (1, 2.2)}),
    "harvest effort-harvest a": lambda: Model("effort-harvest").harvest({"a": None}),
    "derive effort-harvest K=1 --control a": lambda: (
        Model("effort-harvest").set(K=1).derive(control="a", steps=True)
    ),
    "data hare-lynx --time year": lambda: verhulst.data("hare-lynx", time="year"),
    "fit yeast logistic gompertz K=665 r=0.1..2 --error lognormal --until 20 --start r=1": lambda: (
        verhulst.fit(
            "yeast",
            "logistic",
            Model("gompertz"),
            hold={"K": 665},
            bounds={"r": (0.1, 2)},
            start={"r": 1},
            error="lognormal",
            until=20,
        )
    ),
}


@pytest.mark.parametrize("words", SAME)
def test_the_answer_is_the_commands(words, command, tmp_path):
    result, table = SAME[words](), tmp_path / "table.csv"
    assert result.to_dict() == json.loads(command(*shlex.split(words), "--json"))

    command(*shlex.split(words.replace("--figure", "--measure")), "-o", table)
    header, *rows = csv.reader(io.StringIO(table.read_text(encoding="utf-8-sig")))
    frame = result.to_pandas()
    assert (list(result), list(frame.columns), len(frame)) == (header, header, len(rows))
    for name, cells in zip(header, zip(*rows, strict=True), strict=True):
        if result[name].dtype == float:
            np.testing.assert_array_equal(frame[name], [float(cell or "nan") for cell in cells])


def test_answers_agree_with_closed_forms():
    model = Model("logistic").set(r=0.5, K=10, n=1)
    run = model.simulate(until=10).runs[0]
    assert run.values.n == approx(10 / (1 + 9 * np.exp(-0.5 * run.t)), rel=1e-7)
    assert model.analyze().equilibria[1].jacobian.tolist() == [[approx(-0.5)]]
    assert Model("quota-harvest").set(r=1, K=10).harvest({"h": (0, 4)}).best["yield"] == approx(2.5)
    assert Model("logistic-map").sweep({"r": (2, 4)}, points=2, measure="lyapunov")[
        "lyapunov"
    ] == approx([-math.inf, math.log(2)], abs=0.01)


def test_infinity_is_a_number_but_the_infected_keep_their_name():
    assert Model("logistic-map").set(r=2, x=0.5).analyze().attractor.lyapunov == -math.inf
    run = Model("inf' = inf^2; inf(0) = 1").simulate(until=2).runs[0]
    assert run.stopped.variable == "inf"
    assert Model("n' = inf - n").derive().equilibria[0].state.n == "inf"


def test_set_gives_a_copy():
    model = Model("x[t+1] = r x (1 - x); r = 2")
    other = model.set(r=3)
    assert (model.parameters, other.parameters) == ({"r": 2}, {"r": 3})
    assert other == model.set(r=3) != model
    assert model.variables == ["x"]
    assert verhulst.models()["ricker"].text == verhulst.models("ricker").text


def test_a_model_outlives_its_file(tmp_path):
    path = tmp_path / "K=2.pop"
    path.write_text("n' = r n (1 - n/K); r = 1; K = 7")
    models = [Model(path), Model(str(path))]
    path.unlink()
    for model in models:
        assert model.analyze().equilibria[1].state.n == 7
        assert verhulst.fit("yeast", model).fits[0].estimates.K.value == approx(663, abs=0.1)


MISTAKES = {
    "analyze 'dn/dt = r/2n'": lambda: Model("dn/dt = r/2n"),
    "analyze logistc": lambda: Model("logistc"),
    "analyze logistic k=3": lambda: Model("logistic").set(k=3),
    "analyze 'dn/dt = r n'": lambda: Model("dn/dt = r n").analyze(),
    "simulate logistic --until -1": lambda: Model("logistic").simulate(until=-1),
    "sweep logistic r=2..1": lambda: Model("logistic").sweep({"r": (2, 1)}),
    "data nothing.csv": lambda: verhulst.data("nothing.csv"),
    "fit yeast --time week": lambda: verhulst.fit("yeast", time="week"),
}


@pytest.mark.parametrize("words", MISTAKES)
def test_a_mistake_gets_the_commands_message(words, command):
    with pytest.raises(ValueError) as caught:
        MISTAKES[words]()
    assert caught.type is InputError
    # The repair is in each one's own terms.
    fault, _ = command(*shlex.split(words), status=2).split("help: ")
    assert f"error: {caught.value}".startswith(f"{fault}help: ")


@pytest.mark.parametrize(
    ("ask", "says"),
    [
        (lambda model: model.set(r="fast"), "must be a number"),
        (lambda model: model.set(r=math.nan), "finite"),
        (lambda model: model.set(r=[]), "empty"),
        (lambda model: model.set(r=(1, 2, 3)), "two ends"),
        (lambda model: model.sweep((0, 1)), "names no range"),
        (lambda model: model.sweep("r", measure="chaos"), "lyapunov"),
        (lambda model: model.sweep("r", points=10**8), "over the limit"),
        (lambda model: model.analyze(threads=0), "threads"),
        (lambda model: model.analyze(dpi=1), "dpi"),
        (lambda model: Model(None), "no model"),
        (lambda model: verhulst.fit([1, 2, 3]), "no table"),
        (lambda model: verhulst.fit("yeast", model.set(K=(1, 9)), model), "bounds="),
        (lambda model: verhulst.serve(model.set(r=(1, 2)), no_open=True), "slider"),
    ],
)
def test_bad_values_are_input_errors(ask, says):
    with pytest.raises(InputError, match=says):
        ask(Model("logistic"))


def test_a_repair_is_in_pythons_terms(tmp_path):
    (path := tmp_path / "deer.csv").write_bytes("年,個体数\n1,2\n2,4\n3,8\n".encode("shift_jis"))
    result = verhulst.data(path)
    assert "encoding=" in repr(result) and "--encoding" not in repr(result)
    # The released field stays as the library has it.
    assert "--encoding" in result.warnings[0].message
    with pytest.raises(InputError, match=r"`one_step` cannot be `yes`(?s:.*)True or False"):
        verhulst.fit("yeast", one_step="yes")
    with pytest.raises(InputError, match=r"\.set\(r=1\)"):
        Model("dn/dt = r n").analyze()
    assert "allow_negative" in repr(Model("logistic-map").set(r=4.5, x=0.5).simulate(until=9))


def test_options_come_as_numpy_and_clocks_give_them():
    model = Model("N[t+1] = 2N; N[0] = 1")
    assert list(model.simulate(until=np.array([2.0]), title=[])["N"]) == [1, 2, 4]
    assert verhulst.fit("yeast", "exponential", seed=1766606400123456).fits


def test_conditions_that_always_or_never_hold_are_flags():
    assert Model("n' = -n").derive()["stable"].tolist() == [True]
    assert Model("n' = n").derive()["stable"].tolist() == [False]


def test_the_advice_for_lambda_is_python():
    with pytest.raises(InputError, match=r'set\(\{"lambda": 1\}\)'):
        Model("dn/dt = -lambda*n").simulate()


def test_a_model_is_read_once(monkeypatch, tmp_path):
    model = Model("logistic")
    monkeypatch.setattr(verhulst._native, "Model", None)
    result = model.set(r=2).simulate(until=1, beside=model.set(r=3))
    result.save(tmp_path / "report.html", log=True)
    command = "verhulst simulate logistic r=2 --until 1 --log --beside logistic r=3"
    assert command in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert verhulst.fit("yeast", model).model().variables == ["n"]


def test_arrays_are_the_callers_own():
    result = Model("N[t+1] = 2N; N[0] = 1").simulate(until=3)
    result["N"][0] = result.runs[0].values.N[1] = -1
    assert list(result["N"]) == result.to_dict()["runs"][0]["values"]["N"] == [1, 2, 4, 8]


def test_a_column_outlives_its_result():
    def run(start):
        return Model("N[t+1] = N").set(N=start).simulate(until=10**5)

    (_, _), (_, own) = run(7)._columns
    frames = [run(start).to_pandas() for start in range(3)]
    assert set(own) == {7} and [set(frame["N"]) for frame in frames] == [{0}, {1}, {2}]


def test_a_parameter_is_no_keyword():
    with pytest.raises(TypeError, match=r"Model\.set\(r="):
        Model("logistic").analyze(r=2)


def test_a_failed_computation_is_no_input_error():
    with pytest.raises(verhulst.ComputationError):
        Model("n' = sqrt(1 - t); n(0) = 1").simulate(until=2)
