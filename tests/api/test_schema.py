"""Results against docs/results.schema.json, closed so that a key which it lacks is an error."""

import json
import shlex
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

ROOT = Path(__file__).parents[2]
SCHEMA = json.loads((ROOT / "docs/results.schema.json").read_text(encoding="utf-8"))
TABLES = {
    "tanks.csv": "tank,day,n\nA,0,10\nA,1,41\nA,2,118\nA,3,183\nA,4,197\n",
    "sites.csv": "Deer by site\nsite,date,deer (head),note\n"
    + "".join(f"A,2020-0{k}-1{k},{n},seen\n" for k, n in enumerate([5, 9, "NA", 30, 41, 47], 1))
    + "B,2020-01-11,3,seen\n",
}
QUESTIONS = """
simulate logistic-map r=3,4.5 --until 9
analyze logistic-map r=3.9 --period 2
analyze lotka-volterra
analyze rosenzweig-macarthur b=7
analyze survival
analyze geometric r=2
sweep logistic-map r=2..4.5 --points 6 --shard 2/2
sweep logistic-map r=2..4 --points 3 --measure lyapunov
sweep logistic-map r=2..4 --points 3 --measure period
sweep logistic-map r=2..4 --points 3 --measure range
sweep allee N=0..3 --points 3
bifurcate logistic-map r=2.9..3.6
bifurcate hutchinson r=1..1.7
bifurcate budworm r=0.3..0.7 K=4..8
harvest quota-harvest h=0..4
harvest 'n` = n (1 - n(t-5)) - a n; yield = a n' a=0..1
fit pheasants gompertz --error lognormal
derive logistic-map
derive effort-harvest
derive geometric
derive 'n` = f(n) - hn'
derive rosenzweig-macarthur
derive 'n` = a - n - exp(n)'
data robins
data hare-lynx
data hare-lynx-1845 --where year=1875..1885
fit tanks.csv exponential logistic --by tank
data sites.csv
data {tables}/deer.xlsx
fit sites.csv logistic --by site
fit pheasants 'n` = r n; doubling = log(2)/r' --until 1944
models
models 'n` = r n'
"""


def closed(schema):
    if isinstance(schema, list):
        return [closed(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    schema = {key: closed(part) for key, part in schema.items()}
    if "properties" in schema:
        schema["additionalProperties"] = False
    if "examples" in schema:
        schema["enum"] = schema["examples"]
    return schema


def keys(schema, value, owner):
    """Each key that the value uses, with the definition that it belongs to."""
    if "$ref" in schema:
        name = schema["$ref"].split("/")[-1]
        yield from keys(SCHEMA["$defs"][name], value, name)
    elif isinstance(value, list):
        for item in value:
            yield from keys(schema["items"], item, owner)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield owner, key
            inner = schema.get("additionalProperties") or schema["properties"][key]
            yield from keys(inner, item, None)


@pytest.fixture(scope="module")
def results(command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")
    for name, text in TABLES.items():
        (folder / name).write_text(text)
    tables = ROOT / "crates/verhulst/tests/tables"
    questions = QUESTIONS.format(tables=shlex.quote(str(tables))).strip().splitlines()
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        words = [[word.replace("`", "'") for word in shlex.split(line)] for line in questions]
        return [(asked[0], json.loads(command(*asked, "--json"))) for asked in words]


def test_every_result_is_as_the_schema_says(results):
    Draft202012Validator.check_schema(SCHEMA)
    definitions = closed(SCHEMA["$defs"])
    for name, result in results:
        validator = Draft202012Validator({"$defs": definitions, "$ref": f"#/$defs/{name}"})
        validator.validate(result)
        assert not validator.is_valid({"format": 1, "warnings": []})


def test_no_key_of_the_schema_has_gone(results):
    used = {key for name, result in results for key in keys({"$ref": name}, result, None)}
    defined = SCHEMA["$defs"].items()
    promised = {(name, key) for name, schema in defined for key in schema.get("properties", {})}
    # The explorer's tests read the address.
    assert sorted(key for key in promised - used if key[0] != "serve") == []
