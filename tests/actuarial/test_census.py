"""The census sums against closed forms under a constant force, and what they refuse."""

from math import exp, inf, log, nan

import pytest

from symbolic_pensions import read_table
from symbolic_pensions.actuarial.continuous.census import Member, census_cost, census_liability
from symbolic_pensions.actuarial.continuous.densities import exponential, linear
from symbolic_pensions.actuarial.continuous.methods import (
    CostMethod,
    entry_age,
    entry_age_level,
    initial,
    terminal,
    unit_credit,
)
from symbolic_pensions.actuarial.laws import constant_force

LAW = constant_force(0.02)
BASIS = {"interest": 0.05, "retirement_age": 65}
FORCE = 0.02 + log(1.05)
ACTIVE = [Member(age=30, entry_age=25, pension=20_000), Member(age=52.5, entry_age=40, pension=15_000)]
RETIRED = Member(age=70, entry_age=35, pension=12_000)


def value(member):
    return member.pension * exp(-FORCE * max(65 - member.age, 0)) / FORCE


def test_each_member_has_the_density_of_their_own_entry_age():
    young, old = map(value, ACTIVE)
    members = [*ACTIVE, RETIRED]
    assert census_cost(members, unit_credit, LAW, **BASIS) == pytest.approx(young / 40 + old / 25)
    liability = young * 5 / 40 + old * 12.5 / 25 + value(RETIRED)
    assert census_liability(members, unit_credit, LAW, **BASIS) == pytest.approx(liability)


def test_the_entry_age_cost_is_level_on_a_real_table():
    table = read_table("soa:818")
    first, *later = (
        census_cost([Member(age=age, entry_age=30, pension=1)], entry_age_level, table, **BASIS)
        for age in (30, 41.5, 64)
    )
    assert later == pytest.approx([first, first])


def test_earlier_purchase_holds_a_larger_liability():
    methods = [terminal, exponential(0.1), unit_credit, exponential(-0.1), initial]
    liabilities = [census_liability(ACTIVE, method, LAW, **BASIS) for method in methods]
    assert liabilities == sorted(set(liabilities))
    assert (liabilities[0], liabilities[-1]) == pytest.approx((0, sum(map(value, ACTIVE))))


def test_a_member_at_the_retirement_age_is_retired():
    member = Member(age=65, entry_age=30, pension=100)
    assert census_cost([member], unit_credit, LAW, **BASIS) == 0
    assert census_liability([member], terminal, LAW, **BASIS) == pytest.approx(100 / FORCE)


@pytest.mark.parametrize("total", [census_cost, census_liability])
def test_any_iterable_will_do(total):
    assert total(iter(ACTIVE), unit_credit, LAW, **BASIS) == total(ACTIVE, unit_credit, LAW, **BASIS) > 0
    assert total([], unit_credit, LAW, **BASIS) == 0


@pytest.mark.parametrize("change", [{"age": 20}, {"age": nan}, {"pension": -1}, {"pension": inf}])
def test_an_impossible_member_is_refused(change):
    with pytest.raises(ValueError, match="a member"):
        Member(**{"age": 40, "entry_age": 30, "pension": 1} | change)


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"members": [(40, 30, 1)]}, TypeError, "must be a Member"),
        ({"method": "unit credit"}, TypeError, "must be a CostMethod"),
        ({"table": "soa:818"}, TypeError, "read_table"),
        ({"interest": -1}, ValueError, "above -1"),
        ({"retirement_age": nan}, ValueError, "retirement_age"),
        ({"method": CostMethod(1 / 40)}, ValueError, "buys 0.625 of the pension of Member.age=52.5"),
        ({"method": linear(-0.01)}, ValueError, "density is negative"),
        ({"method": entry_age}, ValueError, "needs a value for gamma, s"),
    ],
)
@pytest.mark.parametrize("total", [census_cost, census_liability])
def test_bad_input_is_named(total, change, error, message):
    with pytest.raises(error, match=message):
        total(**{"members": ACTIVE, "method": unit_credit, "table": LAW, **BASIS} | change)


def test_a_member_older_than_the_table_is_refused():
    with pytest.raises(ValueError, match="nobody in the table lives to that age"):
        census_liability([Member(age=130, entry_age=30, pension=1)], terminal, read_table("soa:818"), **BASIS)


@pytest.mark.parametrize("method", [initial, terminal])
def test_a_lump_share_has_no_yearly_rate(method):
    with pytest.raises(ValueError, match="lump sum"):
        census_cost(ACTIVE, method, LAW, **BASIS)
