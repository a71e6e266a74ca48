"""A real Dask cluster on this machine's loopback, and shards."""

import os
import signal

import numpy as np
import pytest
from distributed import Client, Future, LocalCluster

import verhulst
from verhulst import InputError, Model

TIMES = np.arange(12.0)
PLOTS = {
    "plot": [*np.repeat(list("abcde"), 12), "f"],
    "day": [*np.tile(TIMES, 5), 0],
    "n": [
        *np.concatenate([K / (1 + 30 * np.exp(-TIMES)) + np.sin(TIMES) / 9 for K in range(40, 45)]),
        1,
    ],
}


@pytest.fixture(scope="module")
def client():
    size = {"n_workers": 2, "threads_per_worker": 1, "processes": True}
    with (
        LocalCluster(host="127.0.0.1", dashboard_address=None, **size) as own,
        Client(own) as client,
    ):
        yield client


@pytest.mark.parametrize(
    ("name", "ranges", "options"),
    [
        ("logistic-map", {"r": (2.5, 4.2)}, {"points": 700, "until": 60}),
        ("hassell", {"r": (1, 90), "b": (1, 9)}, {"points": (19, 23)}),
        ("rosenzweig-macarthur", {"b": (4, 9)}, {"points": 150, "measure": "range"}),
        ("hutchinson", {"T": (0, 2)}, {"points": 130, "measure": "lyapunov", "until": 30}),
        ("allee", {"N": (0, 3)}, {"points": 5}),
    ],
)
def test_a_sweep_is_the_same_as_on_one_machine(client, command, name, ranges, options):
    whole = Model(name).sweep(ranges, **options).to_dict()
    assert Model(name).sweep(ranges, **options, client=client, progress=False).to_dict() == whole
    shards = [Model(name).sweep(ranges, **options, shard=(k, 3)).to_dict() for k in (1, 2, 3)]
    assert [point for shard in shards for point in shard["points"]] == whole["points"]


@pytest.mark.filterwarnings("ignore::verhulst.Note")
def test_grouped_fits_are_the_same_too(client, capsys, tmp_path):
    results = [
        verhulst.fit(PLOTS, "exponential", "logistic", by="plot", until=14, client=cluster)
        for cluster in (None, client)
    ]
    assert capsys.readouterr().err.endswith("12 of 12 chunks\n")
    assert (len(results[0].fits), len(results[0].failures)) == (10, 2)
    assert results[0].to_dict() == results[1].to_dict()
    assert results[0]._repr_html_() == results[1]._repr_html_()


def test_mistakes_are_the_same_too(client):
    for ask in (
        lambda **more: verhulst.fit(PLOTS, "lotka-volterra", by="plot", **more),
        lambda **more: Model("hutchinson").sweep({"T": (-1, 1)}, **more),
    ):
        with pytest.raises(InputError) as local:
            ask()
        with pytest.raises(InputError) as spread:
            ask(client=client, progress=False)
        assert str(local.value) == str(spread.value)


def test_a_worker_may_die_midway(client):
    model, asked = Model("logistic-map"), {"points": 20_000, "measure": "lyapunov", "until": 40_000}
    victim, reports = next(iter(client.run(os.getpid).values())), []

    def progress(done, total):
        reports.append((done, total))
        if done == 3:
            assert any(client.processing().values()), "nothing was left to lose"
            os.kill(victim, signal.SIGKILL)

    result = model.sweep({"r": (2.5, 4)}, **asked, client=client, progress=progress)
    assert victim not in client.run(os.getpid).values()
    assert reports == [(done, 32) for done in range(33)]
    assert result.to_dict() == model.sweep({"r": (2.5, 4)}, **asked).to_dict()


def test_a_chunk_that_is_cancelled_is_a_failure_and_no_value(client):
    def progress(done, total):
        if done == 1:
            chunks = [key for key in list(client.futures) if key.startswith("verhulst_chunk")]
            client.cancel([Future(key, client) for key in chunks], force=True)

    asked = {"points": 20_000, "measure": "lyapunov", "until": 40_000}
    with pytest.raises(verhulst.ComputationError, match="cancelled"):
        Model("logistic-map").sweep({"r": (2.5, 4)}, **asked, client=client, progress=progress)


def test_the_shards_files_add_up_to_the_whole_csv(command, tmp_path):
    sweep = ["sweep", "ricker", "r=1..3", "K=1..2", "--points", "7x5", "--measure", "orbit"]
    header, *rows = command(*sweep).splitlines()
    joined = []
    for index in (1, 2, 3, 4):
        command(*sweep, "--shard", f"{index}/4", "-o", tmp_path / "part.csv")
        first, *own = (tmp_path / "part.csv").read_text().splitlines()
        assert first == header and own
        joined += own
    assert joined == rows


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("--shard 0/4", "count from 1"),
        ("--shard 5/4", "no shard 5 of 4"),
        ("--shard 3", "3/8"),
        ("--shard 1/9 --points 8", "fewer shards"),
        ("--shard 1/2 --points 1e8", "over the limit"),
        ("--shard 1/2 -o part.png", ".csv"),
        ("--shard 1/2 --figure orbit", "cannot be used with"),
    ],
)
def test_a_shard_that_cannot_be_is_refused(command, words, says):
    assert says in command("sweep", "ricker", "r", *words.split(), status=2)


def test_shards_may_add_up_to_more_than_one_machine_takes(command):
    rows = command(
        *[
            "sweep",
            "ricker",
            "r=1..2",
            "--points",
            "1e9",
            "--measure",
            "final",
            "--shard",
            "1e8/1e8",
        ]
    )
    assert len(rows.splitlines()) == 11 and rows.splitlines()[-1].startswith("2,")
