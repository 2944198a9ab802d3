"""Integrals: nested, with kinks, over infinite ranges, and shared between ages."""

import mpmath
import numpy as np
import pytest
from sympy import (
    Abs,
    Function,
    Integral,
    Lambda,
    Min,
    N,
    Piecewise,
    Rational,
    cos,
    exp,
    floor,
    log,
    oo,
    pi,
    sin,
    sqrt,
    symbols,
)

from symbolic_pensions import lambdify
from symbolic_pensions.numeric.lambdify import DivergenceError
from symbolic_pensions.tables.life import LifeTable

pytestmark = pytest.mark.filterwarnings("error")

x, y, u, s, t, delta = symbols("x y u s t delta", real=True)
l, mu = symbols("l mu", cls=Function)
TABLE = LifeTable([0.2, 0.5, 1], 60, radix=100)
ON_TABLE = {l: TABLE.l, mu: TABLE.mu}
GOMPERTZ = {l: Lambda(x, exp(-exp(x / 10 - 8)))}

KNOWN = [
    (Integral(s, (s, 0, t), (t, 0, 1)), Rational(1, 6)),
    (Integral(t * Integral(t, (t, 0, t)), (t, 0, 1)), Rational(1, 8)),
    (Integral(t, (t, 2, 0)), -2),
    (Integral(Piecewise((1, (t > 65) & (t < 66)), (0, True)), (t, 0, 120)), 1),
    (Integral(Piecewise((1, (t - 65) ** 2 < 1), (0, True)), (t, 0, 120)), 2),
    (Integral(floor(t) + Abs(t - 1) + Min(t, 2), (t, 0, 3)), Rational(19, 2)),
    (Integral(exp(-((t - 65) ** 2)), (t, 0, oo)), sqrt(pi)),
    (Integral(exp(-t) + exp(-((t - 1000) ** 2)), (t, 0, oo)), 1 + sqrt(pi)),
    (Integral(1 / (1 + t**2), (t, -oo, oo)), pi),
    (Integral(exp(-t), (t, oo, 0)), -1),
    (Integral(exp(-t), (t, 0, 10**6)), 1),
    (Integral(exp(-t / 10**6), (t, 0, oo)), 10**6),
    (Integral(t ** Rational(-11, 10), (t, 1, oo)), 10),
    (Integral(1 / sqrt(t) + log(t), (t, 0, 1)), 1),
]


@pytest.mark.parametrize(("integral", "exact"), KNOWN, ids=str)
def test_known_integrals(integral, exact):
    assert lambdify((), integral)() == pytest.approx(float(exact), rel=1e-10)
    assert abs(lambdify((), integral, digits=20)() - N(exact, 40)) < 1e-20 * abs(exact)


@pytest.mark.parametrize(
    "integral",
    [
        Integral(1 / t**2, (t, -1, 1)),
        Integral(1 / t, (t, -1, 1)),
        Integral(1 / t**9, (t, 0, 1)),
        Integral(1 / (1 - t), (t, 0, 1)),
        Integral(1 / t, (t, 1, oo)),
        Integral(exp(t / 50), (t, 0, oo)),
        Integral(exp(-t) + exp(t / 20 - 50), (t, 0, oo)),
        Integral(sin(2 * pi * t), (t, 0, oo)),
    ],
    ids=str,
)
def test_divergence_is_an_error(integral):
    with pytest.raises(DivergenceError, match="integral over t"):
        lambdify((), integral)()


def test_divergence_is_an_error_with_digits():
    with pytest.raises(DivergenceError):
        lambdify(delta, Integral(exp(-delta * t), (t, 0, oo)), digits=20)(-0.01)


def test_a_difference_of_equals_is_not_taken_for_divergence():
    assert abs(lambdify(x, Integral(x * sin(t) ** 2 + x * cos(t) ** 2 - x, (t, 0, 9)))(1e5)) < 1e-9


