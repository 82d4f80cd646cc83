"""Adding a kind of claim, by the recipe in `claims/kinds/__init__.py`."""

import textwrap

import pytest

import isocline
from isocline.claims import kinds
from isocline.claims.kind import KINDS, kind

# At (K, 0) the Jacobian's diagonal is -r and e K - d.
PREDATOR = "[equations]\nx = 'r*x*(1 - x/K) - x*y'\ny = 'e*x*y - d*y'\n"


@pytest.fixture
def example():
    """The kinds of the recipe's own example, for one test."""
    before = dict(KINDS)
    start, end = kinds.__doc__.index("    import sympy"), kinds.__doc__.index("`kind` takes")
    exec(textwrap.dedent(kinds.__doc__[start:end]), {})
    yield
    KINDS.clear()
    KINDS.update(before)


def review(write, *claims):
    tables = [f"[[claim]]\npresent = ['x']\n{claim}\n".replace("; ", "\n") for claim in claims]
    return isocline.check(write("claims.toml", PREDATOR + "".join(tables)))


def test_a_new_formula_is_verified_and_corrected(example, write):
    right, wrong = both = review(
        write, "kind = 'trace'; printed = 'eK - d - r'", "kind = 'trace'; printed = 'eK + d - r'"
    )
    assert (right.verdict, right.standing) == ("correct", "verified")
    assert (wrong.verdict, wrong.standing) == ("wrong", "verified")
    assert "A sign: d should be -d." in str(both)


def test_a_new_condition_is_judged_in_each_direction(example, write):
    conditions = [("eK < d + r", "iff"), ("eK < d", "if"), ("eK < d", "iff"), ("eK < 2d", "if")]
    judged = review(
        write, *(f"kind = 'negative-trace'; printed = '{c}'; logic = '{w}'" for c, w in conditions)
    )
    assert [(claim.verdict, *map(str, claim.finding.summary)) for claim in judged] == [
        ("correct", "Proved."),
        ("correct", "Proved."),
        ("wrong", "The conditions are not necessary."),
        ("wrong", "The conditions are not sufficient."),
    ]


def test_a_name_is_taken_once():
    with pytest.raises(ValueError, match="two kinds"):
        kind("jacobian")(lambda claim: None)


def test_a_declared_variable_is_seen_by_the_claims_own_definitions(write):
    (claim,) = review(
        write, "kind = 'charpoly'; variable = 'z'; define = { A = 'z + r' }; printed = 'A'"
    )
    assert claim.verdict == "correct"
