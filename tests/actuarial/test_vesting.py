"""Schedules and their costs, against a cohort followed year by year in plain Python."""

from math import prod

import numpy as np
import pytest
from sympy import Lambda, Rational, Symbol

from symbolic_pensions import LifeTable, SelectTable, lambdify, makeham
from symbolic_pensions.actuarial.discrete import members, vesting
from symbolic_pensions.actuarial.discrete.ages import r, x, y
from symbolic_pensions.actuarial.discrete.benefits import accrual, averaging, career_average, final_average
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.actuarial.discrete.survival import l, lT
from symbolic_pensions.actuarial.discrete.vesting_census import f_initial, f_ultimate
from symbolic_pensions.actuarial.discrete.vesting_costs import Member, VestingBasis
from symbolic_pensions.actuarial.discrete.vesting_schedules import cliff, graded, rule_of, stepped

DYING = {age: 0.0005 * 1.08 ** (age - 20) for age in range(20, 65)}
LEAVING = {age: 0.15 * 0.93 ** (age - 20) for age in range(20, 65)}
BASIS = VestingBasis(DYING, LEAVING)


def cohort(start, kept, leaving=LEAVING):
    """The pensions at 65 of those who stayed and of those who left, for each member at `start`."""
    staying, left = 1.0, 0.0
    for age in range(start, 65):
        left = (left + staying * leaving[age] * kept(age)) * (1 - DYING[age])
        staying *= (1 - leaving[age]) * (1 - DYING[age])
    return staying, left


def cohort_cost(start, kept, leaving=LEAVING):
    staying, left = cohort(start, kept, leaving)
    return left / staying


def evenly(entry, first):
    return lambda age: (age >= first) * (age - entry) / (65 - entry)


@pytest.mark.parametrize(
    ("schedule", "entry", "first", "shares"),
    [
        (cliff(), 25, 25, [1]),
        (cliff(service=10), 25, 35, [1]),
        (cliff(age=40), 25, 40, [1]),
        (cliff(age=40), 45, 45, [1]),
        (cliff(service=10, age=40), 35, 45, [1]),
        (graded(service=5, start=0.5, step=0.2), 30, 35, [0.5, 0.7, 0.9, 1]),
        (graded(age=45, start=0.25, step=0.25), 30, 45, [0.25, 0.5, 0.75, 1]),
        (rule_of(50), 20, 35, [0.5, 0.6, 0.7, 0.8, 0.9, 1]),
        (rule_of(50), 25, 38, [0.5, 0.6, 0.7, 0.8, 0.9, 1]),
        (rule_of(50), 55, 55, [0.5, 0.6, 0.7, 0.8, 0.9, 1]),
        (rule_of(45, service=5, step=0.5), 40, 45, [0.5, 1]),
        (stepped({0: 0, 3: 0.2, 5: 0.6, 7: 1}), 25, 28, [0.2, 0.2, 0.6, 0.6, 1]),
        (stepped({40: 0.5, 43: 0.8}, by="age"), 42, 42, [0.5, 0.8]),
    ],
)
def test_a_schedule_costs_what_its_leavers_keep(schedule, entry, first, shares):
    def kept(age):
        return age >= first and shares[min(age - first, len(shares) - 1)] * (age - entry) / (65 - entry)

    assert schedule.vesting_age(entry) == first
    assert BASIS.cost(schedule, entry) == pytest.approx(cohort_cost(entry, kept))


@pytest.mark.parametrize("attained", [25, 35, 36, 64])
def test_a_member_past_the_vesting_age_costs_only_the_exits_to_come(attained):
    assert BASIS.cost(cliff(service=10), 25, attained) == pytest.approx(cohort_cost(attained, evenly(25, 35)))


@pytest.mark.parametrize("service", [10, 15])
def test_vesting_that_comes_too_late_costs_nothing(service):
    late = cliff(service=service)
    assert BASIS.cost(late, 55) == BASIS.accrued_cost(late, 55) == 0
    assert BASIS.cost_with_interaction(late, 55, LEAVING) == pytest.approx(0)


def test_the_accrued_cost_is_that_of_keeping_everything():
    assert BASIS.accrued_cost(cliff(service=10), 25) == pytest.approx(cohort_cost(25, lambda age: age >= 35))


def test_interaction_changes_only_the_rates_before_vesting():
    halved = {age: rate / 2 for age, rate in LEAVING.items()}
    with_vesting = cohort(25, evenly(25, 35), LEAVING | {age: halved[age] for age in range(25, 35)})
    expected = sum(with_vesting) / cohort(25, evenly(25, 35))[0] - 1
    assert BASIS.cost_with_interaction(cliff(service=10), 25, halved) == pytest.approx(expected)


def test_a_change_of_schedule_compares_the_whole_costs():
    present, new = (sum(cohort(25, evenly(25, first))) for first in (40, 30))
    assert BASIS.cost_of_change(cliff(service=15), cliff(service=5), 25) == pytest.approx(new / present - 1)


def pay(first, last):
    return sum(1.04**age for age in range(first, last))


@pytest.mark.parametrize(
    ("formula", "pension"),
    [
        (career_average(x), lambda age: pay(25, age)),
        (final_average(x), lambda age: (age - 25) * pay(max(25, age - 5), age) / min(5, age - 25)),
    ],
)
def test_a_benefit_based_on_salary(formula, pension):
    schedule = cliff(service=3).with_benefit(formula, {accrual: 0.02, averaging: 5, s: Lambda(x, 1.04**x)})
    expected = cohort_cost(28, lambda age: pension(age) / pension(65))
    assert BASIS.cost(schedule, 25) == pytest.approx(expected)


