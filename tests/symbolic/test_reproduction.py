"""R0: the split into new infections, the disease-free state, and the other conventions."""

import numpy as np
import pytest
import sympy as sp
from conftest import SEIR, model_of, parse, same

import isocline
from isocline import InputError
from isocline.symbolic.premises import holds
from isocline.symbolic.reproduction import OtherConvention, conventions, guess_infected


def epidemic(text, values=None, assume=(), start=None, **options):
    equations = dict(line.replace(" ", "").split("=") for line in text.split(";"))
    initial = {x: parse(value) for x, value in (start or {}).items()}
    return model_of(equations, values, assume=map(parse, assume), initial=initial, **options)


def formulas(model, infected):
    return [convention.expression for convention in conventions(model, infected)]


TREATMENT = "S = A - m*S - b*S*I; E = b*S*I - (m + v + r)*E + p*u*I; I = v*E - (m + u)*I"
VECTOR = "S = m - m*S + g*I - a*S*W; I = a*S*W - (m + g)*I; M = c - c*M - b*M*I; W = b*M*I - c*W"
WATER = "S = A - m*S - (b*I + w*B)*S; I = (b*I + w*B)*S - g*I; B = x*I + (r - d)*B"
VIRUS = "T = s - d*T - b*T*V; I = b*T*V - a*I; V = n*a*I - c*V - b*T*V"
VERTICAL = "S = A + (1 - p)*f*I - b*S*I - m*S; I = b*S*I + p*f*I - g*I"
RELAPSE = "S = A - b*S*I - m*S; I = b*S*I - (g + m)*I + e*R; R = g*I - (e + m)*R"
STRAINS = "S = m - m*S - (a*I + b*J)*S; I = a*S*I - g*I + v*I*J; J = b*S*J - h*J - v*I*J"
GROUPS = (
    "S = A - m*S - S*(a*I + b*J); U = B - m*U - U*(c*I + d*J);"
    "I = S*(a*I + b*J) - g*I; J = U*(c*I + d*J) - h*J"
)
PREDATOR = "S = r*S*(1 - S/K) - b*S*I - a*S*P; I = b*S*I - c*I*P - d*I; P = e*S*P - m*P"
KILLING = "T = A - m*T - b*T*Y; Y = b*T*Y - g*Y - (1 - e)*k*Y*C; C = s - u*C"
ALLEE = "S = S*(1 - S/K)*(S/A - 1) - b*S*I; I = b*S*I - g*I"
CLOSED = "S = -b*S*I; I = b*S*I - g*I; R = g*I"


@pytest.mark.parametrize(
    ("equations", "infected", "true"),
    [
        (SEIR, "E,I", "beta*epsilon/((epsilon + d)*(gamma + d))"),
        ({"S": "-beta*S*I", "I": "beta*S*I - gamma*I", "R": "gamma*I"}, "I", "beta*N/gamma"),
        (
            {"S": "-beta*S*I/(S + I + R)", "I": "beta*S*I/(S + I + R) - gamma*I", "R": "gamma*I"},
            "I",
            "beta/gamma",
        ),
        ({"I": "beta*I*(N - I) - gamma*I"}, "I", "beta*N/gamma"),
        ({"x": "a*b*y*(1 - x) - r*x", "y": "a*c*x*(1 - y) - m*y"}, "x,y", "sqrt(a**2*b*c/(r*m))"),
        (
            {"S": "L - b*S*I - (m + v)*S", "V": "v*S - s*b*V*I - m*V", "I": "b*(S + s*V)*I - g*I"},
            "I",
            "b*L*(m + s*v)/(g*m*(m + v))",
        ),
        ({"T": "s - d*T - b*T*V", "I": "b*T*V - m*I", "V": "p*I - c*V"}, "I,V", "b*p*s/(c*d*m)"),
    ],
)
def test_textbook_formulas(equations, infected, true):
    assert same(isocline.r0(model_of(equations), infected).expression, true)


def test_r0_at_numbers_with_its_sensitivities():
    result = isocline.r0(
        model_of(
            {"S": "-beta*S*I", "I": "beta*S*I - gamma*I", "R": "gamma*I"},
            {"beta": 0.002, "gamma": 0.5},
            initial={"S": 990, "I": 10, "R": 0},
        ),
        ["I"],
    )
    assert result.value == pytest.approx(4) and result.sensitivities == {
        "beta": (1, 1),
        "gamma": (-1, -1),
    }


