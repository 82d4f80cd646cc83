"""Declaring models: in Python, in TOML as people save it, and in XPPAUT's and SBML's formats."""

import csv
import json

import libsbml
import numpy as np
import pytest
import sympy as sp
from conftest import CASES, needs_cases, same

import isocline
from isocline import InputError, Model

TOML = r"""
[equations]
x = 'r x \left(1 - \frac{x}{K}\right) - \frac{axy}{1 + ahx}'
y = "e*a*x*y/(1 + a*h*x) - d*y"

[parameters]
r = 0.1
K = "3/2"
"""


def test_decimals_are_exact_and_symbols_are_plain():
    x, r = sp.symbols("x r", positive=True)
    model = Model("m", {x: 0.1 * x * (r - x)}, values={r: 8 / 3})
    assert same(model.rhs[0], "x*(r - x)/10") and list(model.values.values()) == [sp.Rational(8, 3)]
    assert [e.point["x"] for e in isocline.equilibria(model)] == [0, 8 / 3]


def test_t_is_time_unless_it_has_a_value():
    x, t = sp.symbols("x t")
    assert not Model("m", {x: -t * x}).is_autonomous
    assert Model("m", {x: -t * x}, values={t: 2}).is_autonomous


@pytest.mark.parametrize(
    "saved",
    [
        TOML.encode(),
        TOML.encode("utf-8-sig"),
        TOML.encode("utf-16"),
        TOML.encode("utf-16-be"),
        TOML.replace("\n", "\r\n").encode(),
        TOML.replace("'", '"').encode(),
    ],
    ids=["plain", "bom", "utf16", "utf16be", "crlf", "double quotes"],
)
def test_toml_as_people_save_it(write, saved):
    model = isocline.load(write("m.toml", saved))
    assert same(model.rhs[0], "r*x*(1 - x/K) - a*x*y/(1 + a*h*x)")
    assert list(model.values.values()) == [sp.Rational(1, 10), sp.Rational(3, 2)]


def test_latex_whose_backslashes_are_all_valid_escapes(write):
    model = isocline.load(write("m.toml", '[equations]\nx = "\\beta x - \\frac{\\nu x}{\\tau}"'))
    assert same(model.rhs[0], "beta*x - nu*x/tau")


def test_spellings_of_a_name_are_one_name(write):
    model = isocline.load(
        write("m.toml", "[equations]\nx = '\\sigma_{1} x - sigma1*x^2'\n[parameters]\n\"σ₁\" = 2")
    )
    assert len(model.parameters) == 1 and model.at({"sigma_1": 3}).values == {
        model.parameters[0]: 3
    }


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("[equations]\nx = 'r*(x'", 2, "bracket"),
        ("[equations]\nx = 'x'\n[paramters]\n", 3, "Did you mean parameters"),
        ("[equations]\nx = 'r x'\n[parameters]\nr = 0,5", 4, "decimal point"),
        ("[equations]\nx = “r x”", 2, "quotes"),
        ("[equations]\nx = 'r x'\n[initial]\n\ny = 1", 5, "no state named y"),
        ("[equations]\nx = 'r x'\n[parameters]\nr = true", 4, "not a formula"),
        ("format = 99\n[equations]\nx = 'x'", 1, "Upgrade"),
        ("model = 'm.toml'", 1, "one another"),
        (b"[equations]\nx = '\xe9'", 2, "UTF-8"),
    ],
)
def test_bad_toml_names_the_line_and_a_mend(write, text, line, words):
    with pytest.raises(InputError) as caught:
        isocline.load(write("m.toml", text))
    assert f"m.toml:{line}:" in str(caught.value) and words in str(caught.value)


def test_a_python_file_that_fails_names_its_line(write):
    with pytest.raises(InputError, match=r"m\.py:2: NameError"):
        isocline.load(write("m.py", "import isocline\nmodel = isocline.Model('m', {x: 1})"))


def test_xpp_syntax(write):
    text = """# a comment
    PAR a = 2 B=3, c
    number two=2
    !ab=a*b
    f(U,v)=u*V + \\
      c
    q=two*x
    dX/dt=-F(x,a)+q+ab
    u[1..2]'=-[j]*u[j]
    w'=if(x<1 & t>=0)then(-2^2)else(heav(x))
    aux total=x+u1
    x(0)=1
    i u1=.5e1
    set slow {a=1,total=10}
    done
    this is never read
    """
    model = isocline.load(write("m.ode", text))
    assert [x.name for x in model.states] == [
        "X",
        "u1",
        "u2",
        "w",
    ] and not model.positive.intersection(model.states)
    assert same(model.rhs[0], "-(X*a + c) + 2*X + a*B") and same(model.rhs[2], "-2*u2")
    assert model.rhs[3].subs({"X": 0, "t": 1}) == -4 and model.rhs[3].subs("X", 2) == 1
    assert list(model.start().values()) == [1, 5, 0, 0] and same(
        model.outputs[sp.Symbol("total")], "X + u1"
    )
    assert model.at(scenario="slow").values[sp.Symbol("a")] == 1


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("y'=delay(x,1)", "delay"),
        ("wiener w", "noise"),
        ("global 1 x-1 {x=0}", "event"),
        ("markov z 2", "Markov"),
        ("y(t+1)=y", "discrete"),
        ("@ meth=discrete", "discrete"),
        ("0=x-1", "algebraic"),
        ("y(t)=1+int{exp(-t)#x}", "Volterra"),
        ("y'=ran(1)", "noise"),
        ("table f f.tab", "table"),
    ],
)
def test_what_an_ode_cannot_hold_is_refused_by_name(write, line, name):
    with pytest.raises(InputError, match=rf"m\.ode:2: .*{name}"):
        isocline.load(write("m.ode", f"x'=-x\n{line}\n"))


