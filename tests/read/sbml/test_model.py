"""SBML files, each of a few elements, against what the specification says that they mean."""

import math
import sys

import libsbml
import pytest
import sympy as sp
from conftest import parse, same

import isocline
from isocline import InputError


def filled(element, **fields):
    for name, value in fields.items():
        if name == "Math":
            value = libsbml.parseL3Formula(value)
        assert getattr(element, f"set{name}")(value) == libsbml.LIBSBML_OPERATION_SUCCESS
    return element


class Draft:
    """A document with one compartment, `cell`, of size 2."""

    def __init__(self, level=3, version=2):
        self.document = libsbml.SBMLDocument(level, version)
        self.model = self.document.createModel()
        self.cell = filled(self.model.createCompartment(), Id="cell", Size=2, Constant=False)

    def species(self, name, **fields):
        flags = {"HasOnlySubstanceUnits": False, "BoundaryCondition": False, "Constant": False}
        filled(self.model.createSpecies(), Id=name, Compartment="cell", **(flags | fields))

    def parameter(self, name, **fields):
        filled(self.model.createParameter(), Id=name, Constant=False, **fields)

    def reaction(self, name, law, reactant=None, product=None):
        reaction = filled(self.model.createReaction(), Id=name, Reversible=False)
        if reactant:
            filled(reaction.createReactant(), Species=reactant, Stoichiometry=1)
        if product:
            filled(reaction.createProduct(), Species=product, Stoichiometry=1)
        if law:
            filled(reaction.createKineticLaw(), Math=law)
        return reaction

    def rate(self, name, formula):
        filled(self.model.createRateRule(), Variable=name, Math=formula)

    def assign(self, name, formula):
        filled(self.model.createAssignmentRule(), Variable=name, Math=formula)

    def assign_at_start(self, name, formula):
        filled(self.model.createInitialAssignment(), Symbol=name, Math=formula)

    def text(self):
        return libsbml.writeSBMLToString(self.document)


@pytest.fixture
def draft():
    return Draft()


@pytest.fixture
def load(write):
    return lambda draft: isocline.load(write("m.xml", draft.text()))


def by_name(table):
    return {str(name): value for name, value in table.items()}


def test_units_growing_compartments_and_conversion_factors(draft, load):
    """A decays at rate k in a compartment that grows at rate 1; B counts twice the amount lost."""
    draft.rate("cell", "1")
    draft.parameter("k", Value=0.5)
    draft.parameter("twice", Value=2)
    draft.species("A", InitialAmount=6)
    draft.species("B", InitialAmount=0, HasOnlySubstanceUnits=True, ConversionFactor="twice")
    draft.reaction("decay", "k*A*cell", "A", "B")
    left = 6 * math.exp(-1)
    final = isocline.simulate(load(draft), 2, points=2).final
    assert final == pytest.approx({"A": left / 4, "B": 2 * (6 - left), "cell": 4})


def test_a_start_is_turned_into_the_unit_of_its_species(draft, load):
    draft.species("A", InitialAmount=6)
    draft.species("B", InitialConcentration=6, HasOnlySubstanceUnits=True)
    draft.species("C", InitialConcentration=6)
    assert by_name(load(draft).start()) == {"A": 3, "B": 12, "C": 6}


def test_a_compartment_of_no_dimensions_holds_amounts(draft, load):
    filled(draft.cell, SpatialDimensions=0)
    draft.species("A", InitialAmount=6)
    draft.reaction("loss", "A", reactant="A")
    model = load(draft)
    assert same(model.rhs[0], "-A")
    assert by_name(model.start()) == {"A": 6}


def test_reactions_change_neither_a_boundary_species_nor_a_constant_one(draft, load):
    draft.rate("cell", "1")
    draft.species("edge", InitialConcentration=3, BoundaryCondition=True)
    draft.species("fixed", InitialConcentration=5, BoundaryCondition=True, Constant=True)
    draft.reaction("flow", "1", "edge", "fixed")
    model = load(draft)
    outputs = {name: e.xreplace(model.values) for name, e in by_name(model.outputs).items()}
    assert list(map(str, model.states)) == ["cell"]
    assert outputs == {"edge": parse("6/cell"), "fixed": 5}  # the first keeps its amount


