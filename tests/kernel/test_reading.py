"""From sympy's expressions to the kernel's terms."""

import pytest
import sympy
from sympy import (
    Abs,
    Add,
    And,
    Basic,
    Derivative,
    DiracDelta,
    Eq,
    Equivalent,
    Float,
    Function,
    Gt,
    Heaviside,
    Implies,
    Integral,
    KroneckerDelta,
    Lambda,
    Limit,
    Max,
    Min,
    Mod,
    Mul,
    Ne,
    Not,
    Piecewise,
    Pow,
    Product,
    Rational,
    Subs,
    Sum,
    Symbol,
    Tuple,
    Xor,
    binomial,
    ceiling,
    exp,
    factorial,
    floor,
    log,
    oo,
    sign,
    sympify,
)

from symbolic_pensions import converges, forall, quantity, substitute
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.facts import UniformDeaths
from symbolic_pensions.kernel.syntax import Converges, Forall, SmoothAt
from symbolic_pensions.kernel.terms import All, Lim, Tends, Unequal
from symbolic_pensions.kernel.theorem import Problem
from symbolic_pensions.kernel.values import Rejected, arbitrary, is_whole
from tests.kernel import support as own
from tests.kernel.oracle import close, holds, value
from tests.kernel.ordinary import a, as_declared, b, f, jumpy, k, l, m, n, p, t, x, y
from tests.kernel.samples import sampled
from tests.kernel.support import ONE, ZERO, equal, formula, term, written

ENDLESS = Integral(f(t), (t, 0, oo))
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
    assert is_whole(term(Max(m, n)))
    assert value(term(Max(m, n) - Min(m, n)), {m: 2, n: 5}) == 3


def test_a_float_is_the_decimal_that_it_shows():
    assert term(Float(0.1)) == Rational(1, 10)


def test_an_undeclared_symbol_or_function_is_real():
    assert term(Function("f")(Symbol("x"))) == term(f(x)) == own.f(own.x)


def test_a_bound_variable_loses_its_declaration():
    assert term(Integral(f(p), (p, a, b))) == term(Integral(f(t), (t, a, b)))
    assert term(Sum(f(x), (x, 1, n))).slot.whole


def test_nothing_cancels_before_its_conditions_are_known():
    assert sense(written(Mul(x, 1 / x, evaluate=False))) == All(Unequal(own.x))


@pytest.mark.parametrize(("direction", "side"), [("+", 1), ("-", -1), ("+-", 0)])
def test_a_limit_keeps_its_side(direction, side):
    assert term(Limit(f(x), x, a, direction)) == Lim.of(own.f(own.x), own.x, own.a, side * ONE)


def test_infinite_limits_are_turned_to_face_upward():
    assert term(Limit(f(x), x, -oo)) == term(Limit(f(-x), x, oo))
    assert formula(equal(-oo, Limit(f(x), x, 0))) == Tends(Lim.of(-own.f(own.x), own.x, ZERO, ONE), oo)


@pytest.mark.parametrize(
    "source",
    [
        *(sympy.sin(x), sympy.I, sympy.pi, oo, DiracDelta(x), Symbol("z", imaginary=True)),
        *(Function("z", imaginary=True)(x), Piecewise((1, x > 0)), Integral(f(x), x)),
        *(Integral(f(t), (t, -oo, 0)), Product(f(k), (k, 1, oo)), Integral(f(p), (p, -1, 1))),
        *(Integral(f(k), (k, 0, 1)), Sum(f(p), (p, 0, 3))),
        *(Derivative(f(n), n), Derivative(f(x), (x, n)), Derivative(f(x) ** 2, f(x))),
        *(Limit(f(n), n, 0), Limit(f(p), p, 0, "-")),
    ],
    ids=str,
)
def test_what_is_not_understood_is_rejected(source):
    with pytest.raises(Rejected):
        written(source)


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
    source = as_declared(sample.pick(sample.whole, lambda: sample.partial(own.a, own.b)))
    assert close(value(sample.defined(source), sample.point), value(source, sample.point))
    return True


def raw(kind, *args):
    """An expression that has not been through its constructor."""
    return Basic.__new__(kind, *map(sympify, args))


@pytest.mark.parametrize(
    "source",
    [
        *(raw(exp, x, y), raw(exp), raw(log), raw(log, x, y, 2)),
        *(raw(Abs, x, y), raw(floor, x, y), raw(sign, x, y), raw(Mod, x)),
        *(raw(factorial, n, m), raw(binomial, n), KroneckerDelta(m, n, (0, 3))),
        raw(Limit, f(x), x, 0, Symbol("up")),
        *(raw(Subs, f(x), (x, y), (1,)), raw(Integral, f(t), (t, 1)), raw(Sum, f(k), (k, 0, 4, 2))),
        *(raw(Derivative, f(x), (x, -1)), raw(Derivative, f(x), x), Derivative(f(x), (x, 1000))),
        arbitrary("forged", signs=own.p.signs, lineage=(own.f, (1,)))(x),
        *(f(), l(x, y), jumpy(x, y), raw(Add, x, x > 0), raw(exp, (x, y)), Lambda(x, x), x > 0),
    ],
    ids=lambda source: f"{type(source).__name__}{source.args}",
)
def test_a_form_with_the_wrong_arguments_is_rejected(source):
    with pytest.raises(Rejected):
        written(source)


