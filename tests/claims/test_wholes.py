"""Whole matrices, whole equilibria and sensitivity indices. The answers are worked by hand."""

import json

import pytest

import isocline

PREY = "[equations]\nx = 'r*x*(1 - x/K) - a*x*y'\ny = 'b*x*y - d*y'\n"
TWO_ROOTS = "[equations]\nx = '(x - a)*(2*a - x)'\ny = 'x - y'\n"
SEIR = (
    "infected = ['E', 'I']\n[equations]\nS = 'A - b*S*I - m*S'\nE = 'b*S*I - (s + m)*E'\n"
    "I = 's*E - (g + m)*I'\n[parameters]\nA = 1\nb = 1\nm = 1\ns = 2\ng = 3\n"
)
VECTORS = (
    "infected = ['x', 'y']\n[equations]\nx = 'a*y*(1 - x) - r*x'\ny = 'c*x*(1 - y) - g*y'\n"
    "[parameters]\na = 1\nc = 2\nr = 1\ng = 1\n"
)


def pmatrix(*rows):
    return r"J = \begin{pmatrix} " + r" \\ ".join(rows) + r" \end{pmatrix}."


@pytest.fixture
def judge(write, tmp_path):
    def one(model, kind, printed, **keys):
        lines = [f"{key} = {json.dumps(item)}" for key, item in {"kind": kind, **keys}.items()]
        if isinstance(printed, dict):
            lines += [f"printed.{name} = '{number}'" for name, number in printed.items()]
        else:
            lines.append(f"printed = {json.dumps(printed)}")
        path = write("claims.toml", model + "[[claim]]\n" + "\n".join(lines))
        review = isocline.check(path, certificates=tmp_path / "c.json")
        assert isocline.verify_certificates(tmp_path / "c.json").passed
        return review[0].verdict, " ".join(str(review).split())

    return one


GENERAL = ["r - 2rx/K - ay & -ax", "by & bx - d"]
ARRAY = r"\left(\begin{array}{cc} -r & -aK \\[2mm] 0 & bK - d \\ \end{array}\right)"
CASES = {
    "in general": (PREY, "matrix", pmatrix(*GENERAL), {}, "correct"),
    "an array": (PREY, "matrix", ARRAY, {"present": ["x"]}, "correct"),
    "elsewhere": (PREY, "matrix", ARRAY, {"present": ["x", "y"]}, "wrong"),
    "rows": (
        PREY,
        "matrix",
        [["-d", 0], [0, "r"]],
        {"present": [], "order": ["y", "x"]},
        "correct",
    ),
    "a factor": (
        PREY,
        "matrix",
        r"2 \begin{pmatrix} r & 0 \\ 0 & d \end{pmatrix}",
        {},
        "unreadable",
    ),
    "ragged": (PREY, "matrix", pmatrix("r & 0", "0"), {}, "unreadable"),
    "F": (SEIR, "matrix", pmatrix("0 & bA/m", "0 & 0"), {"of": "F"}, "correct"),
    "F in S": (SEIR, "matrix", pmatrix("0 & bS", "0 & 0"), {"of": "F"}, "correct"),
    "F without S": (SEIR, "matrix", pmatrix("0 & b", "0 & 0"), {"of": "F"}, "wrong"),
    "V": (SEIR, "matrix", pmatrix("s + m & 0", "-s & g + m"), {"of": "V"}, "correct"),
    "V's sign": (SEIR, "matrix", pmatrix("s + m & 0", "s & g + m"), {"of": "V"}, "wrong"),
    "K": (VECTORS, "matrix", pmatrix("0 & a/g", "c/r & 0"), {"of": "next-generation"}, "correct"),
    "V^-1 F": (
        VECTORS,
        "matrix",
        pmatrix("0 & a/r", "c/g & 0"),
        {"of": "next-generation"},
        "wrong",
    ),
    "a point": (PREY, "equilibrium", r"E_1 = (x_1, y_1) = \left(K,\, 0\right)", {}, "correct"),
    "the origin": (PREY, "equilibrium", [0, 0], {}, "correct"),
    "interior": (
        PREY,
        "equilibrium",
        r"(\frac{d}{b}, \frac{r}{a}(1 - \frac{x^*}{K}))",
        {},
        "correct",
    ),
    "swapped": (PREY, "equilibrium", "(0, K)", {}, "wrong"),
    "in order": (PREY, "equilibrium", "(0, K)", {"order": ["y", "x"]}, "correct"),
    "too few": (SEIR, "equilibrium", "(A/m, 0)", {}, "unreadable"),
    "a multiple": (PREY, "equilibrium", "(1/2)(2K, 0)", {}, "unreadable"),
    "one branch": (TWO_ROOTS, "equilibrium", "(2a, 2a)", {}, "correct"),
    "two branches": (TWO_ROOTS, "equilibrium", "(a, 2a)", {}, "wrong"),
    # R0 = b A s/(m (s + m) (g + m)).
    "an index": (SEIR, "sensitivity", "m/(s + m)", {"parameter": "s"}, "correct"),
    "its sign": (SEIR, "sensitivity", "g/(g + m)", {"parameter": "g"}, "wrong"),
    "of the root": (VECTORS, "sensitivity", "1/2", {"parameter": "a"}, "correct"),
    "of the square": (VECTORS, "sensitivity", "1", {"parameter": "a"}, "correct"),
    "a decimal": (SEIR, "sensitivity", "0.333", {"parameter": "s"}, "unreadable"),
    "a table": (SEIR, "sensitivities", {"b": "+1", "s": "0.333", "g": "-0.75"}, {}, "correct"),
    "a wrong digit": (SEIR, "sensitivities", {"s": "0.335"}, {}, "wrong"),
    "two conventions": (VECTORS, "sensitivities", {"a": "0.50", "c": "1.00"}, {}, "wrong"),
}


@pytest.mark.parametrize(("model", "kind", "printed", "keys", "verdict"), CASES.values(), ids=CASES)
def test_verdict(judge, model, kind, printed, keys, verdict):
    given, text = judge(model, kind, printed, **keys)
    assert given == verdict, text


def test_each_wrong_entry_is_mended_and_no_other_is_shown(judge):
    _, text = judge(PREY, "matrix", pmatrix("r - rx/K - ay & -ax", "by & bx"))
    assert "In J_11:" in text and "In J_22: A lost term: -d." in text and "J_12" not in text


def test_a_transpose_is_named(judge):
    verdict, text = judge(PREY, "matrix", pmatrix("r - 2rx/K - ay & by", "-ax & bx - d"))
    assert verdict == "wrong" and "transpose" in text