def test_rules_are_put_in_whatever_their_order(draft, load):
    draft.species("A", InitialConcentration=1)
    draft.parameter("p")
    draft.parameter("q")
    draft.assign("p", "2*q + flux")
    draft.assign("q", "A^2")
    draft.reaction("flux", "q*time", reactant="A")
    model = load(draft)
    assert same(model.rhs[0], "-A**2*t/cell")
    assert same(by_name(model.outputs)["p"], "2*A**2 + A**2*t")
    assert not model.is_autonomous


def test_an_initial_assignment_overrides_a_value_and_follows_the_parameters(draft, load):
    draft.species("A", InitialConcentration=1)
    draft.species("B", InitialConcentration=4)
    draft.parameter("k", Value=3)
    draft.parameter("now")
    draft.assign("now", "k*B + time")
    draft.assign_at_start("A", "now + 1")
    model = load(draft)
    assert by_name(model.start())["A"] == 13
    assert by_name(model.at({"k": 1}).start())["A"] == 5


def test_the_arguments_of_a_function_hide_other_names(draft, load):
    filled(draft.model.createFunctionDefinition(), Id="hill", Math="lambda(k, A, A/(k + A))")
    draft.species("A", InitialAmount=1, HasOnlySubstanceUnits=True)
    draft.parameter("k", Value=3)
    draft.reaction("gain", "hill(A, 2*k)", product="A")
    assert same(load(draft).rhs[0], "2*k/(A + 2*k)")


def test_a_local_parameter_hides_a_global_one_and_gets_a_name_of_its_own(draft, load):
    draft.species("A", InitialAmount=1, HasOnlySubstanceUnits=True)
    draft.parameter("k", Value=3)
    law = draft.reaction("loss", "k*d*A", reactant="A").getKineticLaw()
    filled(law.createLocalParameter(), Id="k", Value=5)
    filled(law.createLocalParameter(), Id="d", Value=7)
    draft.reaction("gain", "k", product="A")
    model = load(draft)
    assert same(model.rhs[0], "k - k_loss*d*A")
    assert by_name(model.values) == {"k_loss": 5, "d": 7, "k": 3}


def test_a_stoichiometry_may_be_a_number_or_follow_a_rule(draft, load):
    draft.species("A", InitialAmount=1, HasOnlySubstanceUnits=True)
    draft.species("B", InitialAmount=1, HasOnlySubstanceUnits=True)
    reaction = draft.reaction("split", "A", "A", "B")
    filled(reaction.getReactant(0), Stoichiometry=1.5)
    filled(reaction.getProduct(0), Id="n")
    draft.assign("n", "1 + B")
    assert load(draft).rhs == (parse("-3*A/2"), parse("A*(1 + B)"))


def test_level_two_has_its_own_local_parameters_and_stoichiometries(load):
    draft = Draft(level=2, version=4)
    draft.species("A", InitialAmount=1, HasOnlySubstanceUnits=True)
    reaction = draft.reaction("gain", "k", product="A")
    filled(reaction.getKineticLaw().createParameter(), Id="k", Value=5)
    filled(reaction.getProduct(0).createStoichiometryMath(), Math="2*A")
    model = load(draft)
    assert same(model.rhs[0], "2*A*k")
    assert by_name(model.values) == {"k": 5}


def test_rate_of_is_the_derivative_along_the_flow(draft, load):
    draft.parameter("x", Value=3)
    draft.parameter("y", Value=0)
    draft.rate("x", "-2*x")
    draft.rate("y", "rateOf(x)")
    assert same(load(draft).rhs[1], "-2*x")


def test_only_species_that_start_at_zero_or_above_are_non_negative(draft, load):
    draft.species("A", InitialConcentration=0)
    draft.species("B", InitialConcentration=-1)
    draft.parameter("voltage", Value=1)
    draft.rate("voltage", "-1")
    assert set(map(str, load(draft).real)) == {"B", "voltage"}


