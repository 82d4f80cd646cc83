"""The values of a varied name."""

import pytest

from isocline import InputError
from isocline.sweeps.axes import axis_of


@pytest.mark.parametrize(
    ("given", "values"),
    [
        ((0, "3/10", 4), [0, 0.1, 0.2, 0.3]),
        ((1, 100, 3, "log"), [1, 10, 100]),
        ([3, "1/2"], [3, 0.5]),
    ],
)
def test_round_values_stay_round(rosenzweig, given, values):
    assert axis_of(rosenzweig, "K", given, is_sampled=False).values.tolist() == values


@pytest.mark.parametrize(
    "given", [(1,), (2, 1), (1, 2, 1), (1, 2, 2.5), (0, 1, "log"), (1, 2, 3, 4), []]
)
def test_what_is_no_range_is_refused(rosenzweig, given):
    with pytest.raises(InputError, match="range"):
        axis_of(rosenzweig, "K", given, is_sampled=False)
