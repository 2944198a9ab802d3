import math

import pytest
from sympy import Lambda, Rational, Symbol, exp

from symbolic_pensions import constant_force, lambdify, prove, substitute
from symbolic_pensions.actuarial.continuous.accrual import M, fully_accrued, x_theta
from symbolic_pensions.actuarial.continuous.growth import a_bar, a_bar_at, n, s_bar, theta
from symbolic_pensions.actuarial.continuous.methods import (
    CostMethod,
    entry_age,
    entry_age_level,
    initial,
    terminal,
    unit_credit,
)
from symbolic_pensions.actuarial.continuous.plan import a, a_r, ages, beta, delta, l, mu, r, x


def test_annuities_certain_cover_a_force_of_zero():
    values = lambdify((n, theta), [a_bar(n), s_bar(n), a_bar_at(n, -theta)])
    assert values(10, 0) == pytest.approx((10, 10, 10))
    accumulated = (math.exp(0.5) - 1) / 0.05
    assert values(10, 0.05) == pytest.approx(((1 - math.exp(-0.5)) / 0.05, accumulated, accumulated))


def test_annuity_and_force_under_a_constant_force():
    functions = {l: constant_force(0.04).l, beta: Lambda(x, exp((x - r) / 100))}
    assert lambdify((r, delta), [a_r, mu(r)], functions)(65, 0.05) == pytest.approx((1 / 0.08, 0.04))


@pytest.mark.parametrize("method", [initial, terminal, unit_credit, entry_age, entry_age_level])
def test_named_methods_buy_the_whole_pension(method):
    assert prove(fully_accrued, [ages, *method.facts])


def test_masses_count_in_the_accrual_and_the_average_age():
    mixed = CostMethod(Rational(1, 70), at_entry=Rational(1, 5), at_retirement=Rational(3, 10))
    formulas = [substitute(mixed.of(f), {a: 30, r: 65}) for f in (M(30), M(65), x_theta(theta))]
    assert lambdify(theta, formulas)(0) == pytest.approx((0.2, 0.7, 6 + 23.75 + 19.5))


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"density": "1/35"}, TypeError, "density must be a number or a sympy expression"),
        ({"density": Lambda(x, x)}, TypeError, "density must be"),
        ({"at_entry": -1}, ValueError, "at_entry cannot be negative"),
        ({"at_retirement": x / 100}, ValueError, "at_retirement is one share"),
        ({"density": Symbol("x")}, ValueError, "in the age x"),
    ],
)
def test_bad_cost_method_is_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        CostMethod(**arguments)