@pytest.mark.parametrize("jump", np.linspace(0.01, 2.99, 12))
def test_a_jump_hidden_in_a_callable_is_found(jump):
    value = lambdify((), Integral(l(t), (t, 0, 3)), {l: lambda age: age > jump})()
    assert value == pytest.approx(3 - jump, rel=1e-10)


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("end", [63, 120, oo])
def test_everyone_dies_by_the_end_of_a_closed_table(end, digits):
    deaths = Integral(l(y) / l(x) * mu(y), (y, x, end))
    lifetime = Integral(l(x + t) / l(x), (t, 0, end - x))
    certain, years = lambdify(x, (deaths, lifetime), ON_TABLE, digits)([60, 60.5, 62, 62.9])
    assert certain.astype(float) == pytest.approx(1, rel=1e-12)
    assert years.astype(float) == pytest.approx([1.7, 49 / 36, 0.5, 0.05], rel=1e-12)


def test_an_open_table_is_not_extended():
    with pytest.raises(ValueError, match="no value at age"):
        lambdify(x, Integral(l(y), (y, x, oo)), {l: LifeTable([0.2, 0.5], 60).l})([60, 60.5, 61])


def test_three_nested_integrals_to_thirty_digits():
    nested = Integral(l(y) / l(30), (y, u, 90), (u, x, 90), (x, 30, 90))
    with mpmath.workdps(35):
        lives = lambda age: mpmath.exp(mpmath.exp(-5) - mpmath.exp(age / 10 - 8))  # noqa: E731
        expected = mpmath.quad(lambda age: (age - 30) ** 2 / 2 * lives(age), [30, 60, 90])
        assert abs(lambdify((), nested, GOMPERTZ, digits=30)() / expected - 1) < 1e-30


SHARED = [
    Integral(exp(-delta * (y - x)) * l(y) / l(x), (y, u, 110), (u, x, 110)),
    Integral(exp(-delta * t) * l(x + t) / l(x), (t, 0, oo)),
    Integral(l(x + t), (t, 0, Rational(1, 10**9))),
    Integral((y - x) ** 2 * l(y) + (y - x) * exp(-y), (y, x, x + Rational(1, 1000))),
    Integral(exp(-20 * (x - y)), (y, 0, x)),
    Integral(1 / (y - 50), (y, x, x + 1)),
    Integral((1 - exp(-delta * (y - x))) / delta, (y, 65, x)),
]


@pytest.mark.parametrize("force", [0.05, 0, np.tile([0.01, 0.08], 6)], ids=["5%", "0%", "two rates"])
@pytest.mark.parametrize("integral", SHARED, ids=str)
def test_many_ages_at_once_agree_with_one_at_a_time(integral, force):
    ages = np.array([20, 20.5, 31.7, 44, 56.1, 65, 65 + 1e-3, 80.2, 99, 109.999, 110, 140.3])
    value = lambdify((x, delta), integral, GOMPERTZ)
    singly = [value(*point) for point in np.broadcast(ages, force)]
    assert value(ages, force) == pytest.approx(singly, rel=1e-10, abs=0)


def test_the_work_does_not_grow_with_the_number_of_ages():
    points = []

    def lives(age):
        points.append(age.size)
        return np.exp(-age / 50)

    ages = np.linspace(20, 60, 5000)
    annuities = lambdify(x, Integral(exp(-t / 20) * l(x + t) / l(x), (t, 0, 30)), {l: lives})(ages)
    assert annuities == pytest.approx(-np.expm1(-0.07 * 30) / 0.07, rel=1e-12)
    assert sum(points) < 2 * len(ages)


def test_rounding_in_the_corner_of_a_nested_integral_is_no_shortfall():
    nested = Integral(1 - exp(-t * x / 20), (t, 0, u), (u, 0, x), (x, 0, 10))
    single = Integral((x - t) * (1 - exp(-t * x / 20)), (t, 0, x), (x, 0, 10))
    assert lambdify((), nested)() == pytest.approx(lambdify((), single)(), rel=1e-12)
    years = Integral(l(x) * Integral(l(x + t) / l(x), (t, 0, oo)), (x, 60, oo))
    assert lambdify((), years, ON_TABLE)() == pytest.approx(530 / 3, rel=1e-12)
