"""Mass far from the origin, slow tails and singular ends: the right value, or an error that is a bound."""

import numpy as np
import pytest
from sympy import (
    Abs,
    Derivative,
    Function,
    Integral,
    N,
    Piecewise,
    Rational,
    Sum,
    binomial,
    cosh,
    exp,
    factorial,
    gamma,
    log,
    loggamma,
    oo,
    pi,
    sin,
    sqrt,
    symbols,
)

from symbolic_pensions import AccuracyWarning, DivergenceError, lambdify

pytestmark = pytest.mark.filterwarnings("error")

t, k, x, p = symbols("t k x p")
f = Function("f")
POSITIVE = (t, 0, oo)


def lognormal(median, sigma, at=t):
    return exp(-(log(at / median) ** 2) / (2 * sigma**2)) / (at * sigma * sqrt(2 * pi))


def normal(mean, sigma):
    return exp(-((t - mean) ** 2) / (2 * sigma**2)) / (sigma * sqrt(2 * pi))


PAY = lognormal(60_000, Rational(1, 10))
_z = (t - 60_000) / 10


@pytest.mark.parametrize(
    "total",
    [
        Integral(PAY, POSITIVE),
        Integral(PAY, (t, 0, 10**12)),
        Integral((exp(-t) + PAY) / 2, POSITIVE),
        Integral(Piecewise((PAY, t > 0), (0, True)), (t, -oo, oo)),
        Integral(lognormal(10**9, Rational(1, 10**4)), POSITIVE),
        Integral(normal(-(10**6), 5), (t, -oo, oo)),
        Integral(normal(60_000, 1), (t, 59_000, oo)),
        Integral(normal(0, Rational(1, 10**5)), (t, -1, 2)),
        Integral(exp(-(t**2) / 2 + 1000 * t - 500_000) / sqrt(2 * pi), POSITIVE),
        Integral(t**99 * exp(-t / 600) / 600**100 / factorial(99), POSITIVE),
        Integral(exp(-_z) / (1 + exp(-_z)) ** 2 / 10, POSITIVE),
        Integral(exp(-_z - exp(-_z)) / 10, POSITIVE),
        Integral(1 / cosh(_z) ** 2 / 20, POSITIVE),
        Integral(exp(-t), (t, 0, 10**12)),
        Sum(lognormal(6000, Rational(1, 50), k), (k, 1, oo)),
        Sum(exp(k * log(2000) - 2000 - loggamma(k + 1)), (k, 0, oo)),
        Sum(exp(-200) * 200**k / factorial(k), (k, 0, oo)),
        Sum(binomial(1100, k) / 2**1100, (k, 0, 1100)),
    ],
    ids=lambda total: str(total)[:60],
)
def test_a_density_adds_up_to_one_wherever_it_lies(total):
    assert lambdify((), total)() == pytest.approx(1, rel=1e-10)


def test_each_row_has_its_own_peak_and_a_slope_passes_through():
    medians, mean = np.array([1, 600, 6e4, 6e9]), Integral(t * lognormal(x, Rational(1, 10)), POSITIVE)
    values, slopes = lambdify(x, (mean, Derivative(mean, x)))(medians)
    assert values == pytest.approx(medians * np.exp(0.005), rel=1e-10)
    assert slopes == pytest.approx(np.exp(0.005), rel=1e-9)


def test_far_mass_with_digits():
    assert abs(lambdify((), Integral(PAY, POSITIVE), digits=20)() - 1) < 1e-20


@pytest.mark.parametrize("ends", [(0, oo), (-oo, oo), (0, 10**9)], ids=str)
def test_the_mass_of_a_callable_is_looked_for(ends):
    value = lambdify((), Integral(f(t), (t, *ends)), {f: lambda pay: np.exp(-(((pay - 6e4) / 100) ** 2))})()
    assert value == pytest.approx(100 * np.sqrt(np.pi), rel=1e-10)


def test_mass_that_is_not_found_is_a_warning():
    with pytest.warns(AccuracyWarning, match="no mass was found"):
        lambdify((), Integral(f(t), POSITIVE), {f: lambda pay: np.exp(-((pay - 1e9) ** 2))})()
    with pytest.warns(AccuracyWarning, match="out of reach"):
        lambdify((), Sum(lognormal(10**9, Rational(1, 10), k), (k, 1, oo)))()


@pytest.mark.parametrize(
    ("total", "exact"),
    [
        (Integral(1 / (t * log(t) ** 2), (t, 2, oo)), 1 / log(2)),
        (Integral(1 / (t * log(-t) ** 3), (t, -oo, -2)), -1 / log(2) ** 2 / 2),
        (Integral(t**-1.01, (t, 1, oo)), 100),
        (Sum(1 / (k * log(k) ** 2), (k, 2, oo)), 2.10974280123689),
        (Integral(t**-0.99, (t, 0, 1)), 100),
        (Integral(t**-0.99, (t, 1, 0)), -100),
        (Integral(1 / (t * log(t) ** 2), (t, 0, 0.5)), 1 / log(2)),
        (Integral((t - Rational(1, 3)) ** -0.9, (t, Rational(1, 3), Rational(4, 3))), 10),
        (Integral(1 / sqrt(1 - t**2), (t, -1, 1)), pi),
        (Integral(t**-0.98 * exp(-t) / gamma(Rational(1, 50)), POSITIVE), 1),
        (Integral(f(t), (t, 0, 1)), 10),
    ],
    ids=str,
)
def test_slow_tails_and_singular_ends(total, exact):
    assert lambdify((), total, {f: lambda at: at**-0.9})() == pytest.approx(float(exact), rel=1e-10)


def test_a_singular_end_that_moves():
    integral = Integral((x - t) ** -p, (t, 0, x))
    values, slopes = lambdify((x, p), (integral, Derivative(integral, x)))([0.3, 2, 2], [0.5, 0.75, -1])
    assert values == pytest.approx([2 * 0.3**0.5, 4 * 2**0.25, 2], rel=1e-10)
    assert slopes == pytest.approx([0.3**-0.5, 2**-0.75, 2], rel=1e-10)


def test_a_slow_tail_with_digits():
    found = lambdify((), Integral(1 / (t * log(t) ** 2), (t, 2, oo)), digits=15)()
    assert abs(found - N(1 / log(2), 30)) < 1e-15


@pytest.mark.parametrize(
    ("total", "exact"),
    [
        (Integral(1 / (t * log(t) * log(log(t)) ** 2), (t, 3, oo)), 1 / log(log(3))),
        (Integral(f(t), (t, 2, oo)), 1 / log(2) ** 3 / 3),
        (Integral(sin(t) ** 2 / t**2, POSITIVE), pi / 2),
        (Integral(Abs(t - 1) ** -0.75, (t, 0, 2)), 8),
    ],
    ids=str,
)
def test_a_stated_error_is_a_bound(total, exact):
    with pytest.warns(AccuracyWarning, match="integral over t is good only to about") as told:
        found = lambdify((), total, {f: lambda at: 1 / (at * np.log(at) ** 4)})()
    stated = float(str(told[0].message).split()[-1])
    assert abs(found / float(exact) - 1) <= stated < 0.01


@pytest.mark.parametrize(
    "total",
    [
        Integral(1 / (t * log(t)), (t, 2, oo)),
        Integral(t**-1.01, (t, 0, 1)),
        Integral(1 / (t * log(t)), (t, 0, 0.5)),
        Sum(1 / (k * log(k)), (k, 2, oo)),
    ],
    ids=str,
)
def test_slow_divergence_is_still_an_error(total):
    with pytest.raises(DivergenceError):
        lambdify((), total)()
