"""The generated `equilibria` against the certified solver, alone and in batches."""

import runpy
from types import SimpleNamespace

import numpy as np
import pytest
from conftest import ROOT, model_of

import isocline

PAPERS = ["hasibuan2023", "kadhim2026", "lemnaouar2019", "rhiati2025", "toaha2022"]
ACCURACY = 1e-10  # what the manual promises


def module(name, folder=ROOT / "generated"):
    return SimpleNamespace(**runpy.run_path(str(folder / f"{name}.py")))


def generated(model, folder):
    isocline.generate(model, folder)
    return module("test", folder)


def assert_certified(points, model, values, **options):
    exact = isocline.equilibria(model, values, **options)
    assert exact.complete and not exact.continua and len(points) == len(exact), values
    for e in exact:
        assert np.isclose(points, list(e.point.values()), ACCURACY, 0).all(1).any(), values


def assert_all_certified(m, model, columns):
    """Each set alone and as a member of the batch. Gives the number of equilibria of each."""
    batch, counts = m.equilibria(m.Parameters(**columns)), []
    for k in range(batch.shape[-1]):
        values = {name: float(column[k]) for name, column in columns.items()}
        try:
            points = m.equilibria(m.Parameters(**values))
        except ValueError:
            assert np.isnan(batch[..., k]).all()
            continue
        assert_certified(points, model, values)
        assert np.allclose(batch[: len(points), :, k], points, 2 * ACCURACY, 0)
        assert np.isnan(batch[len(points) :, :, k]).all()
        counts.append(len(points))
    return counts


@pytest.mark.parametrize("name", PAPERS)
def test_at_random_parameters(name):
    m, model, draw = module(name), isocline.load(name), np.random.default_rng(0)
    assumed = {s.name for condition in model.assume for s in condition.free_symbols}
    columns = {
        field: value * 5 ** draw.uniform(-1, 1, 10)
        for field, value in m.Parameters._field_defaults.items()
        if field not in assumed
    }
    assert len(assert_all_certified(m, model, columns)) == 10


@pytest.mark.filterwarnings("ignore:NaN for")
@pytest.mark.parametrize("name", PAPERS)
def test_at_round_parameters(name):
    m, draw = module(name), np.random.default_rng(0)
    choices, odds = [0, 0.1, 0.5, 1, 2], [0.02, 0.18, 0.3, 0.3, 0.2]
    columns = {field: draw.choice(choices, 16, p=odds) for field in m.Parameters._fields}
    assert assert_all_certified(m, isocline.load(name), columns)


@pytest.mark.parametrize(
    "name, field, low, high", [("rhiati2025", "a", 1.0, 3.0), ("kadhim2026", "alpha2", 0.15, 3.0)]
)
def test_where_the_number_of_equilibria_changes(name, field, low, high):
    m = module(name)

    def count(value):
        return len(m.equilibria(m.Parameters(**{field: value})))

    before = count(low)
    while low < (middle := (low + high) / 2) < high:
        if count(middle) == before:
            low = middle
        else:
            high = middle
    gaps = np.array([0, 1e-14, 1e-12, 1e-9, 1e-6])
    columns = {field: np.concatenate([low * (1 - gaps), high * (1 + gaps)])}
    counts = assert_all_certified(m, isocline.load(name), columns)
    assert counts[0] != counts[len(gaps)]


def test_at_a_fold_the_double_root_is_one_equilibrium(tmp_path):
    model = model_of({"x": "r*x*(1 - x) - h"})
    gaps = np.array([-1e-6, -1e-11, -1e-15, 0, 1e-15, 1e-11, 1e-6])
    columns = {"r": np.full(7, 1.2), "h": 0.3 + gaps}
    assert assert_all_certified(generated(model, tmp_path), model, columns) == [2, 2, 2, 1, 0, 0, 0]


@pytest.mark.parametrize("name", PAPERS)
def test_floats_decide_ordinary_parameters(name):
    m, draw = module(name), np.random.default_rng(0)
    with np.errstate(all="ignore"):
        _, doubt = m._in_floats([v * draw.uniform(0.9, 1.1, 200) for v in m.Parameters()], (200,))
    assert doubt.mean() < 0.01


def test_a_batch_broadcasts_and_names_its_degenerate_members():
    m = module("hasibuan2023")
    p = m.Parameters(K=np.array([[500.0], [1000.0]]), a=[250, 0, np.nan])
    with pytest.warns(RuntimeWarning, match=r"4 of 6 sets, first at \[\(0, 1\), \(0, 2\)"):
        batch = m.equilibria(p)
    assert batch.shape == (3, 2, 2, 3) and np.isnan(batch[..., 1:]).all()
    assert np.allclose(batch[:, :, 1, 0], m.equilibria(m.Parameters()))
    assert m.equilibria(m.Parameters(K=np.ones(0))).shape == (0, 2, 0)


def test_conserved_totals_and_real_states(tmp_path):
    rates = {"S": "g*R - b*S*I", "I": "b*S*I - k*I", "R": "k*I - g*R"}
    m = generated(model_of(rates), tmp_path)
    p = m.Parameters(b=1.0, g=1.0, k=1.0)
    batch = m.equilibria(p, [np.array([0.25, 0.75, 2.75]), 0.25, 0])
    assert np.isnan(batch[1, :, :2]).all() and np.allclose(batch[..., 2], [[3, 0, 0], [1, 1, 1]])
    with np.errstate(all="ignore"):
        assert not m._in_floats(np.array([*p, 2.0, 1.0, 0.0]), ())[1]

    (x,) = model_of({"x": "x"}).states
    m = generated(isocline.Model("test", {x: x**3 - 3 * x + 1}, real=[x]), tmp_path)
    assert np.allclose(m.equilibria(m.Parameters()).ravel(), np.sort(np.roots([1, 0, -3, 1])))


def test_functions_of_the_parameters(tmp_path):
    model = model_of({"x": "exp(-m)*x - x**2/3 - sqrt(h)"})
    m = generated(model, tmp_path)
    batch = m.equilibria(m.Parameters(m=0, h=np.array([4 / 9, 9 / 16, 1])))
    np.testing.assert_allclose(batch[:, 0], [[1, 1.5, np.nan], [2, np.nan, np.nan]])
