"""Results in files, in pickles, in a notebook and on matplotlib's axes."""

import copy
import pickle
import warnings
from html.parser import HTMLParser

import matplotlib.pyplot as plt
import numpy as np
import pytest
from pytest import approx

import verhulst
from verhulst import InputError, Model

pytestmark = pytest.mark.filterwarnings("ignore::verhulst.Note")

QUESTIONS = {
    "analyze": lambda: Model("rosenzweig-macarthur").set(b=7).analyze(),
    "cobweb": lambda: Model("ricker").set(r=2.3).analyze(),
    "simulate": lambda: Model("logistic").set(n=[1, 20]).simulate(log=True),
    "orbit": lambda: Model("logistic-map").sweep({"r": (2.5, 4.2)}, points=120, until=80),
    "periods": lambda: Model("hassell").sweep({"r": (2, 90), "b": (1, 9)}, points=9),
    "ramp": lambda: Model("hassell").sweep({"r": (2, 90), "b": (1, 9)}, points=9, measure="range"),
    "bifurcate": lambda: Model("logistic-prey").bifurcate({"K": (0.1, 3)}),
    "harvest": lambda: Model("quota-harvest").harvest("h"),
    "derive": lambda: Model("logistic").derive(),
    "data": lambda: verhulst.data("hare-lynx"),
    "fit": lambda: verhulst.fit("yeast", "logistic", "exponential", until=22),
}


@pytest.fixture(scope="module", params=QUESTIONS)
def result(request):
    return QUESTIONS[request.param]()


@pytest.fixture(autouse=True)
def no_figures_left():
    yield
    plt.close("all")


def test_a_pickle_has_everything(result, tmp_path):
    twin = pickle.loads(pickle.dumps(result))
    assert (twin.to_dict(), repr(twin)) == (result.to_dict(), repr(result))
    assert twin.to_pandas().equals(result.to_pandas())
    assert "_answer" not in vars(twin), "the numbers were worked out again"
    for name, own in [("first", result), ("second", twin)]:
        own.save(tmp_path / f"{name}.svg", tmp_path / f"{name}.json")
    for ending in ("svg", "json"):
        first, second = (tmp_path / f"{name}.{ending}" for name in ("first", "second"))
        assert first.read_bytes() == second.read_bytes()


def test_a_part_from_another_release_is_worked_out_again(tmp_path):
    result = QUESTIONS["periods"]()
    twin = pickle.loads(pickle.dumps(result).replace(b" parcel 2", b" parcel 0"))
    assert twin._part != result._part
    assert twin._repr_html_() == result._repr_html_()


def test_the_parts_of_a_result_pickle_and_copy():
    run = Model("N[t+1] = 2N; N[0] = 1").simulate(until=2).runs[0]
    for twin in (pickle.loads(pickle.dumps(run)), copy.deepcopy(run)):
        assert (twin.values.N + twin.t).tolist() == [1, 3, 6]


def test_models_and_errors_pickle():
    model = Model("N[t+1] = e N; N[0] = 1").set(e=[2, 3], N=(0, 9))
    for twin in (pickle.loads(pickle.dumps(model)), copy.deepcopy(model)):
        assert list(twin.simulate(until=2)["N"]) == [1, 2, 4, 1, 3, 9]
    assert type(pickle.loads(pickle.dumps(InputError("why")))) is InputError


def test_every_result_draws_on_given_axes(result):
    figure, (ax, other) = plt.subplots(1, 2, figsize=(6, 3), dpi=40)
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        assert result.plot(ax) is ax
        figure.canvas.draw()
    assert ax.has_data() and not other.has_data()


def test_a_plot_holds_the_numbers():
    ax = Model("geometric").set(r=2, N=1).simulate(until=4).plot(log=True, title="$5 or $6")
    assert any(list(line.get_ydata()) == [1, 2, 4, 8, 16] for line in ax.lines)
    assert (ax.get_yscale(), ax.get_title()) == ("log", r"\$5 or \$6")

    ax = Model("lotka-volterra").set(r_H=1, a=1, b=1, r_P=1.2).analyze().plot()
    marked = np.vstack([line.get_xydata() for line in ax.lines if line.get_gid() == "equilibrium"])
    assert [1.2, 1] in [approx(list(point)) for point in marked]

    cells = Model("N[t+1] = a + 10 b; a = 0; b = 0; N[0] = 1")
    ax = cells.sweep({"a": (1, 30), "b": (0, 2)}, points=(30, 3), measure="final").plot()
    assert ax.collections[0].get_array()[2, 4] == 25


