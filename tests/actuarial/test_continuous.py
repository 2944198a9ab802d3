import math

import pytest
from sympy import Integral, Lambda, Rational, Sum, Symbol, exp

from symbolic_pensions import constant_force, lambdify, makeham, prove, substitute, symbol, unfold
from symbolic_pensions.actuarial.continuous.accrual import M, fully_accrued, x_theta
from symbolic_pensions.actuarial.continuous.closed_form import closed_form
from symbolic_pensions.actuarial.continuous.funding import TP, P, aV
from symbolic_pensions.actuarial.continuous.growth import a_bar, a_bar_at, n, s_bar, tau, theta
from symbolic_pensions.actuarial.continuous.methods import (
    CostMethod,
    entry_age,
    entry_age_level,
    initial,
    terminal,
    unit_credit,
)
from symbolic_pensions.actuarial.continuous.plan import (
    a,
    a_r,
    ages,
    annuity_converges,
    beta,
    delta,
    h,
    l,
    mu,
    r,
    t,
    x,
)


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


GROWTH = {h: Lambda(t, exp(tau * t))}
LEVEL = {l: constant_force(0.04).l, beta: Lambda(x, 1)}
POINT = {a: 30, r: 65, x: 50, t: 3, delta: 0.05, tau: 0.02, theta: 0.03}


@pytest.mark.parametrize(
    ("formula", "given"),
    [
        (unit_credit.of(x_theta(theta)), [ages]),
        (CostMethod.proportional_to(1.03**x).of(M(x)), [ages]),
        (substitute(unit_credit.of(P(t) / TP(t)), GROWTH), [ages, annuity_converges, delta > tau]),
        (substitute(unit_credit.of(aV(t)), GROWTH | LEVEL), [ages, delta > tau, tau > 0]),
    ],
    ids=["average age", "power of a decimal", "the life table cancels", "constant force"],
)
def test_closed_form_agrees_with_quadrature(formula, given):
    form = closed_form(formula, given, timeout=60)
    assert not unfold(form).has(Integral)
    by_quadrature = lambdify(list(POINT), substitute(formula, LEVEL))(*POINT.values())
    assert float(form.subs(POINT)) == pytest.approx(by_quadrature)


@pytest.mark.parametrize("formula", [P(t), substitute(a_r, LEVEL | {l: makeham(0.00022, 2.7e-6, 1.124).l})])
def test_no_closed_form(formula):
    assert closed_form(formula, [ages, delta > 0]) is None


def test_closed_form_names_the_condition_that_it_needs():
    with pytest.raises(ValueError, match=r"needs more in `given`: \[Ne\(theta, 0\)\]"):
        closed_form(a_bar(n))


def test_closed_form_of_a_divergent_annuity_is_not_returned():
    assert closed_form(substitute(a_r, LEVEL | {delta: -1}), timeout=60) is None


def test_closed_form_works_out_a_sum():
    k, years, v = symbol("k", integer=True), symbol("n", integer=True), symbol("v")
    form = closed_form(Sum(v**k, (k, 0, years - 1)), [years >= 0, v > 0, v < 1])
    assert form.subs({v: 0.5, years: 3}) == 1 + 0.5 + 0.25 and not form.has(Sum)
    assert closed_form(Sum(l(k), (k, 0, years)), [years >= 0]) is None


def test_closed_form_refuses_text():
    with pytest.raises(TypeError, match="takes a sympy expression"):
        closed_form("a_bar(n)")
