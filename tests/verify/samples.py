"""Claims whose certificates use every rule and every step between them.

Each has a twin: an edit of its JSON statement after which its verdict is false, for the reason in
the comment beside it. No certificate at all may pass for a twin.
"""

import json
from typing import NamedTuple


class Sample(NamedTuple):
    model: str
    claim: str
    twin: tuple[str, str]


def equations(*rates, top=""):
    return top + "\n[equations]\n" + "".join(f"{x} = '{f}'\n" for x, f in map(_sides, rates))


def _sides(rate):
    return map(str.strip, rate.split(":"))


def claim(kind, printed, **keys):
    table = {"kind": kind, "printed": printed, **keys}
    return "[[claim]]\n" + "".join(f"{key} = {json.dumps(item)}\n" for key, item in table.items())


HARVEST = equations("x: r*x*(1 - x) - h*x")
QUOTA = equations("x: x*(1 - x) - h")
SIR = equations("S: 1 - b*S*I - S", "I: b*S*I - 2*I", "R: I - R")
SEIR = equations("S: 1 - b*S*I - S", "E: b*S*I - 2*E", "I: E - I")
PREY = equations("x: x*(1 - x - y)", "y: y*(c*x - 1)")
CENTRE = equations("x: x*(a - y)", "y: y*(x - 1)")
HOLLING = equations("x: x*(1 - x/K) - x*y/(1 + x)", "y: y*(2*x/(1 + x) - 1)")
RIVALS = equations("x: x*(1 - x - a*y)", "y: y*(1 - y - a*x)")
VECTORS = equations("x: a*y*(1 - x) - x", "y: x*(1 - y) - y", top="infected = ['x', 'y']")
BOTH = ["x", "y"]

