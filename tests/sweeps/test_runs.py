"""Sweeps of runs."""

from conftest import model_of

import isocline


def test_basins_of_a_bistable_equation(tmp_path):
    result = isocline.sweep(
        model_of({"x": "x*(1 - x)*(x - 3/10)"}), {"x": (0.005, 0.995, 100)}, until=200
    )
    assert result.regimes == {"(1)": 70, "(0)": 30}
    isocline.plot(result, tmp_path / "basins.png")


def test_a_sweep_of_runs_sees_a_tiny_state():
    model = model_of({"x": "x*(1 - x)", "y": "y*(a - 10**14*y)"}, real="a", initial={"x": 1})
    regimes = isocline.sweep(model, {"a": [-1, 1]}, until=60, initial={"y": 1e-15}).regimes
    assert regimes == {"x": 1, "x y": 1}


def test_a_run_that_is_not_at_rest_says_why(rosenzweig):
    assert isocline.sweep(rosenzweig, {"K": [7]}, until=300).regimes == {"not settled": 1}
    assert isocline.sweep(model_of({"x": "x**2"}), {"x": [1]}, until=2).regimes == {"blow-up": 1}
