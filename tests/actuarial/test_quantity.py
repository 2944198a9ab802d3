import pytest
import sympy
from sympy import Derivative, Eq, Integral, Lambda, Symbol, exp

from symbolic_pensions import function, lambdify, latex, prove, quantity, substitute, symbol, unfold

x, y, n, t = map(symbol, "xynt")
delta = symbol("delta", meaning="force of interest")
l = function("l", "l_{#1}", "survivors", positive=True)
D = quantity("D", x, exp(-delta * x) * l(x), "D_{#1}", "discounted survivors")
annuity = quantity("annuity", (x, n), Integral(D(y) / D(x), (y, x, x + n)), r"\ax*{#1:\angl{#2}}")
v = quantity("v", (), exp(-delta))


def test_it_stays_folded_until_asked():
    assert str(annuity(65, n)) == "annuity(65, n)"
    assert annuity(65, n).definition == Integral(D(y) / D(65), (y, 65, 65 + n))
    assert unfold(D(65)) == exp(-65 * delta) * l(65)
    assert unfold(annuity(65, n)).atoms(D) == set()


def test_with_no_arguments_it_is_an_expression():
    assert str(2 * v**n) == "2*v**n" and unfold(v**2) == exp(-2 * delta)


def test_it_depends_on_what_it_does_not_show():
    assert annuity(x, n).free_symbols == {x, n, delta}
    assert lambdify(delta, Derivative(v, delta))(0) == -1
    assert prove(Eq(Derivative(D(x), delta), -x * D(x)))
    assert prove(Eq(D(x).diff(delta), 0, evaluate=False)).verdict == "refuted"


def test_a_changed_parameter_reaches_inner_quantities_and_is_shown():
    certain = substitute(annuity(x, n), {delta: 0, l: Lambda(t, 1)})
    assert certain.shown == (x, n) and set(certain.changed) == {delta, l}
    assert str(substitute(D(x), {delta: 0})) == "D(x)[delta=0]"
    assert certain != annuity(x, n) and lambdify((x, n), certain)(65, 10) == pytest.approx(10)


def test_an_argument_is_not_captured_by_the_bound_variable():
    value = lambdify((y, delta), annuity(y, 1), functions={l: Lambda(t, exp(-t / 50))})
    assert value(65, 0.03) == pytest.approx((1 - float(exp(-0.05))) / 0.05)


def test_two_quantities_of_one_name_stay_apart_in_one_order():
    single, double = quantity("f", x, x), quantity("f", x, 2 * x)
    assert single(x) - double(x) != 0
    assert (single(x) + double(x)).args == (double(x) + single(x)).args


def test_sympys_own_printer_uses_the_plain_notation():
    assert sympy.latex(annuity(x, n)) == r"{\bar{a}_{x:\overline{n}|}}"
    assert sympy.latex(D(x) ** 2) == "{D_{x}}^{2}"


def test_symbols_and_functions_are_real_and_carry_their_notation():
    k = symbol("k", r"\kappa", "a count", integer=True)
    assert k.is_integer and x.is_real and function("f")(x).is_real and l(x).is_positive
    assert (latex(k), k.meaning, latex(l(k))) == (r"\kappa", "a count", r"l_{\kappa}")


def test_a_symbol_is_known_by_its_whole_declaration():
    assert x == Symbol("x", real=True) and delta == symbol("delta", meaning="force of interest")
    with pytest.raises(ValueError, match="two different symbols or functions are named delta"):
        prove(Eq(v, exp(-symbol("delta"))))


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: D(x, n), TypeError, r"D\(x\) takes 1 argument, not 2"),
        (lambda: annuity(x, n, 0, 0), TypeError, r"annuity\(x, n\) takes 2 arguments, not 4"),
        (lambda: D("x"), TypeError, "D takes sympy expressions or numbers, not 'x'"),
        (lambda: quantity("f", (x, x), x), TypeError, "distinct symbols"),
        (lambda: quantity("f", x + 1, x), TypeError, "distinct symbols"),
        (lambda: quantity("f", x, x > 0), TypeError, "must be an expression"),
        (lambda: quantity("f", x, "x + 1"), TypeError, "must be an expression"),
        (lambda: quantity("f", x, x, "f_{#2}"), ValueError, "an argument that it does not have"),
        (lambda: quantity("f", x, x, "\bar{a}_{#1}"), ValueError, "raw string"),
        (lambda: symbol("growth", "$g$"), ValueError, "dollar signs"),
        (lambda: function("f", r"\{f_{#1\}"), ValueError, "do not match"),
    ],
)
def test_bad_input_is_named(make, error, message):
    with pytest.raises(error, match=message):
        make()
