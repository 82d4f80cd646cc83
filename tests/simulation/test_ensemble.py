"""Many runs at once."""

import numpy as np
import pytest
import sympy as sp
from conftest import model_of
from isocline.generated import rhiati2025
from scipy.integrate import solve_ivp

import isocline
from isocline import InputError
from isocline.simulation.members import members_of


def test_an_ensemble_over_starts_and_parameters():
    draw = np.random.default_rng(0)
    starts, ks = draw.uniform(0.5, 3, (100, 5)), draw.uniform(5, 15, 100)
    one, two = (
        isocline.ensemble(
            isocline.load("rhiati2025"), 30, {"k": ks}, initial=starts, workers=w
        ).final
        for w in (1, 2)
    )
    assert np.array_equal(one, two)
    for k in (0, 41, 99):
        true = solve_ivp(
            rhiati2025.rhs,
            (0, 30),
            starts[k],
            "DOP853",
            rtol=1e-12,
            atol=1e-14,
            args=(rhiati2025.Parameters(k=ks[k]),),
        )
        assert np.allclose(one[k], true.y[:, -1], rtol=1e-6)


def test_failed_members_do_not_spoil_the_others():
    starts = np.array([*np.linspace(0.01, 0.4, 40), 3, np.nan])
    result = isocline.ensemble(model_of({"x": "x**2"}), 2, initial=starts[:, None])
    assert (
        np.allclose(result.final[:40, 0], starts[:40] / (1 - 2 * starts[:40]))
        and np.isnan(result.final[40:]).all()
    )
    assert list(result.status[40:]) == ["blow-up", "failed"]


def test_a_start_follows_each_members_own_values():
    model = model_of({"x": "-x"}, {"a": 1}, initial={"x": 2 * sp.Symbol("a")})
    assert members_of(model, {"a": [1, 2, 3]}, None).starts.tolist() == [[2], [4], [6]]


@pytest.mark.parametrize(
    ("values", "initial", "message"),
    [
        ({"K": [1, 2]}, {"x": [1, 2, 3]}, "differ in length"),
        (None, [[1, 2, 3]], "not an array of shape"),
        (None, {"x": [[1], [2]]}, "one number for each member"),
    ],
)
def test_misshapen_arrays_are_refused(rosenzweig, values, initial, message):
    with pytest.raises(InputError, match=message):
        isocline.ensemble(rosenzweig, 1, values, initial=initial)
