"""Enclosures hold the values that mpmath finds by other means, on seeded random formulas."""

from dataclasses import replace
from random import Random

import mpmath
import pytest
from sympy import (
    Abs,
    Derivative,
    Integral,
    Limit,
    Max,
    Piecewise,
    Rational,
    S,
    Subs,
    Sum,
    Symbol,
    exp,
    floor,
    lambdify,
    log,
    oo,
    pi,
    sin,
    sqrt,
)

from symbolic_pensions.kernel.syntax import rebuild
from symbolic_pensions.witness.bounds.cover import NO_VARIABLES
from symbolic_pensions.witness.bounds.expansions import Expander
from symbolic_pensions.witness.bounds.intervals import Span, enclose, iv
from symbolic_pensions.witness.bounds.reduction import reduced
from symbolic_pensions.witness.bounds.signs import signs
from symbolic_pensions.witness.bounds.terms import Exp, Flat, Log, Unknown
from symbolic_pensions.witness.bounds.translation import Scope, formula_of

x, y, k = Symbol("x", real=True), Symbol("y", real=True), Symbol("k", integer=True)
m = Symbol("m", integer=True)
FLAT = Piecewise((exp(-1 / (2 - x)), x < 2), (0, True))
TRIALS = 30


def formula(random, depth=3):
    """A formula with a value for all x > 0. Its breaks are at multiples of 1/2."""
    if depth == 0:
        return random.choice([x, x, 1 / x, exp(-x / 3), log(1 + x), S(2), Rational(-1, 3), sqrt(x), x - 2])
    a, b = formula(random, depth - 1), formula(random, random.randrange(depth))
    return random.choice(
        [
            lambda: a + b,
            lambda: a - b,
            lambda: a * b,
            lambda: a / (1 + b**2),
            lambda: exp(-(a**2)),
            lambda: log(1 + a**2),
            lambda: (1 + a**2) ** Rational(-1, 3),
            lambda: a * sin(b / (1 + b**2)),
            lambda: Piecewise((a, x < Rational(3, 2)), (b, True)),
            lambda: a * Abs(x - 2) + floor(x),
            lambda: a * FLAT + b,
        ]
    )()


def formulas(seed):
    random = Random(seed)
    for _ in range(TRIALS):
        expr = formula(random, random.choice([1, 2, 2, 3]))
        yield random, expr, lambdify(x, expr, "mpmath")


def value_of(expr, panels=2):
    return enclose(reduced(Scope()(expr), NO_VARIABLES), replace(NO_VARIABLES, panels=panels))


def holds(enclosure, value, error=1e-20):
    return 0 in enclosure - value + iv.mpf([-error, error]) * (1 + abs(value))


def total(kind, body, *limits):
    return rebuild(kind(1, limits), [body, S(limits)])


def known(work):
    try:
        return work()
    except Unknown:
        return None


@pytest.fixture(autouse=True)
def _many_digits():
    with mpmath.workdps(30):
        yield


def test_signs_include_those_at_points_of_the_span():
    decided = 0
    for random, expr, numeric in formulas(1):
        lower, upper = random.choice([(0, S.Half), (1, 2), (2, Rational(9, 4)), (3, 9), (128, oo)])
        box = NO_VARIABLES.where(x, Span(S(lower), S(upper), is_open=True))
        possible = signs(reduced(Scope()(expr), box), box)
        points = [lower + mpmath.mpf(min(upper - lower, 500)) * random.random() ** 3 for _ in range(20)]
        assert {int(mpmath.sign(v)) for v in map(numeric, points) if abs(v) > 1e-20} <= possible, expr
        decided += len(possible) == 1
    assert decided > TRIALS * 0.7


def test_an_expansion_holds_the_values_from_its_start_on():
    expanded = 0
    for random, expr, numeric in formulas(2):
        start = random.choice([8, 40, 1000])
        expand, box = Expander(x, S(start), NO_VARIABLES), NO_VARIABLES.where(x, Span(S(start), oo))
        if bounds := known(lambda: expand.bounds(expand(reduced(Scope()(expr), box)))):  # noqa: B023
            expanded += 1
            for point in map(S, (start, start + 1, 3 * start, 50 * start)):
                logs = point, Log(point), Log(Log(point))
                sizes = [Exp(sum(a * b for a, b in zip(scale, logs, strict=True))) for scale, _ in bounds]
                found = sum(
                    factor * enclose(s, NO_VARIABLES) for s, (_, factor) in zip(sizes, bounds, strict=True)
                )
                assert holds(found, numeric(mpmath.mpf(point))), (expr, point)
    assert expanded > TRIALS * 0.7


def test_an_integral_is_enclosed():
    narrow = 0
    for _, expr, numeric in formulas(3):
        if (found := known(lambda: value_of(total(Integral, expr, x, S.Half, 3), 6))) is not None:  # noqa: B023
            with mpmath.workdps(15):
                assert holds(found, mpmath.quad(numeric, [0.5, 1, 1.5, 2, 3]), 1e-11), expr
            narrow += found.delta.b < 0.1
    assert narrow > TRIALS * 0.7


def test_an_infinite_sum_is_enclosed():
    enclosed = 0
    for _, expr, numeric in formulas(4):
        body = (expr * exp(-x / 2)).xreplace({x: k})
        if (found := known(lambda: value_of(total(Sum, body, k, 1, oo)))) is not None:  # noqa: B023
            assert holds(found, sum(numeric(mpmath.mpf(n)) * mpmath.exp(-n / 2) for n in range(1, 160))), expr
            enclosed += 1
    assert enclosed > TRIALS * 0.7