def test_the_split_can_be_overridden_and_a_wrong_list_is_refused():
    model = model_of({"T": "s - d*T - b*T*V", "I": "b*T*V - m*I", "V": "p*I - c*V"})
    assert same(
        isocline.r0(
            model, "I,V", new_infections={"I": parse("b*T*V"), "V": parse("p*I")}
        ).expression
        ** 2,
        "b*p*s/(c*d*m)",
    )
    with pytest.raises(InputError, match="does not stay zero"):
        isocline.r0(model, "I")


@pytest.mark.parametrize(
    ("text", "infected", "true"),
    [
        (TREATMENT, "E,I", "b*v*A/m/((m + v + r)*(m + u) - v*p*u)"),
        (VECTOR, "I,W", "sqrt(a*b/(c*(m + g)))"),
        (WATER, "I,B", "A/(m*g)*(b + w*x/(d - r))"),
        (VIRUS, "I,V", "n*b*s/(c*d + b*s)"),
        (VERTICAL, "I", "(b*A/m + p*f)/g"),
        (RELAPSE, "I,R", "b*A/m/(g + m - g*e/(e + m))"),
        (KILLING, "Y", "b*A/m/(g + (1 - e)*k*s/u)"),
        (KILLING.replace("(1 - e)*k*Y*C", "k*Y*C + e*k*Y*C"), "Y", "b*A/m/(g + (1 - e)*k*s/u)"),
        ("I = b*(1 - I - e*W)*I - g*I; W = v*(1 - W) - w*W", "I", "b*(1 - e*v/(v + w))/g"),
        ("I = b*I - b*I**2 - e*b*W*I - g*I; W = v*(1 - W) - w*W", "I", "b*(1 - e*v/(v + w))/g"),
        ("I = I*(b*(N - I)/N - g); N = A - m*N - a*I", "I", "b/g"),
        ("S = A - m*S - S*(1 - exp(-a*I)); I = S*(1 - exp(-a*I)) - g*I", "I", "a*A/(m*g)"),
        ("S = A - m*S - b*S*I; I = b*S*I - g*I - Min(r*I, k)", "I", "b*A/(m*(g + r))"),
        ("S = A - m*S - b*S*I; I = b*S*I - g*I; Z = h*I*Z - u*Z", "I", "b*A/(m*g)"),
        ("E = b*I - k*E; I = k*E - g*I", "E,I", "b/g"),
    ],
)
def test_the_usual_split(text, infected, true):
    assert same(isocline.r0(epidemic(text), infected).expression, true)


def test_each_strain_counts_in_every_convention():
    (formula,) = formulas(epidemic(STRAINS), "I,J")
    assert formula.func is sp.Max and set(formula.args) == {parse("a/g"), parse("b/h")}


@pytest.mark.parametrize(
    ("text", "infected", "other"),
    [
        (VECTOR, "I,W", "a*b/(c*(m + g))"),
        (VIRUS, "I,V", "sqrt(n*b*s/(c*d + b*s))"),
        (VERTICAL, "I", "b*A/m/(g - p*f)"),
        (RELAPSE, "I,R", "(b*A/m + g*e/(e + m))/(g + m)"),
        (TREATMENT, "E,I", "v*(b*A/m + p*u)/((m + v + r)*(m + u))"),
        (PREDATOR, "I", "b*K/d"),
        (CLOSED, "I", "b*S_0/g"),
    ],
)
def test_other_conventions(text, infected, other):
    first, *others = conventions(epidemic(text), infected)
    assert not first.remark and all(c.remark and c.sensitivities is None for c in others)
    assert any(same(c.expression, other) for c in others)


def test_another_convention_says_how_it_differs():
    _, other, *_ = conventions(epidemic(VERTICAL), "I")
    assert other.difference == OtherConvention(None, {parse("I"): parse("b*S*I")})
    assert other.remark == "Here the new infections in I are I*S*b."
    remarks = [convention.remark for convention in conventions(epidemic(PREDATOR), "I")]
    assert "Here R0 is taken at the disease-free state with S = K, P = 0." in remarks


