"""What the reader of a finding is told, and the keys of its JSON."""

import enum
import json

import pytest

from isocline.display import Fact
from isocline.writeup.describe import claims  # noqa: F401 (it registers the wordings)
from isocline.writeup.describe.registry import wording

FACTS = [fact for fact in Fact.__subclasses__() if fact.__module__.startswith("isocline.claims.")]

# x* = d/e and y* = r (1 - x*/K). The prey alone rests at K, with the eigenvalues -r and e K - d.
PREDATOR = (
    "[equations]\nx = 'r*x*(1 - x/K) - x*y'\ny = 'e*x*y - d*y'\n"
    "[parameters]\nr = 1\nK = 3\ne = 1\nd = 1\n[initial]\nx = 1\ny = 1\n"
)
QUOTA = "[equations]\nx = 'x*(1 - x) - h'\n"
CUBIC = "[equations]\nx = 'a - x - x^3'\n"
VECTORS = "infected = ['x', 'y']\n[equations]\nx = 'a*y*(1 - x) - r*x'\ny = 'c*x*(1 - y) - g*y'\n"
PREY, BOTH = {"present": ["x"]}, {"present": ["x", "y"]}
HURWITZ = {"polynomial": "s^3 + A s^2 + B s + C", "variable": "s", "coefficients": list("ABC")}


def test_every_fact_has_its_wording():
    assert len(FACTS) > 50
    for fact in FACTS:
        assert fact in wording.registry
        if issubclass(fact, enum.Enum):
            assert all(str(member).endswith(".") for member in fact)


def case(kind, printed, words, keys, model=PREDATOR, **fields):
    claim = {"kind": kind, "printed": printed, **fields}
    return pytest.param(model, claim, words, keys.split(), id=f"{kind}: {words}")


CASES = [
    case("jacobian", "0", "damaged here: torn", "damaged", entry=[1, 1], damaged="torn"),
    case("jacobian", "y", "positive factor e", "witness slip positive_factor", entry=[2, 1]),
    case("jacobian", "1/y", "divides by zero at", "witness", entry=[1, 1], **PREY),
    case("equilibrium", "1", "no feasible equilibrium", "", state="y", present=["y"]),
    case("equilibrium", "a", "polynomial of degree 3", "witness slip", CUBIC, state="x", **PREY),
    case(
        "polynomial",
        "2x - 1 - sqrt(1 - 4h)",
        "only one branch",
        "one_branch wrong_powers",
        QUOTA,
        variable="x",
        **PREY,
    ),
    case(
        "polynomial",
        "x^2 + x + h",
        "Wrong at x; the other",
        "wrong_powers witness",
        QUOTA,
        variable="x",
        **PREY,
    ),
    case("polynomial", "(ex - d)(x + 1)", "also has factors", "wrong_powers", variable="x", **BOTH),
    case("polynomial", "K - K", "not a polynomial", "", variable="x", **PREY),
    case("charpoly", "z + r", "has 1 more root.", "wrong_powers", variable="z", **PREY),
    case(
        "charpoly",
        "z + d",
        "has degree 1, but",
        "witness slip degree wrong_powers",
        variable="z",
        **PREY,
    ),
    case("eigenvalue", "eK + d", "d should be -d", "witness slip", **PREY),
    case("r0", "a*c/(r*g)", "Both have the same threshold.", "", VECTORS),
    case("hurwitz", "A, B, C > 0", "Hurwitz determinant 2", "slip witness", **HURWITZ),
    case("hurwitz", ["A > 0", "AB > C"], "the last coefficient", "slip witness", **HURWITZ),
    case("hurwitz", "A > 1", "sufficient at most", "slip witness", logic="only if", **HURWITZ),
    case("hurwitz", "A > 0", "2 eigenvalues are to be", "slip", **HURWITZ, **BOTH),
    case("inequality", "r > 1", "not equivalent", "witness", given="r > 2", logic="iff"),
    case("existence", "eK > 2d", "not necessary", "witness", logic="iff", **BOTH),
    case("existence", "4h < 1", "not make it unique", "witness", QUOTA, unique=True, **PREY),
    case("theorem", "bounded", "It is vacuous", "vacuous", given="r < 0"),
    case("stability", "stable", "no such equilibrium", "witness", values={"d": 5}, **BOTH),
    case("point", ["1.0", "0.5"], "wrong in y*", "slip", **BOTH),
    case("point", ["0", "1"], "are with: none; x; x, y.", "", present=["y"]),
    case("converges", "", "is unstable. The run converges to (1, 0.666667)", "", **PREY),
    case("threshold", "1.2", "nearest bifurcation is a branch point at 1", "", parameter="K"),
    case("range", ["0.5", "2.0"], "to 1 there is no such", "witness", parameter="K", **BOTH),
]


def toml(value):
    return json.dumps(value).replace('": ', '" = ')


@pytest.mark.parametrize(("model", "claim", "words", "keys"), CASES)
def test_summary_and_keys(run, write, model, claim, words, keys):
    lines = [f"{key} = {toml(value)}" for key, value in claim.items()]
    _, out, _ = run("check", write("c.toml", "\n".join([model, "[[claim]]", *lines])), "--json")
    (judged,) = out["claims"]
    assert words in judged["summary"]
    common = {"label", "verdict", "kind", "line", "note", "summary", "standing"}
    assert [key for key in judged if key not in common] == [*keys, "given", "read", "right"]