@pytest.mark.parametrize("power", range(5))
def test_a_flat_function_is_enclosed_on_both_sides_of_its_peak(power):
    for lower, upper in [(-1, 0), (-1, 0.125), (0, 3), (0.375, 0.75), (2, 9), (0.25, oo)]:
        span = Span(Rational(lower), upper if upper is oo else Rational(upper))
        found = enclose(Flat(x, S(power)), NO_VARIABLES.where(x, span))
        for point in mpmath.linspace(lower, min(upper, 40), 97):
            assert holds(found, mpmath.exp(-1 / point) / point**power if point > 0 else 0)
        assert found.b < 5


def test_a_derivative_is_enclosed():
    for _, expr, numeric in formulas(5):
        found = value_of(Subs(Derivative(expr, x), x, Rational(5, 4)))
        assert holds(found, mpmath.diff(numeric, 1.25)), expr


@pytest.mark.parametrize(
    ("expr", "value"),
    [
        (Limit((1 + 2 / x) ** x, x, oo), exp(2)),
        (Limit((exp(x) - 1 - x) / x**2, x, 0, "+-"), S.Half),
        (Limit(x * log(x), x, 0), 0),
        (Limit(x**x, x, 0), 1),
        (Limit(sqrt(x**2 + x) - x, x, oo), S.Half),
        (Limit(floor(x) / x, x, oo), 1),
        (Limit(sin(x) / x, x, -oo), 0),
        (Limit(floor(x), x, 3, "-"), 2),
        (Limit(log(x), x, 0), -oo),
        (Limit(-exp(x**2), x, oo), -oo),
        (Limit(x**9 * exp(-(2**x)), x, oo), 0),
        (total(Integral, total(Integral, Max(0, 3 - x - y), y, 0, oo), x, 0, oo), Rational(9, 2)),
        (Limit(total(Sum, 1 / (1 + k / m), k, 1, m) / m, m, oo), log(2)),
        (Limit(total(Sum, log(1 + (k + 1) / m) - log(1 + k / m), k, 0, 2 * m), m, oo), log(3)),
        (Limit(m / total(Sum, sqrt(1 + k / m), k, 0, 3 * m), m, oo), Rational(3, 14)),
        (Subs(Derivative(FLAT, x, 2), x, 2), 0),
        (Subs(Derivative(FLAT, x, 2), x, 1), -exp(-1)),
        ((1 + sqrt(2)) ** 2 / (3 - sqrt(2)), (13 + 9 * sqrt(2)) / 7),
        (total(Integral, Abs(x), x, 2, -1), Rational(-5, 2)),
        (total(Integral, 1 / (100 - x), x, 0, 60), -log(Rational(2, 5))),
        (total(Integral, sqrt(1 + 2 * x), x, 4, 12), Rational(98, 3)),
        (total(Sum, k**2 / 2**k, k, 0, oo), 6),
        (total(Sum, k**3, k, 1, 10**9), (10**9 * (10**9 + 1) // 2) ** 2),
        (Subs(Derivative(total(Integral, Piecewise((1, y < x), (3, True)), y, 0, 9), x), x, 4), -2),
    ],
    ids=str,
)
def test_an_exact_value(expr, value):
    assert formula_of(reduced(Scope()(expr), NO_VARIABLES)) == value


@pytest.mark.parametrize(
    ("expr", "value"),
    [
        (total(Sum, 1 / k**2, k, 1, oo), pi**2 / 6),
        (total(Sum, 1 / k**4, k, 1, 10**12), pi**4 / 90),
        (total(Integral, 1 / (1 + x**2), x, -oo, oo), pi),
        (total(Integral, x ** Rational(-101, 100), x, 1, oo), S(100)),
        (total(Integral, exp(-(x**2)), x, oo, 0), -sqrt(pi) / 2),
        (Limit(total(Integral, 1 / (1 + y**2), y, 1, 2 * x + 3), x, oo), pi / 4),
        (Limit(total(Sum, 1 / k**2, k, 1, x), x, oo), pi**2 / 6),
        (Limit(total(Integral, exp(x * y) / (1 + y**2), y, 0, 1), x, 0), pi / 4),
        (Limit(total(Sum, k / (1 + k / m), k, m, 3 * m - 1) / m**2, m, oo), 2 - log(2)),
        (total(Integral, 1 / sqrt(1 - x), x, 0, 1), S(2)),
    ],
    ids=str,
)
def test_a_tail_is_bounded(expr, value):
    found = value_of(expr, 40)
    assert holds(found, mpmath.mpf(value.evalf(30)))
    assert found.delta.b < 0.01


@pytest.mark.parametrize(
    "expr",
    [
        Limit(sin(x), x, oo),
        Limit(total(Integral, sin(y), y, 0, x), x, oo),
        Limit(floor(x), x, 3, "+-"),
        Limit(x - floor(x), x, oo),
        Limit(total(Sum, 1 / k, k, 1, m), m, oo),
        Limit(floor(total(Sum, 1 / (m * (1 + k / m) ** 2), k, 1, m) * 2), m, oo),
        Limit(total(Sum, 1 / (1 + k / m), k, 1, m) - m * log(2), m, oo),
        total(Sum, 1 / k, k, 1, oo),
        total(Sum, (-1) ** k / k, k, 1, oo),
        total(Integral, 1 / x, x, -1, 2),
        total(Integral, 1 / (x**2 - 2) ** 2, x, 0, 2),
        Subs(Derivative(x * Piecewise((1, x > 0), (2, True)), x), x, 0),
        Subs(Derivative(total(Integral, y**3 * exp(-(y**2) * x), x, 0, oo), y), y, 0),
    ],
    ids=str,
)
def test_what_has_no_value_has_no_enclosure(expr):
    with pytest.raises(Unknown):
        value_of(expr)
