"""The worked example agrees with plain quadrature and with the theorems, and near misses are refuted."""

import numpy as np
import pytest
from scipy.integrate import quad
from symbolic_pensions.derivations.nesbitt1982 import example
from symbolic_pensions.derivations.nesbitt1982.group import vested_plan
from sympy import Derivative, Eq, exp

from symbolic_pensions import library, prove, read_table
from symbolic_pensions.actuarial.continuous.accrual import m, no_masses
from symbolic_pensions.actuarial.continuous.exact_vesting import (
    Bw,
    IPw,
    Pw,
    aAw,
    cost_is_returned,
    exact_vesting,
    solved,
    vaV,
    vP,
    vP_x,
    vV_x,
)
from symbolic_pensions.actuarial.continuous.funding import TP, P
from symbolic_pensions.actuarial.continuous.growth import exponential_growth, theta
from symbolic_pensions.actuarial.continuous.methods import initial, terminal, unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, a_r, ages, annuity_converges, delta, r, t, x
from symbolic_pensions.actuarial.continuous.unit import P_x
from symbolic_pensions.document.chain import flatten

paper = library("nesbitt1982")
INTEREST, NET_FORCE = 0.06, 0.02


def by_years(function, start, end):
    return sum(quad(function, age, age + 1)[0] for age in range(start, end))


@pytest.fixture(scope="module")
def lives():
    return read_table("soa:818").l


@pytest.fixture(scope="module")
def costs():
    return {(row["method"], row["withdrawal_percent"]): row for row in example.group_costs.rows()}


def test_a_member_under_unit_credit(lives):
    pension = by_years(lambda age: np.exp(-INTEREST * (age - 65)) * lives(age), 65, 111) / lives(65)
    rows = example.member_costs.rows()
    assert [row["age"] for row in rows] == list(range(30, 66, 5))
    for row in rows:
        saved = pension * np.exp(-INTEREST * (65 - row["age"]))
        assert row["vested_cost"] == pytest.approx(saved / 35)
        assert row["vested_liability"] == pytest.approx(saved * (row["age"] - 30) / 35)
        assert row["pure_cost"] == pytest.approx(saved / 35 * lives(65) / lives(row["age"]))


@pytest.mark.parametrize("percent", [0, 2, 5])
def test_the_extra_cost_is_that_of_those_who_leave(costs, lives, percent):
    def pure(age):
        return np.exp(-NET_FORCE * (65 - age)) / 35

    def vested(age):
        return pure(age) * lives(age) / lives(65) * np.exp(percent / 100 * (65 - age))

    extra = 100 * (by_years(vested, 30, 65) / by_years(pure, 30, 65) - 1)
    assert costs["Unit credit", percent]["extra_percent"] == pytest.approx(extra)


def test_every_row_allocates_its_income(costs):
    assert len(costs) == 6
    for row in costs.values():
        assert row["pure_cost"] + NET_FORCE * row["pure_liability"] == pytest.approx(1)
        assert row["vested_cost"] + NET_FORCE * row["vested_liability"] == pytest.approx(1 + row["outgo"])


@pytest.mark.parametrize("method", [initial, terminal])
def test_a_lump_share_is_refused(method):
    with pytest.raises(ValueError, match="no mass at entry or retirement"):
        solved(vP(t), method)


def test_the_general_cost_gives_a_closed_form_under_unit_credit():
    given = [ages, annuity_converges, cost_is_returned, *unit_credit.facts, a <= x, x <= r]
    claim = Eq(vP_x(x), a_r * exp(-delta * (r - x)) / (r - a))
    assert prove(claim, given, using=[paper["17"]], timeout=60)


MEMBER = [annuity_converges, *no_masses, *exact_vesting, a <= x, x <= r]
PLAN = flatten(vested_plan)
NEAR_MISSES = {
    "17, the pure cost": (Eq(vP_x(x), P_x(x)), MEMBER),
    "18, the density": (Eq(vV_x(x), a_r * exp(-delta * (r - x)) * m(x)), MEMBER),
    "28, sign flipped": (Eq(vP(t), P(t) - Pw(t)), PLAN),
    "34, no outgo": (Eq(vP(t) + delta * vaV(t), TP(t) + Derivative(vaV(t), t)), PLAN),
    "46, no new entrants": (Eq(theta * aAw(t), Bw(t)), exponential_growth),
    "46, any growth": (Eq(theta * aAw(t), Bw(t) - IPw(t)), exponential_growth[1:]),
}


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_is_refuted(name):
    assert prove(*NEAR_MISSES[name], timeout=60).verdict == "refuted"
