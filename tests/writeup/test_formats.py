import pytest
import sympy as sp

from isocline.phrases import Row
from isocline.writeup.document import (
    Comparison,
    Document,
    Formulas,
    Heading,
    Items,
    Strong,
    Table,
    gathered,
)
from isocline.writeup.formats.escaping import tex_escaped
from isocline.writeup.formats.html import to_html
from isocline.writeup.formats.latex import to_latex
from isocline.writeup.formats.markdown import to_markdown
from isocline.writeup.formats.text import to_text

a, x = sp.symbols("a x")
SAMPLE = Document(
    "sample",
    [
        Heading(1, ("Claims",)),
        ("It is ", Strong("wrong", "bad"), " in ", x, "."),
        Comparison([Row(x, a)], [Row(x, 2 * a)]),
        Table(["name", "value"], [[a, 0.5]]),
        Items([("one",)]),
    ],
    [x],
)


def test_text():
    assert to_text(SAMPLE).split("\n") == [
        "Claims",
        "======",
        "It is wrong in x.",
        "    printed  x = a",
        "    right    x = 2 a",
        "  name  value",
        "  a     0.5",
        "  - one",
    ]


def test_markdown():
    markdown = to_markdown(SAMPLE)
    assert markdown.startswith("### Claims\n\nIt is **wrong** in $x$.\n\nPrinted:")
    assert "x &= 2 a" in markdown
    assert markdown.endswith("| name | value |\n| --- | --- |\n| $a$ | $0.5$ |\n\n- one")


@pytest.mark.parametrize(
    ("write", "text", "inert"),
    [
        (to_text, "a\x1b[2Jb", "a [2Jb"),
        (to_markdown, "<b>$x_1$", "&lt;b&gt;&#36;x&#95;1&#36;"),
        (to_latex, r"\relax{a} 5%", r"\textbackslash{}relax\{a\} 5\%"),
        (to_html, "<b>&", "&lt;b&gt;&amp;"),
    ],
)
def test_a_users_text_stays_text_in_every_block(write, text, inert):
    blocks = [Heading(2, (text,)), (text,), Table([text], [[Strong(text)]]), Items([(text,)])]
    written = write(Document("title", blocks))
    assert text not in written
    assert written.count(inert) == 5


def test_tex_gets_ascii():
    assert tex_escaped("Gödel’s β 中") == r"""G\"{o}del's $\beta$ ?"""


def test_hyphens_stay_hyphens_and_dashes_dashes():
    assert tex_escaped("--budget, 3–5, well-posed") == "-{}-budget, 3--5, well-posed"


def test_a_wide_table_is_cut_and_repeats_its_first_column():
    header = ["key", *(f"a long heading {k}" for k in range(8))]
    latex = to_latex(Document("title", [Table(header, [["row", *range(8)]])]))
    assert latex.count(r"\begin{longtable}") == latex.count("key &") == 2
    assert all(latex.count(f"${k}$") == 1 for k in range(8))


def test_rows_that_follow_one_another_are_displayed_together():
    row = Row(x, a)
    assert gathered([row, row, ("so",), row]) == [Formulas([row, row]), ("so",), Formulas([row])]
