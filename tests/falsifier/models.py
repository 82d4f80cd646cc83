"""Random models, small enough that most of their equilibria have closed forms."""

import sympy as sp

from .formulas import Relation, ordered, parse
from .systems import System

_NUMBERS = [sp.Rational(n, 2) for n in (1, 2, 2, 4, 6)]
_MOST_PARAMETERS = 5


def _system(rng, rates, real="", r0=None, **options):
    """Some parameters become numbers, and two may become one, which makes for coincidences."""
    rates = {sp.Symbol(x): parse(rate) for x, rate in rates.items()}
    real = tuple(map(sp.Symbol, real))
    free = ordered(sp.Tuple(*rates.values()).free_symbols - {*rates, *real, *sp.symbols("N t")})
    rng.shuffle(free)
    kept = rng.randint(2, _MOST_PARAMETERS)
    fixed = {p: rng.choice([*_NUMBERS, free[0]]) for p in free[kept:]}
    rates = {x: rate.xreplace(fixed) for x, rate in rates.items()}
    system = System(rates, real, r0=r0 and parse(r0).xreplace(fixed), **options)
    if len(system.parameters) > 1 and not system.total and rng.random() < 0.2:
        p, q = rng.sample(system.parameters, 2)
        system.assume = (Relation(p, rng.choice([">", ">=", ">=", "!="]), q),)
    return system


def one_species(rng):
    growth = ["r*x*(1 - x/K)", "r*x*(x - a)*(K - x)", "s - d*x", "r*x^2/(K^2 + x^2) - d*x"]
    loss = ["", "- h*x", "- h*x", "- h", "+ h", "- h*x^2"]
    return _system(rng, {"x": rng.choice(growth) + rng.choice(loss)})


def community(rng):
    """Lotka and Volterra's equations, with any signs."""
    states, names = "xyz"[: rng.choice([2, 2, 3])], iter("abcdfghkmnpqrsuv")

    def term(factor, signs):
        sign = rng.choice(signs)
        return f" {sign} {next(names)}*{factor}" if sign != "0" else ""

    rates = {}
    for x in states:
        others = "".join(term(y, "+--0") for y in states if y != x)
        rates[x] = f"{x}*({term(1, '++-')}{term(x, '----0')}{others})"
    if len(states) == 2:
        rates["x"] += term(rng.choice(["1", "y"]), "+000")
    return _system(rng, rates)


def consumer(rng):
    eaten = rng.choice(["a*x*y", "a*x*y/(h + x)", "a*x*y/(h + x)"])
    supply = rng.choice(["r*x*(1 - x/K)", "r*x*(1 - x/K)", "s - m*x", "r*x"])
    crowding = rng.choice(["", "- q*y^2"]) if eaten == "a*x*y" else ""
    return _system(rng, {"x": f"{supply} - {eaten}", "y": f"c*{eaten} - d*y {crowding}"})


def epidemic(rng):
    incidence = rng.choice(["b*S*I", "b*S*I", "b*S*I/(1 + a*I)"])
    rates, r0 = {"S": f"L - m*S - {incidence}"}, "b*L/(m*(g + m))"
    if rng.random() < 0.3:
        rates |= {"E": f"{incidence} - (k + m)*E", "I": "k*E - (g + m)*I"}
        r0 += "*k/(k + m)"
    else:
        rates["I"] = f"{incidence} - (g + m)*I"
        if rng.random() < 0.4:
            rates |= {"S": rates["S"] + " + w*R", "R": "g*I - (m + w)*R"}
    infected = tuple(sp.Symbol(x) for x in rates if x in "EI")
    return _system(rng, rates, r0=r0, infected=infected)


def closed(rng):
    """A population or a mass that is conserved."""
    incidence, force = rng.choice([("b*S*I", "b*N"), ("b*S*I/N", "b")])
    rates, r0 = rng.choice(
        [
            ({"S": "g*I - {}", "I": "{} - g*I"}, f"{force}/g"),
            ({"S": "w*R - {}", "I": "{} - g*I", "R": "g*I - w*R"}, f"{force}/g"),
            ({"S": "m*(I + R) - {}", "I": "{} - (g + m)*I", "R": "g*I - m*R"}, f"{force}/(g + m)"),
            ({"S": "-{}", "I": "{} - g*I", "R": "g*I"}, None),
            ({"x": "d*y - k*x", "y": "k*x - d*y"}, None),
            ({"x": "d*y - k*x^2", "y": "k*x^2 - d*y"}, None),
        ]
    )
    return _system(
        rng,
        {x: rate.format(incidence) for x, rate in rates.items()},
        r0=r0,
        infected=(sp.Symbol("I"),) if r0 else (),
        total=Relation(parse("+".join(rates)), "=", sp.Symbol("N")),
        is_total_declared=rng.random() < 0.6,
    )


def real_states(rng):
    rates = rng.choice(
        [
            {"x": "a*x - b*x^3"},
            {"x": "a - b*x^2"},
            {"x": "a*x - b*x^2"},
            {"x": "y", "y": "a*x - b*x^3 - c*y"},
            {"x": "a*x - b*y", "y": "c*x - d*y"},
            {"x": "x - x^3/3 - y", "y": "c*(x - a*y)"},
            {"x": "a*x - b*y - x*(x^2 + y^2)", "y": "b*x + a*y - y*(x^2 + y^2)"},
            {"x": "a*x/(x^2 + y^2) - b*x - y", "y": "a*y/(x^2 + y^2) - b*y + x"},
            {"x": "s*(y - x)", "y": "a*x - y - x*z", "z": "x*y - b*z"},
        ]
    )
    return _system(rng, rates, real=[*rates, *rng.choice(["", "a"])])


def poles(rng):
    rates = rng.choice(
        [
            {"x": "a/x - b*x"},
            {"x": "a - b/x"},
            {"x": "a/(K - x) - b"},
            {"x": "x*(a - x)/(x - K)"},
            {"x": "r*x*(1 - x/K) - a*x*y", "y": "s*y*(1 - y/(h*x))"},
            {"x": "r*x*(1 - x) - a*x*y/(x + y)", "y": "c*x*y/(x + y) - d*y"},
            {"x": "a - b*x/y", "y": "c - d*y"},
        ]
    )
    return _system(rng, rates)


def others(rng):
    """Oscillators, flows that may leave the orthant, and rates that depend on time."""
    rates = rng.choice(
        [
            {"x": "a - (b + 1)*x + x^2*y", "y": "b*x - x^2*y"},
            {"x": "a - x + x^2*y", "y": "b - x^2*y"},
            {"x": "a - b*y/(1 + y) - d*x", "y": "c - k*y"},
            {"x": "s + a*y - d*x", "y": "b*x - k*y"},
            {"x": "s - h - d*x", "y": "b*x - k*y"},
            {"x": "r*x*(1 - x/(K + t)) - h*x"},
        ]
    )
    return _system(rng, rates)


FAMILIES = [
    epidemic,
    one_species,
    closed,
    community,
    real_states,
    consumer,
    poles,
    community,
    others,
]