def test_time_gives_way_to_a_parameter_named_t(draft, load):
    draft.parameter("t", Value=2)
    draft.rate("cell", "t*time")
    model = load(draft)
    assert model.time == sp.Symbol("time")
    assert same(model.rhs[0], "t*time")


def test_a_model_without_states_reports_every_quantity(draft, load):
    draft.parameter("k", Value=2)
    model = load(draft)
    assert model.states == ()
    assert list(by_name(model.outputs)) == ["k", "cell"]


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("piecewise(1, x < 2, 5, x < 4, 9)", 5),
        ("piecewise(1, x < 2)", 0),
        ("piecewise(7, x, 9)", 7),
        ("lt(1, x, 2) + 2*geq(4, x, 3) + 4*neq(x, 1)", 6),
        ("xor(x > 1, x > 2) + 2*implies(x > 4, false) + 4*(true && !(x == 2))", 6),
        ("quotient(-7, x) + 10*rem(-7, x)", -12),
        ("max(1, x, 2) - min(x, 1) + abs(-x)", 5),
        ("floor(x/2) + 10*ceil(x/2) + factorial(4)", 45),
        ("root(3, 9*x) + sqrt(3*x) + log(3, x) + ln(exponentiale)", 8),
        ("arccot(x) + arcsec(x) + arcsinh(x)", math.atan(1 / 3) + math.acos(1 / 3) + math.asinh(3)),
        ("sec(x)*cos(pi) + coth(x)", 1 / math.tanh(3) - 1 / math.cos(3)),
        ("avogadro/1e23", 6.02214179),
    ],
)
def test_mathml_at_three(draft, load, formula, value):
    draft.parameter("x", Value=3)
    draft.rate("x", formula)
    model = load(draft)
    assert float(model.rhs[0].subs(model.start())) == pytest.approx(value)


def test_numbers_are_exact(draft, load):
    draft.rate("cell", "1.1e-30 + 0.1")
    assert load(draft).rhs[0] == sp.Rational(11, 10**31) + sp.Rational(1, 10)


def start_of_nothing(draft):
    draft.assign_at_start("k", "1")
    draft.rate("cell", "k")


def circular_rules(draft):
    draft.parameter("p")
    draft.parameter("q")
    draft.assign("p", "q")
    draft.assign("q", "p")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda draft: draft.model.createEvent().setUseValuesFromTriggerTime(True), "an event"),
        (lambda draft: filled(draft.model.createAlgebraicRule(), Math="A"), "an algebraic rule"),
        (lambda draft: draft.rate("cell", "delay(A, 1)"), "a delay"),
        (lambda draft: draft.rate("cell", "k"), "k is not declared"),
        (lambda draft: draft.rate("cell", "factorial(A)"), "factorial is not supported"),
        (lambda draft: draft.reaction("loss", None, reactant="A"), "no kinetic law"),
        (lambda draft: draft.species("B"), "B has no initial value"),
        (start_of_nothing, "k is not declared"),
        (circular_rules, "by way of itself"),
    ],
)
def test_refusals_name_the_line(draft, load, change, words):
    draft.species("A", InitialConcentration=1)
    change(draft)
    with pytest.raises(InputError, match=rf"m\.xml:\d+: .*{words}"):
        load(draft)


def test_a_fast_reaction_is_refused(load):
    draft = Draft(level=3, version=1)
    filled(draft.reaction("quick", "1"), Fast=True)
    with pytest.raises(InputError, match="a fast reaction"):
        load(draft)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: text[:-20], "this is not valid SBML"),
        (lambda text: text.replace("<sbml", '<!DOCTYPE s [<!ENTITY a "b">]><sbml'), "entities"),
        (lambda text: text.replace("<model>", "<model>" + "<a>" * 400), "limit of 300"),
    ],
)
def test_bad_xml_is_refused(draft, write, damage, words):
    with pytest.raises(InputError, match=rf"m\.xml:\d+: .*{words}"):
        isocline.load(write("m.xml", damage(draft.text())))


def test_without_libsbml_the_extra_is_named(draft, load, monkeypatch):
    for name in [name for name in sys.modules if name.startswith("isocline.read.sbml")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "libsbml", None)
    with pytest.raises(InputError, match="'sbml' extra"):
        load(draft)
