"""What is printed, read back, is what was meant: in every medium and at every width."""

import random
import re

import pytest
import sympy as sp
from conftest import ROOT, compile_tex, needs_tex
from writeup.reading_back import Latex, Text, agree, applied, mp, shown_in, value

import isocline
from isocline.cli import main
from isocline.phrases import Coefficient, Ordered, Rate, Row
from isocline.writeup import document as blocks
from isocline.writeup.analysing import analyse
from isocline.writeup.describe.analysis import analysis_document
from isocline.writeup.formats import text
from isocline.writeup.formats.html import to_html
from isocline.writeup.formats.latex import display
from isocline.writeup.math.typeset import Typesetter
from isocline.writeup.rendering import describe

NAMES = sp.symbols("x y x^* y^* a b c_1 K beta mu_h sigma2 N_hv rate S^0")
x, y, _, y_star, a, b, c1, *_ = NAMES
NUMBERS = [*map(sp.sympify, (2, 3, 12, -1, -2, "1/2", "-2/3", 0.25, -1.5, 2e-7)), sp.pi, sp.E]
EXPONENTS = [*map(sp.sympify, (2, 3, -1, -1, -2, "1/2", "-1/2", "2/3", "-3/2", 0.5)), a, -b, a / b]
FUNCTIONS = [sp.log, sp.tanh, sp.atan, sp.Abs, sp.floor]
UNPRINTABLE = (sp.nan, sp.zoo, sp.oo, -sp.oo)


def expression(rng, depth):
    """Evaluated or not at each node, since what a paper prints is kept as it was read."""
    if depth == 0:
        return rng.choice(NAMES if rng.random() < 0.75 else NUMBERS)

    def part():
        return expression(rng, rng.choice([0, depth - 1, depth - 1]))

    def parts():
        return [part() for _ in range(rng.randint(2, 4))]

    evaluate = rng.random() < 0.6
    match rng.choices("+*^/feorp", [8, 8, 3, 4, 1, 1, 1, 1, 0.5])[0]:
        case "+":
            return sp.Add(*parts(), evaluate=evaluate)
        case "*":
            return sp.Mul(*parts(), evaluate=evaluate)
        case "^":
            return sp.Pow(a + part(), rng.choice(EXPONENTS), evaluate=evaluate)
        case "/":
            below = sp.Pow(x * part() + rng.choice([0, 0, 1]), -1, evaluate=evaluate)
            return sp.Mul(part(), below, evaluate=evaluate)
        case "f":
            return rng.choice(FUNCTIONS)(y * part(), evaluate=False)
        case "e":
            base = rng.choice([*NAMES[:4], *NUMBERS, NAMES[-1], x * y, x**a])
            return sp.Pow(base, rng.choice([*EXPONENTS, expression(rng, 1)]), evaluate=evaluate)
        case "o":
            return Ordered(*parts())
        case "r":
            return rng.choice([Rate(part()), Rate(part(), sp.S(2)), Coefficient(part())])
        case _:
            return sp.Piecewise((part(), condition(rng, 1)), (part(), True), evaluate=False)


def condition(rng, depth):
    if depth == 0:
        relation = rng.choice([sp.Lt, sp.Ge, sp.Ne, sp.Eq])
        return relation(x + expression(rng, 1), y * expression(rng, 1), evaluate=False)
    items = [condition(rng, rng.randrange(depth)) for _ in range(2)]
    return rng.choice([sp.And, sp.Or])(*items)


def formula(rng):
    match rng.choices("ectm", [12, 1, 1, 1])[0]:
        case "e":
            return expression(rng, rng.randint(1, 4))
        case "c":
            return condition(rng, 3)
        case "t":
            return sp.Tuple(*(expression(rng, 2) for _ in range(3)))
        case _:
            return sp.ImmutableMatrix(2, 2, [expression(rng, 1) for _ in range(4)])


def samples(seed, count):
    """Formulas that have a value, each with a source of further choices."""
    rng = random.Random(seed)
    while count:
        try:
            e = formula(rng)
            is_finite = mp.isfinite(value(e))
        except (ZeroDivisionError, TypeError):  # SymPy refuses to order complex numbers
            continue
        if is_finite and not e.has(*UNPRINTABLE):
            count -= 1
            yield e, rng


def one_line(body):
    """Of a display of one row. A continued line must show that it continues."""
    first, *rest = body.split(" \\\\\n")
    lines = [re.sub(r"^\s*&|&(?=[=<>]|\\[lgn]e|\\approx)", "", first)]
    for line in rest:
        line = line.removeprefix(r"  &\quad ")
        opens = re.match(
            r"(\{\\color\{red\} )*\s*([-+=<>]|\\(times|cdot|Big/|[lgn]e|appr|text))", line
        )
        assert opens or lines[-1].rstrip("}").endswith((",", r";\;")), body
        lines.append(line)
    return " ".join(lines)


