"""Derivatives of anything, carried by dual numbers."""

import numpy as np
import pytest
from sympy import Abs, Derivative, Function, Integral, Limit, Piecewise, Product, Sum, exp, oo, symbols

from symbolic_pensions import lambdify, makeham
from symbolic_pensions.tables.life import LifeTable

pytestmark = pytest.mark.filterwarnings("error")

x, y, t, k = symbols("x y t k", real=True)
l, mu, f = symbols("l mu f", cls=Function)
TABLE = LifeTable([0.2, 0.5, 1], 60, radix=100)


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(
    ("derivative", "at_four"),
    [
        (Derivative(x * Derivative(x**3, x), x), 144),
        (Derivative(Integral(t * x, (t, x, x**2)), x), 616),
        (Derivative(Integral(t, (t, 4, x)), x, 2), 1),
        (Derivative(Integral(exp(-x * t), (t, 0, oo)), x), -1 / 16),
        (Derivative(Integral(Piecewise((t, t >= x), (0, True)), (t, 0, 100)), x), -4),
        (Derivative(Integral(Piecewise((1, t**2 >= x), (0, True)), (t, 0, 9)), x, 2), 1 / 32),
        (Derivative(Sum(x**-k, (k, 0, oo)), x), -1 / 9),
        (Derivative(Product(x - k, (k, 2, 4)), x), 2),
        (Derivative(Limit((exp(x**2 * t) - 1) / t, t, 0), x), 8),
        (Derivative(Abs(4 - x), x), 1),
    ],
    ids=str,
)
def test_known_derivatives(derivative, at_four, digits):
    assert float(lambdify(x, derivative, digits=digits)(4)) == pytest.approx(at_four, rel=1e-11)


def test_mixed_partial_derivatives():
    assert lambdify((x, y), Derivative(x**2 * y**3, x, y))(2, 3) == 108


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("ages", [60, 61, 61.25, [60, 60.5, 61, 61.25, 62, 62.75]], ids=str)
def test_thiele_holds_on_a_table_even_at_whole_ages(ages, digits):
    annuity = Integral(exp(-t / 20) * l(x + t) / l(x), (t, 0, oo))
    insurance = Integral(exp(-t / 20) * l(x + t) / l(x) * mu(x + t), (t, 0, oo))
    for value, paid in ((annuity, 1), (insurance, mu(x))):
        residual = Derivative(value, x) - (mu(x) + 0.05) * value + paid
        found = lambdify(x, residual, {l: TABLE.l, mu: TABLE.mu}, digits)(ages)
        assert np.max(abs(found)) < (1e-18 if digits else 1e-12)


def test_at_a_kink_the_derivative_is_taken_as_the_variable_grows():
    assert lambdify(x, (Derivative(l(x), x), Derivative(l(122 - x), x)), {l: TABLE.l})(61) == (-40, 20)


def test_a_plain_callable_is_differenced():
    partials = lambdify(
        (x, y), (Derivative(f(x, y), x), Derivative(f(x, x), x)), {f: lambda a, b: np.sin(a) * b}
    )
    assert partials(1, 3) == pytest.approx((3 * np.cos(1), np.cos(1) + np.sin(1)), rel=1e-10)


def test_a_sum_has_no_derivative_by_its_bound():
    with pytest.raises(ValueError, match="no derivative with respect to its bounds"):
        lambdify(x, Derivative(Sum(k, (k, 0, x)), x))(3)


def test_a_force_of_mortality_outlives_the_underflow_of_its_law():
    law = makeham(0.00022, 2.7e-6, 1.124)
    force = -Derivative(l(y), y) / l(y)
    assert lambdify(y, force, {l: law.l})(200) == pytest.approx(0.00022 + 2.7e-6 * 1.124**200, rel=1e-9)
    # At no interest everyone is paid in the end, so the fund is the number of lives above 65.
    fund = Integral(l(x) * Integral(l(y) / l(x) * force, (y, x, oo)), (x, 65, oo))
    paid, lives = lambdify((), [fund, Integral(l(x), (x, 65, oo))], {l: law.l})()
    assert paid == pytest.approx(lives, rel=1e-9)
