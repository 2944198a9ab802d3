"""The proved solutions agree with a fund that is stepped through time, and near misses are refuted."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from symbolic_pensions.derivations.bowers1979 import contribution_aggregate as aggregate
from symbolic_pensions.derivations.bowers1979 import contribution_debt as any_debt
from symbolic_pensions.derivations.bowers1979.contribution_annuity import short_term
from symbolic_pensions.derivations.bowers1979.contribution_debt import debt, outstanding
from symbolic_pensions.derivations.bowers1979.contribution_fixed import simplest
from sympy import Eq, Lambda, exp

from symbolic_pensions import lambdify, library, prove, read_table, substitute
from symbolic_pensions.actuarial.continuous.amortization import aF, aU, future_term, longest_term
from symbolic_pensions.actuarial.continuous.funding import TP, P, Pa, aA, aV
from symbolic_pensions.actuarial.continuous.growth import a_bar, n, net_force, s_bar, tau, theta
from symbolic_pensions.actuarial.continuous.methods import unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, beta, delta, h, l, r, t, x

paper = library("bowers1979")
GROWTH, TERM = 0.04, 30
YEARS = np.array([0, 5, 15, 25])
# Above growth, equal to it, and below it.
each_force = pytest.mark.parametrize("interest", [0.06, 0.04, 0.02])


def annuity(years, interest):
    net = interest - GROWTH
    return -np.expm1(-net * years) / net if net else years


def on_basis(formula, interest):
    forces = {delta: interest, tau: GROWTH, theta: interest - GROWTH}
    plan = {a: 30, r: 65, n: TERM, beta: Lambda(x, 1), h: Lambda(t, exp(GROWTH * t))}
    return lambdify(t, substitute(unit_credit.of(formula), plan | forces), {l: read_table("soa:818").l})


def stepped(rule, interest):
    """The unfunded share of the first liability, where an empty fund is paid rule(time, fund)."""
    terminal_cost, liability = on_basis(TP(t), interest), on_basis(aV(t), interest)

    def growth(time, fund):
        return rule(time, fund) + interest * fund - terminal_cost(time)

    fund = solve_ivp(growth, (0, YEARS[-1]), [0], t_eval=YEARS, method="DOP853", rtol=1e-8, atol=1e-6).y[0]
    return (liability(YEARS) - fund) / liability(0)


def proved_share(label, interest):
    return on_basis(paper[label][0].statement.rhs / aU(0), interest)(YEARS)


@each_force
def test_a_fixed_term_follows_44_whether_or_not_it_is_reset(interest):
    cost, liability = on_basis(P(t), interest), on_basis(aV(t), interest)
    first_instalment = liability(0) / annuity(TERM, interest)

    def fixed(time, fund):
        return cost(time) + first_instalment * np.exp(GROWTH * time)

    def reset(time, fund):
        return cost(time) + (liability(time) - fund) / annuity(TERM - time, interest)

    for rule in (fixed, reset):
        assert stepped(rule, interest) == pytest.approx(proved_share("44", interest), rel=1e-6)


def test_a_moving_term_follows_50():
    interest = 0.06
    cost, liability = on_basis(P(t), interest), on_basis(aV(t), interest)

    def moving(time, fund):
        return cost(time) + (liability(time) - fund) / annuity(TERM, interest)

    assert stepped(moving, interest) == pytest.approx(proved_share("50", interest), rel=1e-6)


def test_the_plotted_aggregate_curve_is_that_of_the_aggregate_method():
    benefits, mean_annuity = on_basis(aA(t), 0.06), on_basis(Pa(t) / P(t), 0.06)
    shares = stepped(lambda time, fund: (benefits(time) - fund) / mean_annuity(time), 0.06)
    _, plotted = aggregate.unfunded_paths()["Aggregate, {}", future_term]
    assert plotted[YEARS] == pytest.approx(shares, rel=1e-6)


@each_force
def test_the_longest_term_just_pays_the_interest(interest):
    root = brentq(lambda years: 1 / annuity(years, interest) - interest, 1, 100)
    assert lambdify((delta, tau), longest_term)(interest, GROWTH) == pytest.approx(root)


def test_the_plot_is_as_its_note_says():
    paths = {name: shares for name, (_, shares) in aggregate.unfunded_paths().items()}
    assert on_basis(longest_term, 0.06)(0) == pytest.approx(20.3, abs=0.05)
    assert on_basis(future_term, 0.06)(0) == pytest.approx(18.5, abs=0.05)
    assert paths["Moving, {}", longest_term] == pytest.approx(1)
    assert np.argmax(paths["Fixed, 30 years"]) == round(30 - 20.3)
    assert paths["Fixed, 30 years"][-1] == 0


def without(theorem, *dropped):
    assert set(dropped) <= set(theorem.given)
    return [fact for fact in theorem.given if fact not in dropped]


NEAR_MISSES = {
    "a level balance": (Eq(debt(t), debt(0) * a_bar(n - t) / a_bar(n)), any_debt.fixed.given),
    "any net force": (Eq(debt(t), debt(0) * outstanding), without(any_debt.fixed, net_force)),
    "a term above the bound": (short_term, [net_force, delta > 0, tau > 0, n > longest_term]),
    "any term": (short_term, [net_force, n > 0]),
    "reciprocals swapped": (Eq(1 / s_bar(n) - theta, 1 / a_bar(n)), [n > 0]),
    "44, funded before the end": (Eq(aF(n / 2), aV(n / 2)), [*paper["44"].given, *simplest]),
    "53, any term": (
        paper["53"].statement,
        [*without(paper["53"], Eq(1 / a_bar(n), delta)), *simplest],
    ),
}


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_is_refuted(name):
    assert prove(*NEAR_MISSES[name], timeout=60).verdict == "refuted"