@pytest.mark.parametrize(
    ("text", "infected"), [(TREATMENT, "EI"), (WATER, "IB"), (CLOSED, "I"), ("I = r*I", "")]
)
def test_the_infected_states_are_guessed_from_their_names(text, infected):
    assert guess_infected(epidemic(text)) == tuple(map(sp.Symbol, infected))


def test_a_rate_of_zero_moves_the_disease_free_state():
    text = "S = -b*S*I - v*S; V = v*S; I = b*S*I - g*I"
    model = epidemic(text, {"b": 1, "g": 2, "v": 0}, start={"S": "8", "V": "0", "I": "0"})
    assert isocline.r0(model, "I").value == pytest.approx(4)
    assert isocline.r0(model, "I", {"v": 1}).value == 0


def test_a_radius_with_no_closed_form_still_has_a_number():
    text = "I = a*I + b*J - I; J = c*I + d*W - J; W = e*I + f*W - W"
    gains = {"I": parse("a*I + b*J"), "J": parse("c*I + d*W"), "W": parse("e*I + f*W")}
    result = isocline.r0(epidemic(text, dict.fromkeys("abcdef", 1)), "I,J,W", new_infections=gains)
    assert result.expression is None and "no closed form" in str(result)
    assert result.value == pytest.approx(2)  # each row of F adds up to 2
    assert sum(s.value for s in result.sensitivities.values()) == pytest.approx(1)


@pytest.mark.parametrize(
    ("gains", "complaint"),
    [
        ({"E": "b*S*I + A"}, "must vanish.* of E"),
        ({"E": "b*S*I - r*E"}, r"no negative entry, but F\[E, E\]"),
        ({"E": "b*S*I", "I": "2*v*E"}, r"off its diagonal, but V\[I, E\]"),
        ({"E": "c*S*I"}, "no state or parameter named c"),
    ],
)
def test_a_split_that_breaks_a_condition_is_refused(gains, complaint):
    with pytest.raises(InputError, match=complaint):
        isocline.r0(
            epidemic(TREATMENT), "E,I", new_infections={x: parse(e) for x, e in gains.items()}
        )


def test_an_infection_that_never_ends_is_refused():
    with pytest.raises(InputError, match=r"M-matrix.*V\[I, I\]"):
        isocline.r0(epidemic("S = A - m*S - b*S*I; I = b*S*I"), "I")


def test_open_signs_are_conditions_and_assumptions_remove_them():
    assert isocline.r0(epidemic(WATER), "I,B").conditions == (parse("d > r"),)
    assert len(isocline.r0(epidemic(TREATMENT), "E,I").conditions) == 1
    assert not isocline.r0(epidemic(TREATMENT, assume=["p <= 1"]), "E,I").conditions


def test_no_number_where_a_condition_fails():
    model = epidemic(WATER, dict.fromkeys("Ambwgxd", 1) | {"r": 3})
    result = isocline.r0(model, "I,B")
    assert result.value is None and "No number is given" in str(result)
    assert isocline.r0(model, "I,B", {"r": 0.5}).value == pytest.approx(3)


def test_allee_hosts_rest_at_the_stable_state():
    assumed = isocline.r0(epidemic(ALLEE, assume=["A < K"]), "I")
    assert same(assumed.expression, "b*K/g") and not assumed.conditions
    assert [other.point[parse("S")] for other in assumed.disease_free.others] == [0]
    left_open = isocline.r0(epidemic(ALLEE), "I")
    assert left_open.conditions == (parse("K > A"),) and "Another disease-free" in str(left_open)
    swapped = epidemic(ALLEE, {"K": 2, "A": 7, "b": 1, "g": 1}, assume=["A < K"])
    assert isocline.r0(swapped, "I").value == pytest.approx(7)


def test_the_values_decide_whether_the_predator_is_present():
    model = epidemic(PREDATOR, dict.fromkeys("rbacdem", 1) | {"K": 2})
    assert isocline.r0(model, "I").value == pytest.approx(1 / (1 + 1 / 2))
    assert isocline.r0(model, "I", {"m": 3}).value == pytest.approx(2)


