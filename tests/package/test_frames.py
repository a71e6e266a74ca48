"""Counts from pandas, or from a dict. Each series here doubles in a year, or is the yeast."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import verhulst

YEARS = [1990, 1992, 1993, 1996, 1997]
COUNTS = [1.125 * 2 ** (year - 1990) for year in YEARS]
LONG = pd.DataFrame(
    {"site": ["A", "007"] * 5, "年": np.repeat(YEARS, 2), "n": np.repeat(COUNTS, 2)}
)
pytestmark = pytest.mark.filterwarnings("ignore::verhulst.Note")


@pytest.mark.parametrize(
    "counts",
    [
        {"year": YEARS, "n": np.array(COUNTS)},
        {"year": [*YEARS, 1998, 1999], "n": [*COUNTS, None, math.nan]},
        {"year": [*YEARS, 1998, 1999], "n": [*COUNTS, pd.NA, pd.NaT]},
        {"year": pd.array([*YEARS, 1998]), "n": pd.array([*COUNTS, None])},
        {"year": [*YEARS, 1998], "n": np.ma.masked_less([*COUNTS, -9], 0)},
        {"year": map(str, YEARS), "n": np.array(COUNTS, dtype=np.float32)},
        pd.DataFrame({"year": YEARS, "n": COUNTS}),
        pd.DataFrame({"year": YEARS, "n": COUNTS}).sample(frac=1, random_state=1),
        pd.DataFrame({"year": YEARS, "n": COUNTS}).set_index("year"),
        pd.DataFrame({"year": YEARS, "n": COUNTS}).set_index("year", drop=False),
        pd.DataFrame({"year": [*YEARS, 1998], "n": pd.array([*COUNTS, None], dtype="Float64")}),
        pd.Series(COUNTS, index=pd.Index(YEARS, name="year")),
        pd.Series(COUNTS, index=np.array(YEARS, dtype=float)),
        pd.Series(COUNTS, index=pd.PeriodIndex(map(str, YEARS), freq="Y")),
        pd.Series(COUNTS, index=pd.to_datetime([f"{year}-01-01" for year in YEARS])),
        LONG[LONG.site == "A"],
        LONG.set_index(["site", "年"]),
        LONG.pivot(index="年", columns="site"),
    ],
)
def test_a_frame_in_any_shape_gives_the_same_growth(counts):
    for series in verhulst.data(counts).series:
        assert (list(series.t), list(series.values)) == (YEARS, COUNTS)
        assert series.growth.rate == approx(math.log(2))


def test_an_index_that_may_be_years_or_row_numbers_is_not_guessed_at():
    for counts in (pd.Series(COUNTS, index=YEARS), LONG[LONG.site == "A"]["n"]):
        with pytest.raises(verhulst.InputError, match="rename_axis"):
            verhulst.fit(counts, "exponential")


def test_names_come_back_as_they_went_in():
    frame = LONG.rename(columns={"n": "=1+1"})
    table = verhulst.data(frame, by="site").to_pandas()
    assert (list(table.site), list(table.series)) == (["A", "007"], ["=1+1"] * 2)
    assert len(verhulst.data(frame, where={"site": ["007"]}).series) == 1


def test_labels_are_spelt_as_python_prints_them():
    labels = {"dose": [1.0, 0.5], "plot": [1, 2], "tag": [2**60 + 1, 2**60 + 2]}
    labels |= {"depth": np.array([2.1, 3], dtype=np.float16)}
    labels |= {"fed": [True, False], "ph": np.array([0.1, 7], dtype=np.float32)}
    frame = pd.DataFrame(labels).merge(pd.DataFrame({"year": YEARS, "n": COUNTS}), how="cross")
    first = verhulst.data(frame, by=list(labels), where={"dose": 1.0}).to_dict()["series"][0]
    assert first["group"] == {name: str(values[0]) for name, values in labels.items()}


def test_durations_are_times():
    days = pd.to_timedelta([0, 1, 2, 4, 7], unit="D")
    counts = [2, 4, 8, 32, 256]
    for table in (
        pd.DataFrame({"n": counts}, index=days),
        pd.DataFrame({"day": days, "n": counts, "notes": [np.array([1, 2])] * 5}),
        {"day": days.to_numpy().astype("m8[D]"), "n": counts},
    ):
        assert verhulst.data(table).series[0].growth.rate == approx(math.log(2))


def test_a_frame_and_its_files_give_the_same_fit(tmp_path):
    series = verhulst.data("yeast").series[0]
    frame = pd.DataFrame({"hour": series.t, "yeast": series.values})
    frame.to_csv(tmp_path / "yeast.csv", sep=";", decimal=",", index=False, encoding="utf-16")
    fits = [verhulst.fit(counts, "logistic") for counts in (frame, tmp_path / "yeast.csv")]
    assert fits[0].to_dict()["fits"] == fits[1].to_dict()["fits"]
    assert fits[0].model().parameters == approx({"r": 0.547, "K": 663.0}, rel=1e-3)
    assert fits[0].model().analyze().attractor.points[0].n == approx(663.0, rel=1e-3)


def test_each_model_holds_its_own_values():
    logistic = verhulst.Model("logistic")
    result = verhulst.fit("yeast", logistic.set(K=900), logistic.set(K=663))
    assert [result.model(k).parameters["K"] for k in (0, 1)] == [663, 900]
    assert "K" not in result.fits[0].estimates
