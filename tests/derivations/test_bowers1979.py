"""Near misses of the main theorems are refuted, and the worked example agrees with the theory."""

import numpy as np
import pytest
from scipy.integrate import quad
from symbolic_pensions.derivations.bowers1979 import example
from sympy import Derivative, Eq, Integral, exp

from symbolic_pensions import library, prove, read_table
from symbolic_pensions.actuarial.continuous.accrual import fully_accrued, m, psi, x_bar, x_theta
from symbolic_pensions.actuarial.continuous.funding import TP, P, Pa, aV
from symbolic_pensions.actuarial.continuous.growth import a_bar, exponential_growth, tau, theta, v
from symbolic_pensions.actuarial.continuous.methods import CostMethod, initial, terminal, unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, ages, annuity_converges, delta, r, t, x
from symbolic_pensions.actuarial.continuous.retired import B, outgo_converges

age = x_theta(theta)
PLAN = [ages, annuity_converges]
FUNDED = [*PLAN, fully_accrued]
GROWING = [*FUNDED, *exponential_growth]
ALLOCATION = Eq(P(t) + delta * aV(t), TP(t) + Derivative(aV(t), t))
NORMAL_COST = Eq(P(t), v ** (r - age) * TP(t))

NEAR_MISSES = {
    "7, sign flipped": (Eq(P(t) + delta * aV(t), TP(t) - Derivative(aV(t), t)), FUNDED),
    "7, not fully accrued": (ALLOCATION, PLAN),
    "7, masses not counted": (ALLOCATION, [*PLAN, Eq(Integral(m(x), (x, a, r)), 1)]),
    "7, initial funding, no interest": (Eq(P(t), TP(t) + Derivative(aV(t), t)), [*PLAN, *initial.facts]),
    "13, sign flipped": (Eq(exp(-theta * age), psi(theta)), [ages, fully_accrued]),
    "13, the mean age": (Eq(exp(theta * x_bar), psi(theta)), [ages, fully_accrued]),
    "14, sign flipped": (Eq(P(t), v ** (age - r) * TP(t)), GROWING),
    "14, at the force of interest": (Eq(P(t), exp(-delta * (r - age)) * TP(t)), GROWING),
    # At any other net force the average age absorbs the shortfall, and (14) still holds.
    "14, not fully accrued": (NORMAL_COST, [*PLAN, *exponential_growth, Eq(theta, 0)]),
    "14, any growth": (NORMAL_COST, [*FUNDED, Eq(theta, delta - tau)]),
    "18, any growth": (Eq(Derivative(aV(t), t), tau * aV(t)), FUNDED),
    "21, future term": (Eq(aV(t), TP(t) * a_bar(age - a)), GROWING),
    "24, terminal cost": (Eq(Pa(t), TP(t) * a_bar(age - a)), GROWING),
    "27, negative force": (age > (a + r) / 2, [ages, *unit_credit.facts, theta < 0]),
    "bounds, strict under terminal funding": (age < r, [ages, *terminal.facts]),
    "terminal cheapest at any force": (P(t) >= TP(t), GROWING),
    "outgo above terminal cost at any force": (B(t) > TP(t), [*GROWING, outgo_converges]),
}


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_near_miss_is_refuted(name):
    assert prove(*NEAR_MISSES[name], timeout=30).verdict == "refuted"


@pytest.mark.parametrize("method", [initial, terminal, unit_credit])
def test_income_allocation_applies_to_each_method(method):
    cited = library("bowers1979")["7"].at(method.values)
    result = prove(method.of(ALLOCATION), PLAN, using=[cited])
    assert result


def test_normal_cost_is_refuted_without_full_accrual():
    assert prove(NORMAL_COST, [*PLAN, *exponential_growth, psi(theta) > 0], timeout=60).verdict == "refuted"


def test_a_cited_theorem_needs_its_hypotheses():
    half = CostMethod(1 / (r - a) / 2)
    cited = library("bowers1979")["7"].at(half.values)
    assert prove(half.of(ALLOCATION), PLAN, using=[cited], timeout=60).verdict == "refuted"


def test_normal_cost_applies_to_a_density_of_ones_own():
    rising = CostMethod(2 * (x - a) / (r - a) ** 2)
    cited = library("bowers1979")["14"]
    assert prove(cited.statement, [*PLAN, *exponential_growth, *rising.facts], using=[cited], timeout=30)


def test_the_headline_theorems_assume_no_more_than_the_paper():
    assert library("bowers1979")["14"].statement == NORMAL_COST
    assert set(library("bowers1979")["14"].given) == set(GROWING)
    assert library("bowers1979")["7"].statement == ALLOCATION
    assert set(library("bowers1979")["7"].given) == {annuity_converges, fully_accrued}


@pytest.fixture(scope="module")
def active():
    return {(force, name): values for force, name, *values in example.rows(example.ACTIVE)}


def certain(term, force):
    return -np.expm1(-force * term) / force if force else term


def test_example_obeys_the_theorems(active):
    for (force, _), (average, benefits, cost, liability, future) in active.items():
        assert benefits == pytest.approx(certain(35, force))
        assert cost == pytest.approx(np.exp(-force * (65 - average)))
        assert liability == pytest.approx(certain(65 - average, force), abs=1e-9)
        assert future == pytest.approx(cost * certain(average - 30, force), abs=1e-9)


def test_entry_age_average_matches_scipy(active):
    lives = read_table("soa:818").l

    def total(force):
        return quad(lambda z: np.exp(-force * z) * lives(z), 30, 65, points=range(31, 65), limit=200)[0]

    assert active[0.02, "Entry age"][0] == pytest.approx(np.log(total(0.01) / total(0.03)) / 0.02)


def test_whole_group_example_obeys_the_theorems(active):
    for force, name, payment, benefits, cost, liability in example.rows(example.WHOLE):
        average = active[force, name][0]
        assert benefits == pytest.approx(certain(payment - 30, force))
        assert cost == pytest.approx(np.exp(-force * (payment - average)))
        assert liability == pytest.approx(certain(payment - average, force))