def test_the_stable_root_is_taken_where_there_is_no_closed_form():
    # Hosts rest at 1, 2 or 3, and with this sign only 2 is stable.
    text = "S = S**3 - p*S**2 + q*S - r - b*S*I; I = b*S*I - g*I"
    model = epidemic(text, {"p": 6, "q": 11, "r": 6, "b": 1, "g": 1})
    assert isocline.r0(model, "I").value == pytest.approx(2)


def test_hosts_that_grow_without_bound_have_no_r0():
    with pytest.raises(InputError, match="stable in the absence of disease"):
        isocline.r0(epidemic("S = r*S - b*S*I; I = b*S*I - g*I"), "I")


def test_a_total_follows_the_start():
    model = epidemic(CLOSED, {"b": 1, "g": 4, "P": 10}, start={"S": "2*P - 1", "I": "1", "R": "0"})
    result = isocline.r0(model, "I")
    assert same(result.expression, "2*b*P/g") and result.sensitivities["P"] == (1, 1)


@pytest.mark.parametrize(
    ("births", "assume"),
    [("m*(S + I + R)", []), ("m*P", []), ("2*m*(S + I + R) - m*P", []), ("A", ["A - m*P"])],
)
def test_a_declared_total_is_honoured(births, assume):
    rates = {"S": f"{births} - b*S*I - m*S", "I": "b*S*I - (g + m)*I", "R": "g*I - m*R"}
    equalities = [sp.Eq(parse(e), 0) for e in assume]
    model = model_of(rates, totals=[sp.Eq(parse("S + I + R"), parse("P"))], assume=equalities)
    result = isocline.r0(model, "I")
    assert same(result.expression, "b*P/(g + m)") and not result.conditions


def test_births_that_are_assumed_to_balance_deaths_keep_the_total():
    rates = {"S": "f*(S + I) - b*S*I - m*S", "I": "b*S*I - m*I"}
    model = model_of(rates, assume=[sp.Eq(parse("f"), parse("m")), parse("R_0 > 1")])
    assert same(isocline.r0(model, "I").expression, "b*N/m")


def test_new_infections_may_use_the_names_of_where():
    rates = {"S": "A - b*S*I/N - m*S", "I": "b*S*I/N - g*I"}
    model = model_of(rates, where={"N": parse("S + I")})
    assert same(isocline.r0(model, "I", new_infections={"I": parse("b*S*I/N")}).expression, "b/g")


def test_one_parameter_does_not_stand_for_two_totals():
    text = "S = g*I - a*S*W/N; I = a*S*W/N - g*I; M = c*W - b*M*I/N; W = b*M*I/N - c*W"
    values = dict.fromkeys("abcg", 1) | {"N": 10}
    model = epidemic(text, values, start={"S": "9", "I": "1", "M": "40", "W": "0"})
    assert isocline.r0(model, "I,W").value == pytest.approx(2)
    point = isocline.r0(epidemic(text), "I,W").disease_free.point
    assert point[parse("S")] != point[parse("M")]


@pytest.mark.parametrize(
    ("text", "infected"),
    [
        (TREATMENT, "E,I"),
        (VECTOR, "I,W"),
        (WATER, "I,B"),
        (VIRUS, "I,V"),
        (VERTICAL, "I"),
        (RELAPSE, "I,R"),
        (STRAINS, "I,J"),
        (GROUPS, "I,J"),
        (PREDATOR, "I"),
        (KILLING, "Y"),
        (ALLEE, "I"),
    ],
)
def test_every_convention_is_a_threshold(text, infected):
    every = list(conventions(epidemic(text), infected))
    model, draw = every[0].model, np.random.default_rng(0)
    jacobian = sp.Matrix(model.rhs).jacobian(model.states)
    ill = np.array([x in every[0].infected for x in model.states])
    tested = set()
    for _ in range(20):
        values = {p: sp.Float(np.exp(draw.normal())) for p in model.parameters}
        for k, convention in enumerate(every):
            if not all(holds(condition, values) for condition in convention.conditions):
                continue
            point = convention.disease_free.point
            at_rest = np.array(jacobian.xreplace(point).xreplace(values), float)
            growth = np.linalg.eigvals(at_rest[ill][:, ill]).real.max()
            assert np.sign(float(convention.expression.xreplace(values)) - 1) == np.sign(growth)
            assert np.linalg.eigvals(at_rest[~ill][:, ~ill]).real.max() < 0
            tested.add(k)
    assert len(tested) == len(every)
