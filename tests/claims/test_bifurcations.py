"""Claims on the coefficients of bifurcations. Each true formula here was worked out by hand."""

import json

import pytest

import isocline

# At beta = mu k/A with k = g + r: w = (-k/mu, 1), v = (0, 1), a = 2 (h r - k^2/A) and b = A/mu.
TREATMENT = """infected = ['I']
[equations]
S = 'A - beta*S*I - mu*S'
I = 'beta*S*I - g*I - r*I/(1 + h*I)'
"""
# The Hopf point is at B = 1 + A^2, where the trace is B - 1 - A^2.
BRUSSELATOR = "[equations]\nx = 'A - (B + 1)*x + x^2*y'\ny = 'B*x - x^2*y'\n"
HOLLING = "[equations]\nx = 'r*x*(1 - x/K) - x*y/(h + x)'\ny = 'e*x*y/(h + x) - d*y'\n"
PREDATOR = "[equations]\nx = 'r*x*(1 - x/K) - x*y'\ny = 'e*x*y - d*y'\n"
QUOTA = "[equations]\nx = 'r*x*(1 - x/K) - h'\n"
# s^3 + a s^2 + b s + c at the origin.
JERK = "real = ['x', 'y', 'z']\n[equations]\nx = 'y'\ny = 'z'\nz = '-c*x - b*y - a*z + x^2'\n"

BETA = {"kind": "centre-manifold", "parameter": "beta"}
A, B = BETA | {"quantity": "a"}, BETA | {"quantity": "b"}
SCALED = {"right": {"I": "w_2"}, "left": {"I": "v_2"}, "symbols": ["w_2", "v_2"]}
BACKWARD = {"kind": "backward", "parameter": "beta", "logic": "iff"}
BOTH = {"present": ["x", "y"]}
HOPF, RATE = {"kind": "hopf"}, {"kind": "transversality"}
LYAPUNOV = {"kind": "first-lyapunov"} | BOTH
BRANCH = {"kind": "sotomayor", "present": ["x"], "parameter": "d", "left": ["0", "1"]}
BRANCH |= {"right": ["-K/r", "1"]}
FOLD = {"kind": "sotomayor", "present": ["x"], "parameter": "h", "right": ["1"], "left": ["1"]}

CASES = [
    (TREATMENT, BETA | {"quantity": "critical"}, "mu (g + r)/A", "mu g/A"),
    (TREATMENT, A, "h r A - (g + r)^2", "h r A - g^2"),
    (
        TREATMENT,
        A | SCALED,
        r"2 v_2 w_2^2 (h r - \beta^* (g + r)/mu)",
        "v_2 w_2^2 (h r - (g+r)^2/A)",
    ),
    (TREATMENT, B | SCALED, "v_2 w_2 S^*", "v_2 w_2 A"),
    (TREATMENT, BACKWARD, "h r A > (g + r)^2", "h r A > g^2"),
    (BRUSSELATOR, HOPF | BOTH | {"parameter": "B"}, "1 + A^2", "1 + A"),
    (HOLLING, HOPF | BOTH | {"parameter": "K"}, "h (e + d)/(e - d)", "h d/(e - d) + h"),
    (JERK, HOPF | {"parameter": "c", "present": []}, "a b", "a/b"),
    (BRUSSELATOR, RATE | BOTH | {"parameter": "B"}, "1/2", "1"),
    (BRUSSELATOR, RATE | BOTH | {"parameter": "A", "of": "trace"}, "-2A", "2A"),
    (JERK, RATE | {"parameter": "c", "present": []}, "1/(2 (a^2 + b))", "1/(a^2 + b)"),
    (BRUSSELATOR, LYAPUNOV, "-(2 + A^2)/(2 A (1 + A^2))", "(A^2 - 2)/A"),
    (HOLLING, LYAPUNOV, "-r/K", "r/K"),
    (PREDATOR, BRANCH | {"quantity": "Df_p"}, "-1", "1"),
    (PREDATOR, BRANCH | {"quantity": "D2f"}, "-2 d/r", "-e K/r"),
    (QUOTA, FOLD | {"quantity": "f_p"}, "-1", "-h"),
    (QUOTA, FOLD | {"quantity": "D2f"}, "-2r/K", "-r/K"),
]


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(v)}" for key, v in value.items()) + "}"
    return json.dumps(value)


def review(write, model, *claims):
    tables = ["".join(f"{key} = {toml(v)}\n" for key, v in claim.items()) for claim in claims]
    return isocline.check(write("claims.toml", "[[claim]]\n".join([model, *tables])))


@pytest.mark.parametrize(("model", "claim", "right", "wrong"), CASES, ids=[c[2] for c in CASES])
def test_a_right_and_a_wrong_instance(write, model, claim, right, wrong):
    judged = review(write, model, claim | {"printed": right}, claim | {"printed": wrong})
    assert [claim.verdict for claim in judged] == ["correct", "wrong"], str(judged)
    assert str(judged)


def test_an_unscaled_coefficient_has_a_remark(write):
    judged = review(write, TREATMENT, A | {"printed": "h r A - (g + r)^2"})
    assert "up to a positive factor" in str(judged)


def test_a_vector_that_is_not_null_is_named(write):
    claim = BRANCH | {"quantity": "D2f", "right": ["K/r", "1"], "printed": "2 e K/r"}
    assert "not a right null vector" in str(review(write, PREDATOR, claim))


def test_a_scale_needs_both_vectors(write):
    (claim,) = review(write, TREATMENT, B | {"right": {"I": "1"}, "printed": "A/mu"})
    assert claim.verdict == "unreadable"
