"""What lambdify takes and returns."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from sympy import (
    And,
    Derivative,
    E,
    Eq,
    Function,
    Integral,
    Lambda,
    Max,
    Piecewise,
    Rational,
    Subs,
    Sum,
    Symbol,
    exp,
    log,
    sqrt,
    symbols,
)

from symbolic_pensions import forall, function, lambdify, quantity
from symbolic_pensions.numeric.lambdify import AccuracyWarning
from symbolic_pensions.tables.life import LifeTable

pytestmark = pytest.mark.filterwarnings("error")

x, y, t, delta = symbols("x y t delta", real=True)
l, m = symbols("l m", cls=Function)
TABLE = LifeTable([0.2, 0.5, 1], 60, radix=100)

FUNCTIONS = [
    *(getattr(sympy, name)(x / 4) for name in ("exp", "log", "sin", "cos", "tan", "asin", "acos", "atan")),
    *(
        getattr(sympy, name)(x / 4)
        for name in ("sinh", "cosh", "tanh", "asinh", "atanh", "cot", "sec", "erf")
    ),
    sympy.acosh(x),
    sympy.gamma(x),
    sympy.pi**x * sympy.EulerGamma,
    x**x,
    sqrt(x),
]
STEPS = [
    sympy.floor(x),
    sympy.ceiling(x),
    sympy.sign(x),
    sympy.Abs(x),
    sympy.Mod(x, 2),
    sympy.Heaviside(x),
    sympy.Heaviside(x, 1),
    sympy.KroneckerDelta(x, 2),
    sympy.Min(x, 1, x**2),
    Max(x, 0),
]


@pytest.mark.parametrize("expr", FUNCTIONS, ids=str)
def test_functions_and_their_derivatives_agree_with_sympy(expr):
    both = (expr, Derivative(expr, x, 2))
    expected = [each.doit().subs(x, Rational(13, 10)).evalf(40) for each in both]
    assert lambdify(x, both)(1.3) == pytest.approx([float(value) for value in expected], rel=1e-13)
    for found, value in zip(lambdify(x, both, digits=30)(1.3), expected, strict=True):
        assert abs(found - value) < 1e-30


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("expr", STEPS, ids=str)
def test_step_functions_agree_with_sympy(expr, digits):
    points = [Rational(n, 2) for n in range(-3, 6)]
    assert list(lambdify(x, expr, digits=digits)(points)) == [float(expr.subs(x, point)) for point in points]


def test_arguments_broadcast():
    value = lambdify((x, y), x * 10 + y)
    assert value([[1], [2]], [3, 4, 5]).tolist() == [[13, 14, 15], [23, 24, 25]]
    assert isinstance(value(1, y=2), float)
    assert value([], 1).shape == (0,)
    assert lambdify(x, 7)([1, 2]).tolist() == [7, 7]


def test_the_result_is_not_the_argument():
    ages = np.array([60.0, 61.0])
    lambdify(x, x)(ages)[0] = 0
    assert ages[0] == 60


def test_whole_numbers_do_not_overflow_and_names_do_not_clash():
    assert lambdify(x, x**20)(np.array([10]))[0] == 1e20
    assert lambdify(Symbol("e"), Symbol("e") * E)(2) == pytest.approx(2 * np.e)


def test_months_make_whole_years():
    assert lambdify(x, sympy.floor(x / 49))(49) == 1


def test_relations_give_booleans():
    assert lambdify(x, And(x > 1, x < 3) | Eq(x, 5))([0, 2, 4, 5]).tolist() == [False, True, False, True]


@pytest.mark.parametrize("digits", [None, 20])
def test_what_is_undefined_is_not_a_number(digits):
    values = lambdify(x, (log(x), sqrt(x), x ** Rational(1, 3), Piecewise((1, x > 0))), digits=digits)(-8)
    assert all(mpmath.isnan(value) for value in values)
    assert lambdify(x, 1 / x, digits=digits)(0) == np.inf


@pytest.mark.parametrize("value", [0.1, "0.1", Fraction(1, 10), Rational(1, 10)], ids=repr)
def test_decimals_are_exact_with_digits(value):
    assert abs(lambdify(x, 3 * x - 0.3, digits=40)(value)) < 1e-45


def test_the_global_precision_is_left_alone():
    before = mpmath.mp.prec
    assert isinstance(lambdify(x, exp(x), digits=50)(1), mpmath.mpf)
    assert mpmath.mp.prec == before


def test_a_tuple_shares_its_subexpressions():
    calls = []

    def counted(age):
        calls.append(age)
        return age

    assert lambdify(x, [l(x) + 1, 2 * l(x)], {l: counted})(3) == (4, 6)
    assert len(calls) == 1


def test_functions_are_matched_by_name_and_may_use_each_other():
    lives = function("l", positive=True)
    functions = {l: Lambda(y, m(y) * exp(-delta * y)), "m": sympy.cos}
    assert lambdify((x, delta), lives(x), functions)(2, 0.5) == pytest.approx(np.cos(2) / np.e)


def test_a_lambda_is_not_captured():
    assert lambdify(t, Integral(l(t), (t, 0, 1)), {l: Lambda(x, t * x)})(6) == pytest.approx(3)


def test_named_quantities_unfold():
    survival = quantity("survival", (t, x), l(x + t) / l(x))
    assert lambdify(x, survival(Rational(1, 2), x), {l: TABLE.l})(60.25) == pytest.approx(17 / 19)


def test_subs_binds_its_variable():
    assert lambdify(x, x * Subs(Derivative(x**3, x), x, x + 1))(2) == 54


def test_an_untaken_branch_is_not_evaluated():
    value = lambdify(x, Piecewise((log(60 - x), x < 60), (0, l(x) < 50), (l(x), True)), {l: TABLE.l})
    assert value([59, 61, 62]).tolist() == [0, 80, 0]


def test_a_taken_branch_outside_the_table_names_the_age():
    with pytest.raises(ValueError, match="age 59"):
        lambdify(x, l(x), {l: TABLE.l})([60, 59])


def test_a_callable_that_is_only_good_for_floats_says_so():
    with pytest.warns(AccuracyWarning, match="l, which returns floats"):
        lambdify(x, l(x), {l: lambda age: np.exp(float(age))}, digits=30)(1)
    with pytest.raises(TypeError, match="l must take mpmath numbers"):
        lambdify(x, l(x), {l: np.exp}, digits=30)(1)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((x, x + y), ValueError, "symbol y has no value"),
        ((x, l(x)), ValueError, "function l has no value"),
        ((x, l(x), {l: Lambda(y, t * y)}), ValueError, "symbol t has no value"),
        ((x, l(x), {l: Lambda(y, m(y)), m: Lambda(y, 2 * l(y))}), ValueError, "in terms of itself"),
        ((x, l(x), {l: Lambda((x, y), x * y)}), TypeError, "used with 1 arguments"),
        ((x, l(x), {l: exp(-x)}), TypeError, "l must be"),
        ((x, l(x), {l: TABLE}), TypeError, "l must be"),
        ((x, l(x), {l(x): np.exp}), TypeError, "key of `functions`"),
        (((x, Symbol("x")), x), ValueError, "listed twice"),
        ((x + 1, x), TypeError, "must be a sympy Symbol"),
        ((x, "x + 1"), TypeError, "needs a sympy expression"),
        ((x, Integral(x, x)), ValueError, "lower and an upper limit"),
        ((x, forall(y > x, (y, 0, 1))), TypeError, "cannot evaluate Forall"),
        ((x, sympy.DiracDelta(x)), TypeError, "cannot evaluate DiracDelta"),
        ((x, x, None, 0), ValueError, "digits must be"),
    ],
)
def test_a_bad_formula_is_refused_when_it_is_built(arguments, error, message):
    with pytest.raises(error, match=message):
        lambdify(*arguments)


@pytest.mark.parametrize(
    ("values", "error", "message"),
    [
        ((1,), TypeError, r"each of \(x, y\)"),
        ((1, None), TypeError, "y must be a real number"),
        ((1j, 1), TypeError, "x must be a real number"),
        ((1, "old"), TypeError, "y must be a real number"),
        (([1, 2], [1, 2, 3]), ValueError, r"x \(2,\), y \(3,\)"),
    ],
)
@pytest.mark.parametrize("digits", [None, 20])
def test_bad_values_are_refused(values, error, message, digits):
    with pytest.raises(error, match=message):
        lambdify((x, y), Sum(t, (t, x, y)), digits=digits)(*values)


def test_a_scale_with_a_branch_for_each_month():
    scale = Piecewise(*((month, 12 * x < month) for month in range(1, 500)), evaluate=False)
    assert lambdify(x, scale)([40.01, 0.01, 3.01]).tolist() == [481, 1, 37]


@pytest.mark.parametrize("digits", [None, 20])
def test_factorials_and_binomials_are_sympys(digits):
    tops, bottoms = np.mgrid[-3:7, -3:9].reshape(2, -1).tolist()
    found = lambdify((x, y), sympy.binomial(x, y), digits=digits)(tops, bottoms)
    assert list(found) == list(map(int, map(sympy.binomial, tops, bottoms)))
    assert list(lambdify(x, sympy.factorial(x), digits=digits)([0, 5, 18])) == [1, 120, 6402373705728000]
