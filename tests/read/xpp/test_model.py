"""XPPAUT's .ode files."""

import math

import pytest
import sympy as sp
from conftest import same

import isocline
from isocline import InputError


@pytest.fixture
def load(write):
    return lambda text: isocline.load(write("m.ode", text))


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
    assert [x.name for x in model.states] == ["X", "u1", "u2", "w"]
    assert not model.positive.intersection(model.states)
    assert same(model.rhs[0], "-(X*a + c) + 2*X + a*B") and same(model.rhs[2], "-2*u2")
    assert model.rhs[3].subs({"X": 0, "t": 1}) == -4 and model.rhs[3].subs("X", 2) == 1
    assert list(model.start().values()) == [1, 5, 0, 0]
    assert same(model.outputs[sp.Symbol("total")], "X + u1")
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


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("2**3 + 2^-1", "17/2"),
        ("2^3^2", "64"),
        ("1+2<3", "2"),  # a comparison binds like a power
        ("(1<2)&(3<=2)|(2==2)", "1"),
        ("not(2!=2) + heav(0) + heav(-1)", "2"),
        ("max(1,2) - min(3,4) + abs(-5)*sign(-2)", "-6"),
        ("flr(2.5) + ceil(2.5) + mod(-7,3)", "7"),
        ("ln(exp(2)) + log(exp(3)) + log10(100) + sqrt(9)", "10"),
        ("4*atan2(1,1)/pi", "1"),
        ("1.5E-1", "3/20"),
    ],
)
def test_operators_and_functions(load, formula, value):
    assert same(load(f"x'={formula}").rhs[0], value)


def test_a_forced_model_runs_to_its_closed_form(load):
    text = """" shown in XPPAUT's window
    params k=2  # a rate
    dx / dt = drive - loss
    loss=k*x
    drive(t)=exp(-t)
    x(0)=k+t
    bdry x-1
    only x
    @ total=100, meth=cvode
    d
    """
    final = isocline.simulate(load(text), 1, points=2).final
    assert final == pytest.approx({"x": math.exp(-1) + math.exp(-2)})


def test_a_block_repeats_its_lines(load):
    model = load("u0=1\n%[1..2]\nu[j]'=u[j-1]*[j-2]\ninit u[j]=[j]\n%\ny'=u2")
    assert list(map(str, model.rhs)) == ["-1", "0", "u2"]
    assert list(model.start().values()) == [1, 2, 0]


def test_an_argument_hides_a_name_and_a_function_may_share_one(load):
    model = load("par a=1\nf(a)=a^2\nf=f(x)+a\nx'=f(f)")
    assert same(model.rhs[0], "(x**2 + a)**2")


def test_only_a_parameter_with_a_positive_value_is_positive(load):
    assert load("par a=1,b=0,c=-1\nx'=a+b+c").positive == {sp.Symbol("a")}


def test_a_set_of_options_alone_is_no_scenario(load):
    model = load("par a=1\nx'=a\nset view {xlo=0, xp=x}\nset far {X=-2, a=1e1}")
    assert model.scenarios == {"far": {sp.Symbol("x"): -2, sp.Symbol("a"): 10}}


def test_an_old_file_from_windows(load):
    assert same(load("# Rössler\r\nx’=-x\r\n".encode("cp1252")).rhs[0], "-x")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("y'=z", "z is not declared"),
        ("y'=f(x)", "function f is not known"),
        ("y'=sin(x,x)", "cannot be evaluated"),
        ("y'=x+*x", "reading stopped at '*x'"),
        ("X'=1", "declared twice"),
        ("par pi=3", "reserved"),
        ("par a=0,5", "decimal point"),
        ("init y=1", "no equation"),
        ("f(u)=f(u)", "by way of itself"),
        ("f(u)=delay(u,1)", "a delay"),
        ("y[1..2]'=y[k]", "array index"),
        ("y[1..2]'=[1/(j-1)]", "no real value at j = 1"),
        ("y[1..2000]'=0", "limit of 1000"),
        ("#include other.ode", "Paste"),
        ("x+1=2", "cannot stand before"),
        ("hello world", "not a command"),
    ],
)
def test_bad_input_names_its_line(load, line, words):
    with pytest.raises(InputError) as caught:
        load(f"x'=-x\n{line}\n")
    assert caught.value.line == 2
    assert words in caught.value.cause + caught.value.mend
