"""Removable singularities, cancellation and underflow."""

import mpmath
import numpy as np
import pytest
from sympy import Abs, Derivative, Function, Integral, Lambda, cos, exp, log, sin, symbols

from symbolic_pensions import lambdify

pytestmark = pytest.mark.filterwarnings("error")

x, n, i, delta, tau = symbols("x n i delta tau", real=True)
l, m = symbols("l m", cls=Function)
CERTAIN = (1 - exp(-delta * n)) / delta
DUE = (1 - (1 + delta) ** -n) / (delta / (1 + delta))


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize(
    ("expr", "limit", "slope"),
    [
        (CERTAIN, 10, -50),
        (CERTAIN.expand(), 10, -50),
        (DUE, 10, -45),
        ((DUE - n * (1 + delta) ** -n) / delta, 55, -385),
        ((1 - exp(-delta * n) * (1 + delta * n)) / delta**2, 50, -1000 / 3),
        (Derivative(CERTAIN, delta), -50, 1000 / 3),
        (sin(delta) / delta, 1, 0),
    ],
    ids=str,
)
def test_annuities_at_and_near_zero_interest(expr, limit, slope, digits):
    forces = np.array([0, 1e-200, 1e-18, 1e-17, -1e-12, 1e-9])
    values = lambdify((delta, n), expr, digits=digits)(forces, 10)
    assert values.astype(float) == pytest.approx(limit + slope * forces, rel=1e-14)


def test_no_force_is_too_large_to_repair_and_too_small_for_floats():
    forces = np.logspace(-12, 0, 49)
    increasing = (CERTAIN - n * exp(-delta * n)) / delta
    with mpmath.workdps(60):
        exact = [float((-mpmath.expm1(-d) / d - mpmath.exp(-d)) / d) for d in map(mpmath.mpf, forces)]
    assert lambdify((delta, n), increasing)(forces, 1) == pytest.approx(exact, rel=1e-10)


def test_interest_equal_to_growth():
    value = lambdify((delta, tau, n), CERTAIN.subs(delta, delta - tau))
    assert value(0.05, [0.05, np.nextafter(0.05, 1)], 10) == pytest.approx(10, rel=1e-14)


@pytest.mark.parametrize("density", [Lambda(x, 1 / 35), lambda age: np.full(age.shape, 1 / 35)])
def test_the_average_age_at_zero_force_is_the_mean_age(density):
    average = log(Integral(exp(delta * x) * m(x), (x, 30, 65))) / delta
    forces = np.array([0, 1e-17, 1e-9])
    assert lambdify(delta, average, {m: density})(forces) == pytest.approx(
        47.5 + forces * 35**2 / 24, rel=1e-11
    )


def test_poles_and_jumps_are_not_removed():
    pole, even_pole, jump, zero = lambdify(x, (cos(x) / x, cos(x) / x**2, Abs(x) / x, (1 - cos(x)) / x))(0)
    assert (pole, even_pole, zero) == (np.inf, np.inf, 0)
    assert np.isnan(jump)
    assert np.isnan(lambdify((x, n), (x - n) / (x + n))(0, 0))


def test_a_ratio_of_tiny_survivals_does_not_underflow():
    value = lambdify(x, l(x + 1) / l(x), {l: Lambda(x, exp(-exp(x / 10)))})(70)
    assert value == pytest.approx(8.14923190949863e-51, rel=1e-11, abs=0)


def test_a_difference_with_a_harmless_denominator_is_still_repaired():
    assert lambdify(i, (1 - (1 + i) ** -10) / i)(1e-12) == pytest.approx(10 - 55e-12, rel=1e-14)


def test_members_share_one_repair():
    calls = []

    def term(age):
        calls.append(age.size)
        return 65 - age

    salaries = np.linspace(1e4, 1e5, 1000)
    value = lambdify((x, n, delta), x * CERTAIN.subs(n, l(n)), {l: term})
    assert value(salaries, 55, 0) == pytest.approx(10 * salaries, rel=1e-14)
    assert sum(calls) < 20