@pytest.mark.parametrize(
    "source",
    [
        *(raw(Eq, x, y, 1), raw(Not, x > 0, y > 0), raw(Implies, x > 0), raw(And, x > 0, y)),
        *(raw(Eq, x > 0, y > 0), x, Forall(x > 0, Tuple(x, 0)), Forall(x, Tuple(x, 0, 1))),
        *(Converges(), Converges(f(x)), Converges(ENDLESS, Tuple(x)), Converges(ENDLESS, Tuple(x, 0), ONE)),
        *(SmoothAt(l(x), x), SmoothAt(Lambda(x, l(2 * x)), x), SmoothAt(Lambda((x, y), l(x)), x)),
        *(UniformDeaths(), UniformDeaths(l(x))),
    ],
    ids=lambda source: f"{type(source).__name__}{source.args}",
)
def test_a_formula_with_the_wrong_arguments_is_rejected(source):
    with pytest.raises(Rejected):
        formula(source)


@pytest.mark.parametrize(
    ("read", "source"),
    [
        *((written, source) for source in (raw(Pow, x), raw(Pow, x, y, 2), raw(Heaviside, x))),
        *((written, source) for source in (raw(Limit, f(x), x, 0), raw(Subs, f(x), (x,)))),
        *((formula, source) for source in (raw(Gt, x), Forall(x > 0))),
    ],
    ids=lambda part: type(part).__name__,
)
def test_a_form_too_malformed_to_print_is_rejected(read, source):
    with pytest.raises(Rejected):
        read(source)


@pytest.mark.parametrize(
    "claim",
    [
        equal(Integral(f(x), (f(x), 0, 1)), f(x)),
        equal(Sum(f(x), (f(x), 1, 3)), 3 * f(x)),
        equal(Product(f(x), (f(x), 1, 2)), f(x) ** 2),
        equal(Limit(1 - f(x), f(x), 0), 1 - f(x)),
        equal(Subs(f(x), f(x), 0), f(x)),
        Forall(f(x) > 0, Tuple(f(x), 1, 2)),
        Converges(ENDLESS, Tuple(f(x), 0)),
    ],
    ids=str,
)
def test_only_a_symbol_can_be_bound(claim):
    with pytest.raises(Rejected, match="cannot be a bound variable"):
        _ = Problem(claim).parts


@pytest.mark.parametrize(
    ("source", "meaning"),
    [
        (Subs(Subs(x**2, x, 1), x, 2), 1),
        (Subs(Subs(x * y, x, y), y, 2), 4),
        (Subs(f(x) + y, (x, y), (y, 1)), f(1) + 1),
        (Subs(f(x) + y, (x, y), (1, x)), f(1) + x),
        (Subs(Integral(f(x + t), (t, 0, 1)), x, t), Integral(f(t + y), (y, 0, 1))),
    ],
    ids=str,
)
def test_a_subs_is_read_as_nested_and_captures_nothing(source, meaning):
    assert term(source) == term(meaning)


@pytest.mark.parametrize("top", [-2, 0, 1, 4])
def test_factorial_binomial_and_mod_have_their_usual_values(top):
    for bottom in (-1, 0, 2, 5):
        point = {n: top, k: bottom, x: top / 4}
        assert close(value(term(binomial(n, k)), point), binomial(top, bottom))
        assert close(value(term(binomial(x, k)), point), binomial(Rational(top, 4), bottom))
        assert value(term(Mod(n, k + 3) + Mod(n, k - 6)), point) == top % (bottom + 3) + top % (bottom - 6)
    assert value(term(factorial(n + 2)), {n: top}) == factorial(top + 2)


def test_a_factorial_needs_a_whole_number_that_is_not_negative():
    assert sense(written(factorial(n))) == All(formula(n >= 0))
    with pytest.raises(Rejected, match="whole number"):
        sense(written(factorial(x)))


def test_a_quantity_takes_its_derivative_at_its_own_point():
    force = quantity("force", x, -Subs(f(x + t).diff(t), t, 0) / f(x))
    assert term(force(x)) == term(-f(x).diff(x) / f(x))
    assert term(force(x + t)) == term(-f(x + t).diff(t) / f(x + t))


def test_a_float_in_a_lambda_is_not_rounded():
    discount = quantity("discount", t, 1 / (1 + f(t)))
    assert term(substitute(discount(t), {f: Lambda(y, 0.05)})) == Rational(20, 21)


def test_nothing_cancels_when_a_lambda_or_an_argument_is_put_in():
    ratio = quantity("ratio", (x, t), f(x + t) / f(x))
    assert sense(written(substitute(ratio(x, t), {f: Lambda(y, a)}))) == All(formula(Ne(a, 0)))
    assert sense(written(ratio(x, 0))) == All(formula(Ne(f(x), 0)))


def test_a_quantity_and_a_lambda_capture_nothing():
    accrued = quantity("accrued", x, Integral(f(x + t), (t, 0, 1)))
    source = Integral(substitute(accrued(t), {f: Lambda(y, t * y)}), (t, 0, 2))
    assert term(source) == term(Integral(t * (t + y), (y, 0, 1), (t, 0, 2)))


def test_a_quantity_with_the_wrong_arguments_is_rejected():
    doubled = type(quantity("doubled", x, 2 * f(x))(x))
    for args in ([x], [x, f(x)], [x, Lambda((x, y), x)], [x, Lambda(((x, y),), x)], [x, Lambda(x, x), y]):
        with pytest.raises(Rejected):
            written(raw(doubled, *args))
