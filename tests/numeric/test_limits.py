"""Limits, taken numerically."""

import numpy as np
import pytest
from sympy import (
    Abs,
    Function,
    Integral,
    Limit,
    N,
    Piecewise,
    Rational,
    Sum,
    exp,
    log,
    oo,
    sin,
    sqrt,
    symbols,
)

from symbolic_pensions import lambdify
from symbolic_pensions.numeric.lambdify import DivergenceError

pytestmark = pytest.mark.filterwarnings("error")

x, t, i = symbols("x t i", real=True)
k, n = symbols("k n", integer=True)
PENSION = Piecewise((0, x < 65), (1, True))


@pytest.mark.parametrize(
    ("limit", "exact"),
    [
        (Limit(PENSION, x, 65, "-"), 0),
        (Limit(PENSION, x, 65, "+"), 1),
        (Limit(Piecewise((0, x < 5000), (1, True)), x, oo), 1),
        (Limit(sin(x) / x, x, 0, "+-"), 1),
        (Limit(x * log(x), x, 0), 0),
        (Limit(exp(x), x, -oo), 0),
        (Limit(sqrt(x**2 + x) - x, x, oo), Rational(1, 2)),
        (Limit(1 / (1 + x / 10**9), x, oo), 0),
        (Limit(log(Integral(exp(x * t) / 35, (t, 30, 65))) / x, x, 0), Rational(95, 2)),
        (Limit(exp(x / 20) * (20 - Integral(exp(-t / 20), (t, 0, x))), x, oo), 20),
        (Limit(Sum(exp(-k / n) / n, (k, 0, n - 1)), n, oo), 1 - exp(-1)),
    ],
    ids=str,
)
def test_known_limits(limit, exact):
    assert abs(lambdify((), limit, digits=20)() - N(exact, 40)) < 1e-19


def test_the_force_of_interest_for_an_array_of_rates():
    rates = np.array([0.03, 0.05, 0.03, 0])
    assert lambdify(i, Limit(n * ((1 + i) ** (1 / n) - 1), n, oo))(rates) == pytest.approx(np.log1p(rates))


def test_growth_without_bound_is_infinite():
    limits = Limit(1 / x, x, 0), Limit(log(x), x, 0), Limit(exp(x / 20), x, oo), Limit(1 / x**2, x, 0, "+-")
    assert lambdify((), limits)() == (np.inf, -np.inf, np.inf, np.inf)


@pytest.mark.parametrize(
    "limit",
    [
        Limit(Abs(x) / x, x, 0, "+-"),
        Limit(1 / x, x, 0, "+-"),
        Limit(sin(x), x, oo),
        Limit(x * sin(x), x, oo),
        Limit((-1) ** n, n, oo),
        Limit(n * (-1) ** n, n, oo),
    ],
    ids=str,
)
def test_a_limit_that_does_not_exist_is_an_error(limit):
    with pytest.raises(DivergenceError, match="the limit in"):
        lambdify((), limit)()


def test_a_callable_in_floats_is_not_approached_past_its_resolution():
    f = Function("f")
    slope = lambdify(x, Limit((f(x + t) - f(x)) / t, t, 0), {f: np.sin})
    assert slope(1) == pytest.approx(np.cos(1), rel=1e-10)
