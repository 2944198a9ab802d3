"""From sympy's expressions to the kernel's terms."""

import pytest
import sympy
from sympy import (
    Derivative,
    DiracDelta,
    Eq,
    Equivalent,
    Float,
    Function,
    Heaviside,
    Implies,
    Integral,
    KroneckerDelta,
    Limit,
    Max,
    Min,
    Mul,
    Not,
    Piecewise,
    Product,
    Rational,
    Subs,
    Sum,
    Symbol,
    Xor,
    ceiling,
    floor,
    log,
    oo,
    sign,
)

from symbolic_pensions import converges, forall
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.reading import read_term
from symbolic_pensions.kernel.terms import All, Lim, Rejected, Tends, Unequal
from symbolic_pensions.kernel.theorem import Problem
from tests.kernel.oracle import close, holds, value
from tests.kernel.samples import sampled
from tests.kernel.support import ONE, ZERO, a, b, equal, f, formula, k, m, n, p, t, term, x, y

POINTS = [{x: u, y: v} for u in (-1.5, 0, 2) for v in (-1.5, 0, 1)]


@pytest.mark.parametrize(
    "source",
    [
        *(Max(x, y, 1), Min(x, y), sign(x), Heaviside(x), Heaviside(x, 1), floor(x), ceiling(x)),
        *(KroneckerDelta(x, y), log(x**2 + 1, 2 + y**2, evaluate=False)),
        Piecewise((1, x < y), (2, (x <= 0) | (y > 0)), (3, True)),
    ],
    ids=str,
)
def test_a_function_is_read_as_sympy_evaluates_it(source):
    for point in POINTS:
        exact = {symbol: Rational(number) for symbol, number in point.items()}
        assert close(value(term(source), point), float(source.subs(exact).doit()))


@pytest.mark.parametrize("connective", [Implies, Equivalent, Xor, lambda u, v: Not(u & v)])
def test_a_connective_is_read_as_sympy_evaluates_it(connective):
    source = connective(x <= y, y > 0)
    assert [holds(formula(source), point) for point in POINTS] == [
        bool(source.subs(point)) for point in POINTS
    ]


def test_the_larger_of_whole_numbers_is_whole():
    assert term(Max(m, n)).is_integer
    assert value(term(Max(m, n) - Min(m, n)), {m: 2, n: 5}) == 3


def test_a_float_is_the_decimal_that_it_shows():
    assert term(Float(0.1)) == Rational(1, 10)


def test_an_undeclared_symbol_or_function_is_real():
    assert term(Function("f")(Symbol("x"))) == f(x)


def test_a_bound_variable_loses_its_declaration():
    assert term(Integral(f(p), (p, a, b))) == term(Integral(f(t), (t, a, b)))
    assert term(Sum(f(x), (x, 1, n))).slot.is_integer


def test_nothing_cancels_before_its_conditions_are_known():
    assert sense(read_term(Mul(x, 1 / x, evaluate=False), {})) == All(Unequal(x))


@pytest.mark.parametrize(("direction", "side"), [("+", 1), ("-", -1), ("+-", 0)])
def test_a_limit_keeps_its_side(direction, side):
    assert term(Limit(f(x), x, a, direction)) == Lim.of(f(x), x, a, side * ONE)


def test_infinite_limits_are_turned_to_face_upward():
    assert term(Limit(f(x), x, -oo)) == term(Limit(f(-x), x, oo))
    assert formula(equal(-oo, Limit(f(x), x, 0))) == Tends(Lim.of(-f(x), x, ZERO, ONE), oo)


@pytest.mark.parametrize(
    "source",
    [
        *(sympy.sin(x), sympy.I, sympy.pi, oo, DiracDelta(x), Symbol("z", imaginary=True)),
        *(Function("z", imaginary=True)(x), Piecewise((1, x > 0)), Integral(f(x), x)),
        *(Integral(f(t), (t, -oo, 0)), Product(f(k), (k, 1, oo)), Integral(f(p), (p, -1, 1))),
        *(Integral(f(k), (k, 0, 1)), Sum(f(p), (p, 0, 3))),
        *(Derivative(f(n), n), Derivative(f(x), (x, n)), Derivative(f(x) ** 2, f(x))),
        *(Limit(f(n), n, 0), Limit(f(p), p, 0, "-"), Subs(f(x) + y, (x, y), (y, 1))),
    ],
    ids=str,
)
def test_what_is_not_understood_is_rejected(source):
    with pytest.raises(Rejected):
        read_term(source, {})


@pytest.mark.parametrize(
    "source",
    [Not(forall(f(t) > 0, (t, 0, 1))), converges(Integral(f(t), (t, 0, 1))), sympy.Q.real(x)],
    ids=str,
)
def test_a_formula_that_is_not_understood_is_rejected(source):
    with pytest.raises(Rejected):
        formula(source)


@pytest.mark.parametrize(
    "claim",
    [Eq(x, Symbol("x")), Eq(f(x), Function("f")(x)), Eq(Integral(t * Symbol("t"), (t, 0, 1)), 0)],
    ids=["symbols", "functions", "bound"],
)
def test_one_name_for_two_things_is_an_error(claim):
    with pytest.raises(ValueError, match="two different symbols or functions"):
        _ = Problem(claim).parts


@sampled(50)
def test_reading_against_numbers(sample):
    source = sample.pick(sample.whole, lambda: sample.partial(a, b))
    assert close(value(sample.defined(source), sample.point), value(source, sample.point))
    return True