SAMPLES = {
    "a coordinate": Sample(
        HARVEST,
        claim("equilibrium", "1 - h/r", present=["x"], state="x"),
        ("x_star > 0", "x_star >= 0"),  # zero is at rest too
    ),
    "a wrong coordinate": Sample(
        HARVEST,
        claim("equilibrium", "1 + h/r", present=["x"], state="x"),
        ("- h*x", "+ h*x"),  # the formula is that of a stocked population
    ),
    "a factor": Sample(
        SIR,
        claim("charpoly", "(z + 1)^2", present=["S"], variable="z"),
        ("I - R", "I - 2*R"),  # the eigenvalues are -1, -2 and b - 2
    ),
    "a spectral radius": Sample(
        VECTORS,
        claim("r0", "sqrt(a)"),
        ("sqrt(a)", "-sqrt(a)"),  # the other eigenvalue
    ),
    "a quartic": Sample(
        HARVEST,
        claim("inequality", "r^4 + 2 > 2*r^3"),
        ("2 + r^4", "27/16 + r^4"),  # the sides meet at r = 3/2
    ),
    "a constant": Sample(
        HARVEST,
        claim("inequality", "pi < 22/7"),
        ("22/7", "333/106"),  # 3.14150...
    ),
    "a root": Sample(
        HARVEST,
        claim("existence", "r > h", present=["x"], unique=True),
        ("r > h", "r >= h"),  # at equality the root is zero
    ),
    "a positive root": Sample(
        equations("x: a - x - x^3"),
        claim("existence", "a > 0", present=["x"], unique=True),
        ("a - x - x^3", "a - 11*x + 6*x^2 - x^3"),  # at a = 6 the roots are 1, 2 and 3
    ),
    "two roots": Sample(
        QUOTA,
        claim("existence", "4*h < 1", present=["x"], unique=True),
        ('["x_star > 0"]', '["2*x_star > 1"]'),  # one root lies on each side of 1/2
    ),
    "no root": Sample(
        QUOTA,
        claim("existence", "h < 1", present=["x"]),
        ("h < 1", "4*h <= 1"),  # the discriminant
    ),
    "a node": Sample(
        PREY,
        claim("stability", "stable", present=["x"], given="c < 1"),
        ("c < 1", "c < 2"),  # the predator invades at c > 1
    ),
    "a saddle": Sample(
        RIVALS,
        claim("stability", "stable", present=BOTH),
        ('"a > 0"', '"a > 0", "a < 1"'),  # weak rivals coexist
    ),
    "a saddle attracts little": Sample(
        RIVALS,
        claim("stability", "globally-stable", present=BOTH),
        ('"a > 0"', '"a > 0", "a < 1"'),
    ),
    "an exit": Sample(
        QUOTA,
        claim("theorem", "positive"),
        ("- h", "- h*x"),  # the origin is at rest
    ),
    "a hypothesis on all states": Sample(
        equations("x: a - x - y/(1 + y)", "y: 1 - y"),
        claim("theorem", "positive", given="a > y/(1 + y)"),
        ("a > y/(1 + y)", "2*a > y/(1 + y)"),  # at a = 1/2 and y = 2, x' = -1/6 on the face
    ),
    "walls": Sample(
        VECTORS,
        claim("theorem", "bounded", region=["x <= 1", "y <= 1"]),
        ("x*(1 - y) - y", "x*(1 - y) + y^2"),  # y' >= 3/4 at x = 1, and y blows up
    ),
    "a total": Sample(
        PREY,
        claim("theorem", "bounded"),
        ("c*x - 1", "c*x + 1"),  # y grows alone
    ),
    "an upper limit": Sample(
        PREY,
        claim("bound", "x <= 1"),
        ("x <= 1", "x < 1"),  # the predator may die out
    ),
    "a lower limit": Sample(
        HARVEST,
        claim("bound", "x >= 1 - h/r", given="r > h"),
        ("x >= 1", "x > 1"),  # it is the limit
    ),
    "nowhere to rest": Sample(
        PREY,
        claim("theorem", "permanent"),
        ('"c > 0"', '"c > 1"'),  # the predator invades
    ),
    "another end": Sample(
        RIVALS,
        claim("theorem", "permanent", given="a > 1"),
        ("a > 1", "a < 1"),
    ),
    "an escape": Sample(
        CENTRE,
        claim("theorem", "bounded"),
        ('"nonnegative"', '"region": ["y > 0"], "nonnegative"'),  # the other orbits are bounded
    ),
    "Volterra's function": Sample(
        SIR,
        claim("stability", "globally-stable", present=["S", "I", "R"]),
        ("I - R", "R - I"),  # R runs away
    ),
    "the means": Sample(
        SEIR,
        claim("stability", "globally-stable", present=["S", "E", "I"]),
        ('"E_star > 0", "I_star > 0"', '"E_star >= 0", "I_star >= 0"'),  # the state without disease
    ),
    "a threshold": Sample(
        PREY,
        claim("stability", "globally-stable", present=["x"], given="c <= 1"),
        ("c <= 1", "c <= 2"),
    ),
    "a centre": Sample(
        CENTRE,
        claim("theorem", "no-cycles"),
        ("x*(a - y)", "x*(a - y - (x - 1))"),  # 1/(x y) is a Dulac function
    ),
    "an attractor": Sample(
        SIR,
        claim("theorem", "permanent", given="b > 2"),
        ("b > 2", "b >= 2"),  # at R0 = 1 the disease dies out
    ),
    "invasion": Sample(
        RIVALS,
        claim("theorem", "permanent", given="a < 1"),
        ("a < 1", "a <= 1"),  # a line of equilibria reaches the axes
    ),
    "Dulac's function": Sample(
        equations("x: x*(a*x + y - 1)", "y: y*(1 - x)"),
        claim("theorem", "no-cycles"),
        ("a > 0", "a >= 0"),  # a centre
    ),
    "followers": Sample(
        SIR,
        claim("theorem", "no-cycles"),
        ("1 - S - I*S*b", "S - I*S*b"),  # a centre, which R follows
    ),
    "the plane": Sample(
        equations("x: x*(1 - 2*x/5) - x*y/(1 + x)", "y: y*(2*x/(1 + x) - 1)"),
        claim("stability", "globally-stable", present=BOTH),
        ('"y_star > 0"', '"y_star >= 0"'),  # (5/2, 0) is a saddle
    ),
    "a cycle": Sample(
        HOLLING,
        claim("theorem", "no-cycles"),
        ('"K > 0"', '"K > 0", "K < 3"'),  # the Hopf point is at K = 3
    ),
    "false somewhere": Sample(
        PREY,
        claim("theorem", "bounded", given="x + c < y*x"),
        ("c + x < x*y", "c + x > -x*y"),
    ),
    "false nearby": Sample(
        PREY,
        claim("stability", "globally-stable", present=BOTH, given="x <= x^*"),
        ("x <= x_star", "(x - x_star)^2 >= 0"),
    ),
}