def growing_cell():
    """A decays at rate k in a compartment that grows at rate 1; B counts twice the amount lost."""
    document = libsbml.SBMLDocument(3, 2)
    model = document.createModel()

    def add(element, **fields):
        for name, value in fields.items():
            getattr(element, f"set{name}")(
                libsbml.parseL3Formula(value) if name == "Math" else value
            )
        return element

    add(model.createCompartment(), Id="cell", Size=2, Constant=False)
    add(model.createRateRule(), Variable="cell", Math="1")
    for name, value in (("k", 0.5), ("twice", 2)):
        add(model.createParameter(), Id=name, Value=value, Constant=True)
    common = {"Compartment": "cell", "BoundaryCondition": False, "Constant": False}
    add(model.createSpecies(), Id="A", InitialAmount=6, HasOnlySubstanceUnits=False, **common)
    add(
        model.createSpecies(),
        Id="B",
        InitialAmount=0,
        HasOnlySubstanceUnits=True,
        ConversionFactor="twice",
        **common,
    )
    reaction = add(model.createReaction(), Id="decay", Reversible=False)
    add(reaction.createReactant(), Species="A", Stoichiometry=1, Constant=True)
    add(reaction.createProduct(), Species="B", Stoichiometry=1, Constant=True)
    add(reaction.createKineticLaw(), Math="k*A*cell")
    return document


def test_sbml_units_growing_compartments_and_conversion_factors(write):
    model = isocline.load(write("m.xml", libsbml.writeSBMLToString(growing_cell())))
    left = 6 * np.exp(-1)
    assert isocline.simulate(model, 2, points=2).final == pytest.approx(
        {"A": left / 4, "B": 2 * (6 - left), "cell": 4}
    )


def test_sbml_events_and_broken_xml_are_refused(write):
    document = growing_cell()
    with pytest.raises(InputError, match=r"m\.xml:\d+: this is not valid SBML"):
        isocline.load(write("m.xml", libsbml.writeSBMLToString(document)[:-40]))
    document.getModel().createEvent().setUseValuesFromTriggerTime(True)
    with pytest.raises(InputError, match="an event"):
        isocline.load(write("m.xml", libsbml.writeSBMLToString(document)))


@needs_cases
def test_reference_trajectories():
    for name, case in json.loads((CASES / "trajectories.json").read_text()).items():
        final = isocline.simulate(isocline.load(CASES / name), case["until"], points=2).final
        assert final == pytest.approx(case["final"], rel=1e-6, abs=1e-12), name
    for path in (CASES / "xpp").glob("refuse_*"):
        with pytest.raises(InputError, match=r"delay|Markov"):
            isocline.load(path)


@needs_cases
@pytest.mark.parametrize(
    "folder", sorted((CASES / "sbml-suite").glob("0*")), ids=lambda folder: folder.name
)
def test_sbml_suite(folder):
    lines = next(folder.glob("*settings.txt")).read_text().splitlines()
    settings = {key: value.strip() for key, _, value in (line.partition(":") for line in lines)}
    source = next(folder.glob("*.xml"))
    model, document = isocline.load(source), libsbml.readSBML(str(source))
    run = isocline.simulate(model, float(settings["duration"]), points=int(settings["steps"]) + 1)

    def series(name):
        return (
            run[name]
            if name in map(str, (*model.states, *model.outputs))
            else float(model.values[sp.Symbol(name)])
        )

    header, *rows = csv.reader(next(folder.glob("*results.csv")).read_text().splitlines())
    for name, true in list(
        zip(map(str.strip, header), np.array([row for row in rows if row], float).T)
    )[1:]:
        found, species = series(name), document.getModel().getSpecies(name)
        if (
            species
            and (is_amount := name in settings["amount"].replace(" ", "").split(","))
            != species.getHasOnlySubstanceUnits()
        ):
            place = document.getModel().getCompartment(species.getCompartment())
            volume = series(place.getId()) if place.getSpatialDimensions() else 1.0
            found = found * volume ** (1 if is_amount else -1)
        assert np.allclose(found, true, float(settings["relative"]), float(settings["absolute"])), (
            name
        )
