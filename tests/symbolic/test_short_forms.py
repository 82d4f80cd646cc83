"""Names, contributions to R0 and criteria of stability, each against plain SymPy or numbers."""

import numpy as np
import pytest
import sympy as sp

import isocline
from isocline.symbolic.contributions import short_form, short_sensitivity
from isocline.symbolic.criteria import criterion
from isocline.symbolic.shorthand import shorthand, with_complements, with_names
from isocline.symbolic.tidy import size

LEAKY = """
infected = ["L", "C", "I"]
[equations]
S = 'B - c*(I + q*C)*S/(S + W + L + C + I) - (v + d)*S'
W = 'v*S - (1 - e)*c*(I + q*C)*W/(S + W + L + C + I) - d*W'
L = 'c*(I + q*C)*(S + (1 - e)*W)/(S + W + L + C + I) - (a + d)*L'
C = '(1 - f)*a*L - (g + d)*C'
I = 'f*a*L - (h + d)*I'
"""
RELAPSE = """
infected = ["L", "I"]
[where]
force = 'c*(I + q*L)/total'
total = 'S + L + I'
leave = 'a + d'
[equations]
S = 'B - force*S - d*S'
L = 'force*S - leave*L + h*I'
I = 'a*L - (h + d + m)*I'
"""
VECTOR = """
infected = ["I", "Z"]
[equations]
S = 'B - c*S*Z - q*S*I - d*S'
I = 'c*S*Z + q*S*I - (g + d)*I'
X = 'A - b*X*I - m*X'
Z = 'b*X*I - m*Z'
"""
STRAINS = """
infected = ["I", "J"]
[equations]
S = 'B - b*S*I - c*S*J - d*S'
I = 'b*S*I - (g + d)*I'
J = 'c*S*J - (h + d)*J'
"""
CHAIN = """
[equations]
x = 'r*x*(1 - x/K) - a*x*y'
y = 'e*x*y - d*y - c*y*z'
z = 'f*y*z - m*z'
"""
STAGES = """
[equations]
x = 'r*x*(1 - x/K) - a*x*y'
j = 'e*x*y - (g + d)*j'
y = 'g*j - m*y'
"""
EPIDEMICS = [
    LEAKY,
    RELAPSE,
    VECTOR,
    VECTOR.replace(" - q*S*I", "").replace(" + q*S*I", ""),
    STRAINS,
]


@pytest.fixture
def read(tmp_path):
    def model(text):
        path = tmp_path / "model.toml"
        path.write_text(text)
        return isocline.load(path)

    return model


def numbers(symbols, seed):
    random = np.random.default_rng(seed)
    return {s: sp.Rational(int(random.integers(5, 95)), 100) for s in symbols}


@pytest.mark.parametrize("text", EPIDEMICS)
def test_named_rates_are_the_rates(read, text):
    model = read(text)
    short = shorthand(model, model.infected, {})
    for x, rate in model.written.items():
        named = short.rate(rate)
        for _ in short.names:
            named = named.xreplace(short.names)
        assert sp.cancel(named - model.equations[x]) == 0


@pytest.mark.parametrize("text", EPIDEMICS)
def test_contributions_make_up_the_spectral_radius(read, text):
    result = isocline.r0(read(text))
    form, at = short_form(result), numbers(result.model.parameters, 1)
    F, V, K = (
        np.array(form.written_out(matrix).xreplace(at), float)
        for matrix in (form.F, form.V, form.next_generation)
    )
    assert np.allclose(K, F @ np.linalg.inv(V))
    assert np.allclose(K, np.array(result.next_generation.xreplace(at), float))
    radius = max(abs(np.linalg.eigvals(K)))
    assert float(form.written_out(form.expression).xreplace(at)) == pytest.approx(radius)
    assert len(form.contributions) >= 2
    assert all(size(part.formula) < 16 for part in form.contributions)
    for name, (whole, _) in result.sensitivities.items():
        if whole is not None:
            p = sp.Symbol(name)
            index = form.written_out(short_sensitivity(form, result, p, whole))
            plain = p * result.expression.diff(p) / result.expression
            gap = (index.xreplace({result.symbol: result.expression}) - plain).xreplace(at)
            assert abs(gap.evalf(30)) < 1e-12


def test_a_leaky_vaccine_has_one_force_of_infection(read):
    text = str(isocline.r0(read(LEAKY)))
    assert "new L = lambda (" in text
    assert "R_0 = R_C + R_I" in text
    assert "stable if R_0 < 1" in " ".join(text.split())


def test_a_disease_free_state_in_radicals_has_a_name(read):
    text = """
    infected = ["I", "V"]
    [equations]
    T = 's + r*T*(1 - T/K) - b*T*V'
    I = 'b*T*V - a*I'
    V = 'n*I - c*V - b*T*V'
    """
    result = isocline.r0(read(text))
    form, at = short_form(result), numbers(result.model.parameters, 2)
    assert size(form.expression) < 10
    gap = form.written_out(form.expression) - result.expression
    assert abs(float(gap.xreplace(at))) < 1e-12


def test_lyapunov_weights_are_the_shortest_multiple(read):
    # With the first weight 1, they would be 1, 1/e and c/(e f).
    result = isocline.prove(read(CHAIN.replace("a*x*y", "x*y")), "globally-stable", for_all=True)
    assert "V = e (x - x*" in str(result)


def test_the_authors_names_are_kept(read):
    model = read(RELAPSE)
    assert [name.name for name in shorthand(model, model.infected, {}).constants] == ["leave", "k1"]
    assert "new L = force S" in str(isocline.r0(model))


def test_names_and_complements_change_no_value():
    a, b, c, k, p = sp.symbols("a b c k p")
    for e in [
        a + b + c,
        c - a - b,
        1 / (a + b),
        a - b,
        (p - 1) ** 3 * a,
        a - p * a + b,
        a * (p - 1),
    ]:
        assert sp.cancel(with_names(e, {k: a + b}).xreplace({k: a + b}) - e) == 0
        assert sp.cancel(with_complements(e) - e) == 0


def test_only_the_disease_free_state_is_judged_by_r0(read):
    derivation = isocline.derive(read(STRAINS))
    assert criterion(derivation, derivation.family("S")).numbers == (sp.Symbol("R_0"),)
    (invasion,) = criterion(derivation, derivation.family("S", "I")).invasions
    b, c, d, g, h = sp.symbols("b c d g h")
    expected = c * (g + d) / (b * (h + d))
    assert sp.cancel(invasion.formula.xreplace(derivation.abbreviations) - expected) == 0


@pytest.mark.parametrize(("text", "present"), [(CHAIN, "x"), (CHAIN, "xy"), (STAGES, "x")])
def test_invasion_numbers_agree_with_the_eigenvalues(read, text, present):
    model = read(text)
    derivation = isocline.derive(model)
    family = derivation.family(*present)
    found, outcomes = criterion(derivation, family), set()
    assert not found.blocks
    for seed in range(40):
        at = numbers(model.parameters, seed)
        at |= {name: e.xreplace(at) for name, e in derivation.abbreviations.items()}
        for c in family.coordinates:
            at[c.symbol] = c.rational_value.xreplace(at)
        if all(at[c.symbol] > 0 for c in family.coordinates):
            matrix = sp.Matrix(model.rhs).jacobian(model.states).xreplace(family.point)
            is_stable = max(np.linalg.eigvals(np.array(matrix.xreplace(at), float)).real) < 0
            assert is_stable == all(i.formula.xreplace(at) < 1 for i in found.invasions)
            outcomes.add(is_stable)
    assert len(outcomes) == 2
