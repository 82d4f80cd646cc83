"""Enclosures of eigenvalues."""

import pytest
import sympy as sp
from conftest import model_of

import isocline
from isocline.steady_states.spectra import spectrum


def eigenvalues(equations, **options):
    model = model_of(equations, **options)
    return spectrum(model, isocline.equilibria(model)[-1])


def test_a_rational_real_part_stays_exact():
    pair = eigenvalues({"x": "y", "y": "-x - y"}, real="xy")
    assert [z.real for z in pair] == [sp.Rational(-1, 2)] * 2
    assert [float(z.imaginary) for z in pair] == pytest.approx([0.75**0.5, -(0.75**0.5)])


def test_the_direction_across_a_total_is_included():
    both = eigenvalues({"A": "B - 2*A", "B": "2*A - B"}, initial={"A": 3, "B": 0})
    assert sorted(z.real for z in both) == [-3, 0]