def check(e, room, variables=(), marked=frozenset()):
    meant = value(e)
    setter = Typesetter(variables, marked)
    printed = [
        setter.box(e).tex,
        " ".join(part.opening for part in setter.parts(e, room)),  # in a sentence
        " ".join(part.box.tex for part in setter.parts(e, room, split=True)),  # in a browser
        one_line(display([Row(None, e, marked=marked)], variables, room)),
    ]
    for tex in dict.fromkeys(printed):
        assert agree(Latex.read(tex), meant), tex
    typed = text.to_text(blocks.Document("", [blocks.Formulas([Row(None, e)])], variables))
    assert agree(Text.read(typed), meant), typed


@pytest.mark.parametrize("seed", range(4))
def test_random_formulas_at_random_widths(seed, monkeypatch):
    for e, rng in samples(seed, 100):
        monkeypatch.setattr(text, "_WIDTH", rng.randint(10, 100))
        inner = [part for part in sp.preorder_traversal(e) if isinstance(part, sp.Expr)]
        inner = [part for part in inner if not isinstance(part, sp.MatrixBase)]
        marked = frozenset(rng.choices(inner, k=rng.choice([0, 0, 3])))
        check(e, rng.choice([0, 30, 60, 120, 340]) + 40 * rng.random(), [x, y], marked)


def test_both_sides_of_a_row_at_random_widths():
    rng = random.Random(0)
    for _ in range(40):
        left, right = expression(rng, rng.randint(0, 2)), expression(rng, 2)
        sign = rng.choice(["=", "<=", ">", "~"])
        tex = one_line(display([Row(left, right, sign)], [x, y], rng.uniform(40, 340)))
        assert agree(Latex.read(tex), applied(sign, value(left), value(right))), tex


LONG = sp.Add(*sp.symbols("a1:40"))


@pytest.mark.parametrize(
    "e",
    [
        (1 + c1 * y_star) * LONG,
        (1 + c1 * y_star) / (a * LONG),
        sp.Mul(2, 3**LONG, evaluate=False),
        sp.Mul(LONG, LONG, 1 / a, evaluate=False),
        sp.sqrt(LONG) ** a / sp.exp(LONG),
        sp.Max(LONG, a - b),
        sp.Tuple(LONG, a),
        sp.And(sp.Or(LONG > 1, a > 1), b > 1),
        sp.Xor(a > 1, b > 1),
        Rate(x * y),
        sp.pi**2 * sp.I - sp.oo * a,
        -1.5e-7 + 2j,
    ],
    ids=lambda e: type(e).__name__,
)
def test_formulas_that_invite_a_slip(e):
    for room in range(0, 400, 50):
        check(e, room)


@pytest.mark.parametrize(
    ("reader", "printed"),
    [(Latex, r"1 + a \Bigl( b + x\Bigr)"), (Text, "1 + a (b + x)"), (Text, "(1 + a) b + x")],
)
def test_the_reader_sees_a_lost_bracket(reader, printed):
    assert not agree(reader.read(printed), value((1 + a) * (b + x)))


@needs_tex
def test_random_formulas_are_valid_latex(tmp_path):
    formulas = [e for e, _ in samples(9, 40)]
    rows = [display([Row(None, e)], [x, y], 100) for e in formulas]
    body = "\n".join(f"\\begin{{align*}}\n{row}\n\\end{{align*}}" for row in rows)
    preamble = r"\documentclass{article}\usepackage{amsmath}\textwidth=3000pt"
    (tmp_path / "a.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}")
    compile_tex(tmp_path / "a.tex")


def test_random_formulas_as_a_browser_shows_them():
    for e, _ in samples(5, 100):
        page = to_html(blocks.Document("", [blocks.Formulas([Row(None, e)])], [x, y]))
        assert agree(Latex.read(shown_in(page)), value(e)), shown_in(page)


def formulas_in(part):
    """Each with the parts that are marked in it."""
    match part:
        case Row(left, right, _, marked):
            return [(e, marked) for side in (left, right) for e, _ in formulas_in(side)]
        case sp.Basic() | sp.MatrixBase() | float() | complex():
            return [(part, frozenset())]
        case list() | tuple():
            return [found for item in part for found in formulas_in(item)]
        case _:
            return formulas_in(list(vars(part).values())) if hasattr(part, "__match_args__") else []


def check_document(document):
    found = formulas_in(list(document.blocks))
    assert len(found) > 10
    for e, marked in found:
        for room in (100, 314):
            check(e, room, document.variables, marked)


BUNDLED = sorted(path.parent for path in ROOT.glob("derivations/*/model.py"))


@pytest.mark.slow
@pytest.mark.parametrize("folder", BUNDLED, ids=lambda folder: folder.name)
def test_every_formula_of_a_bundled_derivation(folder):
    check_document(describe(isocline.derive(isocline.load(folder / "model.py"))))


@pytest.mark.slow
def test_every_formula_of_a_review():
    check_document(describe(isocline.check(ROOT / "derivations/hasibuan2023/claims.toml")))


def test_every_formula_of_a_report(tmp_path):
    main(["new", str(tmp_path / "m.toml")])
    check_document(analysis_document(analyse(tmp_path / "m.toml")))
