"""`derive` against SymPy and against `analyze`, with the parameters filled in."""

import random
import re

import numpy as np
import pytest
import sympy
from communities import community
from product import Written
from reference import Reference, matches
from seeds import each_seed

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
FUNCTIONS = {
    name: getattr(sympy, name) for name in ("exp", "log", "sqrt", "acos", "cos", "sin", "atan")
}


def value(formula, values):
    """To 40 digits, so that the formula is judged and not its rounding."""
    numbers = {name: sympy.Float(x, 40) for name, x in values.items()}
    exact = re.sub(r"(?<![\w.])(\d+\.?\d*(e[-+]?\d+)?)", r"Rational('\1')", formula)
    truths = {"true": True, "false": False, "Rational": sympy.Rational, "abs": abs}
    numbers["pi"] = sympy.pi.evalf(40)
    return eval(exact.replace("^", "**"), FUNCTIONS | truths | numbers)


def holds(condition, values):
    """None if it compares numbers that are not real."""
    try:
        return bool(value(condition, values))
    except TypeError:
        return None


@each_seed(range(6))
def test_closed_forms_agree_with_the_numbers(seed):
    model = community(seed, most=3)
    written, rng = Written(model, seed), random.Random(seed)
    derived = written.ask("derive")
    # The formulas claim to hold for every positive value, not just for those in the model.
    for spread in (1.1, 3, 10):
        changes = {name: x * spread ** rng.uniform(-1, 1) for name, x in model.values.items()}
        reference, values = Reference(model, **changes), written.values(**changes)
        existing = []
        for point in derived["equilibria"]:
            state = {name: complex(value(f, values)) for name, f in point["state"].items()}
            real = all(z.imag == 0 and z.real >= 0 for z in state.values())
            assert bool(holds(point["exists"], values)) == real, (point, values)
            x = written.state({name: z.real for name, z in state.items()})
            if real and np.all((x == 0) | (abs(np.log10(x)) < 9)):
                existing.append(x)
                assert reference.is_equilibrium(x), (point, values)
                if "stable" in point and (expected := reference.stability(x)):
                    stable = holds(point["stable"], values)
                    assert stable == (expected == "stable"), (point, values)
                if "eigenvalues" in point and not reference.lag:
                    check_eigenvalues(point, reference.eigenvalues(x), written, reference, values)
        check_jacobian(derived["jacobian"], written, reference, values)
        if spread == 3 and not derived["implicit"] and not derived["warnings"]:
            for point in written.ask("analyze", **changes)["equilibria"]:
                x = written.state(point["state"])
                assert matches(x, existing) or np.any(abs(np.log10(x[x > 0])) > 9), (x, values)


def check_eigenvalues(point, expected, written, reference, values):
    roots = [
        complex(value(root["re"], values)) + 1j * complex(value(root["im"], values))
        for root in point["eigenvalues"]
    ]
    found = np.array(roots) * written.time
    room = 1e-5 * (1 + max(abs(expected)))
    # The reference gives every map an earlier state, whose eigenvalues may all be zero.
    for root in expected[abs(expected) > room]:
        assert min(abs(found - root)) < room, (point, values)
    if all(root == 0 or abs(root) > room for root in [*expected.imag, *expected.real]):
        negative = expected.real < 0 if reference.discrete else np.zeros(len(expected), bool)
        # A map's negative eigenvalue shows for certain only if it is the largest.
        surely = any(expected.imag) or negative[np.argmax(abs(expected))]
        assert surely <= holds(point["oscillatory"], values) <= (surely or any(negative)), point


def check_jacobian(formulas, written, reference, values):
    x, order = np.array(written.community.start), written.order
    values = values | dict(zip(written.names, x * written.units, strict=True))
    found = np.array([[float(value(entry, values)) for entry in row] for row in formulas])
    units = written.units[order]
    expected = sum(reference.slopes(x))[np.ix_(order, order)]
    np.testing.assert_allclose(found * units / units[:, None] * written.time, expected, 1e-8, 1e-12)
