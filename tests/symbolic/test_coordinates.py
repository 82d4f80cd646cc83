"""Descartes' rule, where some signs depend on the parameters."""

import pytest

from isocline.symbolic.coordinates import sign_changes


@pytest.mark.parametrize(
    ("signs", "counts"),
    [
        ([1, 0, 1], (0, 0)),
        ([1, None, -1], (1, 1)),
        ([1, None, 1], (0, 2)),
        ([1, None, 0, None, -1], (1, 3)),
    ],
)
def test_the_fewest_and_the_most_sign_changes(signs, counts):
    assert sign_changes(signs) == counts