def test_a_contributory_plan_costs_the_employers_part_of_those_who_keep_it():
    def employers(age):  # early contributions buy more than has accrued
        return max(0, age - 25 - 3 * (age - 25) ** 0.5)

    schedule = cliff(service=5).contributory(3 * (x - y) ** Rational(1, 2), cash_out=(65 - x) / 50)
    expected = cohort_cost(30, lambda age: employers(age) / employers(65) * (1 - (65 - age) / 50))
    assert BASIS.cost(schedule, 25) == pytest.approx(expected)


CENSUS = [Member(25, 30, 4, 900), Member(25, 50, 2, 1500), Member(40, 45, 1, 700), Member(25, 30, 1, 400)]


def test_a_census_is_valued_member_by_member():
    pensions = initial = ultimate = 0
    for entry, attained, number, pension in CENSUS:
        staying, left = cohort(attained, evenly(entry, entry + 10))
        value = number * pension * 1.05 ** (attained - 65)
        pensions += value * staying
        initial += value * left
        ultimate += value * staying * cohort_cost(entry, evenly(entry, entry + 10))
    costs = BASIS.census_cost(cliff(service=10), CENSUS, 0.05)
    assert costs == pytest.approx((initial / pensions, ultimate / pensions))


def test_a_census_costs_what_the_definitions_of_the_appendix_give():
    def column(values):
        return lambda h: [None, *values][int(h)]

    schedule = cliff(service=10)
    rows = {
        members.entry_age_of: [m.entry_age for m in CENSUS],
        members.age_of: [m.attained_age for m in CENSUS],
        members.vesting_age_of: [m.entry_age + 10 for m in CENSUS],
        members.pension_of: [m.number * m.pension for m in CENSUS],
    }
    functions = {name: np.vectorize(column(values), otypes=[float]) for name, values in rows.items()} | {
        l: LifeTable(DYING).l,
        lT: LifeTable({age: 1 - (1 - DYING[age]) * (1 - LEAVING[age]) for age in DYING}).l,
        vesting.abar: Lambda(x, 9),
        vesting.vested_fraction: schedule.fraction,
    }
    defined = [lambdify((members.members, r, i), f, functions)(4, 65, 0.05) for f in (f_initial, f_ultimate)]
    assert BASIS.census_cost(schedule, CENSUS, 0.05) == pytest.approx(defined)


def test_a_census_without_pensions_takes_the_schedules_own():
    with_own = BASIS.census_cost(cliff(service=10), [(25, 30), (40, 55, 3)], 0.05)
    stated = BASIS.census_cost(cliff(service=10), [(25, 30, 1, 40), (40, 55, 3, 25)], 0.05)
    assert with_own == pytest.approx(stated)


def test_rates_may_be_a_law_and_need_not_reach_back_to_entry():
    basis = VestingBasis(makeham(0.00022, 2.7e-6, 1.124), dict.fromkeys(range(50, 60), 0.1), 60)
    assert basis.accrued_cost(cliff(age=50), 20) == pytest.approx(0.9**-10 - 1)


def test_select_rates_are_read_at_the_entry_age():
    select = SelectTable({25: [0.5, 0.4], 26: [0.3, 0.2]}, LifeTable(LEAVING))
    expected = 1 / (0.7 * 0.8 * prod(1 - LEAVING[age] for age in range(28, 65))) - 1
    assert VestingBasis(DYING, select).accrued_cost(cliff(), 26) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: cliff(service=-1), "service cannot be negative"),
        (lambda: cliff(service=2.5), "whole"),
        (lambda: graded(service=5, start=50, step=10), "start must be from 0 to 1"),
        (lambda: graded(service=5, start=0, step=0.1), "start must be above 0"),
        (lambda: stepped({3: 0.5, 5: 0.4}), "falls at service 5"),
        (lambda: stepped({3: 0}), "a share above 0"),
        (lambda: stepped({3: 1}, by="pay"), "'service' or 'age'"),
        (lambda: cliff().with_benefit(career_average(x)), "needs values for accrual, s"),
        (lambda: cliff().contributory(0, cash_out=2), "cash_out must be from 0 to 1"),
        (lambda: cliff().contributory(0, cash_out=Symbol("kappa")), "needs values for kappa"),
        (lambda: BASIS.cost(cliff().contributory(0, cash_out=x / 50), 25), "age 51 is negative"),
        (lambda: BASIS.cost(cliff().contributory(x - y), 25), "no pension at retirement"),
        (lambda: BASIS.cost(cliff(), 30, 25), "below the entry age"),
        (lambda: BASIS.cost(cliff(), 30, 65), "not below the retirement age"),
        (lambda: BASIS.cost(cliff(), 18), "no mortality rate at age 18"),
        (lambda: VestingBasis(DYING, LEAVING | {64: 1}).cost(cliff(), 30), "rate is 1 at age 64"),
        (lambda: BASIS.census_cost(cliff(), [], 0.05), "no member"),
        (lambda: BASIS.census_cost(cliff(), [(25, 30, -1)], 0.05), "cannot be negative"),
        (lambda: BASIS.census_cost(cliff(), [(25, 30, 1, 900), (25, 40)], 0.05), "every member or for none"),
        (lambda: BASIS.census_cost(cliff(), [(25, 30)], -1), "interest must be above -1"),
    ],
)
def test_a_mistake_is_named(mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake()


def test_the_wrong_kind_of_argument_is_named():
    with pytest.raises(TypeError, match="withdrawal must be a table"):
        VestingBasis(DYING, 0.05)
    with pytest.raises(TypeError, match="must be a formula"):
        cliff().with_benefit(Lambda(x, x))