def drawn(ax, role):
    return [line.get_xydata() for line in ax.lines if line.get_gid() == role]


def test_models_beside_keep_their_values_through_a_pickle(tmp_path):
    (path := tmp_path / "other.csv").write_text("y[t+1] = r y; y[0] = 1")
    model = Model("geometric").set(N=1)
    others = [model.set(r=3), Model(path).set(r=4)]
    result = pickle.loads(pickle.dumps(model.set(r=2).simulate(until=2, beside=others)))
    assert [run[-1, 1] for run in drawn(result.plot(), "run")] == [4, 9, 16]
    assert result.plot(hide="legend").get_legend() is None
    with pytest.raises(InputError, match="files that are read"):
        result.save(path)


def test_paired_runs_curves_and_small_multiples():
    model = Model("rosenzweig-macarthur").set(a=[1, 2], c=[3, 4])
    curves = drawn(model.simulate(paired=True, curve="aH/(1 + cH)").plot(), "curve")
    for (prey, eaten), a, c in zip([curve.T for curve in curves], [1, 2], [3, 4], strict=True):
        assert eaten == approx(a * prey / (1 + c * prey))

    axes = Model("N[t+1] = 2N; N[0] = 1").simulate(until=1, after=[1, 2, 3]).plot().figure.axes
    assert [ax.get_subplotspec().colspan.start for ax in axes] == [0, 1, 0]
    start, end = drawn(axes[2], "final")[0].T
    assert end == approx(8 * start)


def test_panels_take_one_axes_each():
    result, axes = QUESTIONS["orbit"](), plt.subplots(3)[1]
    result.plot(axes[:2], figure="orbit-lyapunov")
    assert axes[1].get_ylabel() == "Lyapunov exponent"
    with pytest.raises(InputError, match="2 panels"):
        result.plot(axes, figure="orbit-lyapunov")


def test_a_notebook_gets_words_and_a_figure_but_no_users_markup():
    class Tags(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.append(tag)

    tags, model = [], Model("# <script>a</script>\n# Time unit: <script>\nn' = 3 - n")
    counts = verhulst.data({"year": [1, 2, 3], "<script>": [1, 2, 4]})
    pages = [shown._repr_html_() for shown in (model, model.analyze(), counts)]
    Tags().feed("".join(pages))
    assert all("&lt;script&gt;" in page for page in pages)
    assert {"math", "table", "img"} <= set(tags) and "script" not in tags


def test_what_a_table_cannot_say_is_a_warning():
    result = Model("logistic-map").set(r=4.5, x=0.5).simulate(until=9)
    with pytest.warns(verhulst.Note, match="below zero|negative"):
        assert len(result.to_pandas()) < 10


def test_save_writes_each_format(tmp_path):
    starts = {"png": b"\x89PNG", "pdf": b"%PDF", "html": b"<!DOCTYPE", "tex": b"", "pop": b"#"}
    result = Model("logistic").derive()
    result.save(*(tmp_path / f"a.{ending}" for ending in starts), size="60x45mm", dpi=50)
    for ending, start in starts.items():
        assert (tmp_path / f"a.{ending}").read_bytes().startswith(start)
    assert (tmp_path / "a.tex").read_text() == str(Model("logistic").derive(latex=True))


def test_save_spares_the_input_and_writes_all_or_nothing(tmp_path, monkeypatch):
    counts = tmp_path / "counts.csv"
    counts.write_text("year,n\n1,1\n2,2\n3,4\n")
    monkeypatch.chdir(tmp_path)
    result = verhulst.data("counts.csv")
    monkeypatch.chdir(tmp_path.parent)
    with pytest.raises(InputError, match="files that are read"):
        result.save(tmp_path / "figure.svg", counts)
    assert list(tmp_path.iterdir()) == [counts] and counts.read_text().startswith("year,n")
