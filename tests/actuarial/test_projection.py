from dataclasses import replace

import numpy as np
import pytest
from sympy import Symbol, log

from symbolic_pensions import LifeTable, ServiceTable, makeham, read_table, substitute
from symbolic_pensions.actuarial.discrete.ages import x, y
from symbolic_pensions.actuarial.discrete.benefits import accrual, averaging, final_average
from symbolic_pensions.actuarial.discrete.projection import Assumptions, Plan, Projection
from symbolic_pensions.actuarial.discrete.salary import S, s

GAM = read_table("soa:818")
PLAN = Plan(25, 60, substitute(final_average(x), {accrual: 0.015, averaging: 3}), pension_increase=0.02)
SERVICE = ServiceTable.from_decrements({"death": GAM, "withdrawal": LifeTable([0.05] * 50, 20)}, 20, 65)
BASIS = Assumptions(GAM, 0.05, merit=lambda age: np.sqrt(age), pay_inflation=0.02, service=SERVICE)
INDIVIDUAL = ["AB", "BD", "BP", "CD", "CP"]


def project(plan=PLAN, basis=BASIS, **options):
    return Projection(plan, basis, **{"years": 40, "entrants": 10, "entry_salary": 30_000, **options})


def test_a_plan_small_enough_to_value_by_hand():
    # Two working years, with half dying in the first; then two payments, the second to half as many.
    table = LifeTable([0.5, 0, 0.5, 1], 60)
    plan, basis = Plan(60, 62, 0.1 * S(x)), Assumptions(table, 0.25)
    group = project(plan, basis, years=2, entrants=8, entry_salary=100)
    annuity = 1 + 0.8 * 0.5
    assert (group.actives[0], group.pensioners[0]) == (12, 6)
    assert (group.payroll[0], group.benefits[0]) == pytest.approx((1200, 6 * 20))
    liability = 4 * 10 * 0.8 * annuity + 4 * 20 * annuity + 2 * 20
    assert group.termination_liability == pytest.approx([liability] * 2)
    funding = group.individual("AB", term=1)
    assert funding.normal_cost[0] == pytest.approx(10 * annuity * (8 * 0.5 * 0.8**2 + 4 * 0.8))
    assert funding.past_service == pytest.approx([liability, 0])
    assert funding.fund == pytest.approx([liability] * 2)
    assert group.terminal_funding().normal_cost[0] == pytest.approx(4 * 20 * annuity)


@pytest.mark.parametrize("method", INDIVIDUAL)
def test_no_loss_arises_when_the_assumptions_hold(method):
    funding = project(entrants=lambda year: 10 + year % 7, fund=1e6).individual(method, term=12)
    assert funding.loss == pytest.approx(0, abs=1e-4)
    assert funding.unfunded_liability[10] > 1e4
    assert funding.unfunded_liability[11:] == pytest.approx(0, abs=1e-4)


def test_frozen_initial_liability_is_entry_age_until_experience_differs():
    group = project(returns={20: -0.1}, fund=1e6)
    frozen, entry_age = group.frozen_initial_liability(), group.individual("CP")
    assert frozen.contribution[:20] == pytest.approx(entry_age.contribution[:20])
    assert frozen.unfunded_liability[:19] == pytest.approx(entry_age.unfunded_liability[:19])
    assert (frozen.normal_cost[20:] > entry_age.normal_cost[20:]).all()


def test_a_loss_is_paid_off_over_the_next_years():
    funding = project(returns={3: 0.0}).individual("BD", term=1, loss_term=2)
    assert funding.loss[2] == pytest.approx(0.05 * funding.fund[2])
    instalment = funding.loss[2] / (1 + 1 / 1.05)
    assert funding.past_service[1:6] == pytest.approx([0, 0, instalment, instalment, 0], abs=1e-4)


def test_a_rise_moves_next_years_payroll_and_no_pension_in_payment():
    steady, shocked = project(), project(pay_inflation={5: 0.10})
    assert shocked.payroll / steady.payroll == pytest.approx([1] * 5 + [1.10 / 1.02] * 35)
    assert shocked.benefits[:6] == pytest.approx(steady.benefits[:6])
    assert shocked.benefits[6] > steady.benefits[6]


@pytest.mark.parametrize("method", ["terminal_funding", "frozen_initial_liability"])
def test_a_closed_group_ends_with_an_empty_fund(method):
    group = project(years=80, entrants=0, members={40: 30, 55: 20, 70: 5}, returns={25: 0.0, 30: 0.1})
    funding = getattr(group, method)()
    assert (group.actives[0], group.pensioners[0], group.pensioners[-1]) == (50, 5, 0)
    assert funding.fund.max() > 1e6
    assert funding.fund[-1] == pytest.approx(0, abs=1e-3)


def test_without_interest_every_method_costs_the_pensions():
    group = project(basis=Assumptions(GAM, 0))
    for funding in (group.terminal_funding(), group.individual("CD"), group.frozen_initial_liability()):
        assert funding.normal_cost == pytest.approx(group.benefits)


def test_changing_a_result_does_not_change_the_next():
    group = project()
    before = group.frozen_initial_liability().fund, group.terminal_funding().fund
    for result in (group.payroll, group.benefits, group.terminal_funding().normal_cost):
        result /= 1e6
    assert np.array_equal(before, (group.frozen_initial_liability().fund, group.terminal_funding().fund))


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Plan(30, 30, S(x)), "retirement_age must be a whole number from 31"),
        (lambda: Plan(30.5, 65, S(x)), "entry_age must be a whole"),
        (lambda: Plan(30, 65, "0.01*S(x)"), "must be a formula"),
        (lambda: Plan(30, 65, final_average(x)), "depends on accrual, averaging"),
        (lambda: Plan(30, 65, s(Symbol("x"))), "depends on x"),
        (lambda: Assumptions(makeham(0.00022, 2.7e-6, 1.124), 0.05), "LifeTable.from_law"),
        (lambda: Assumptions(LifeTable([0.1] * 90), 0.05), "close it"),
        (lambda: Assumptions(GAM, -1), "above -1"),
        (lambda: Assumptions(GAM, "5%"), "interest must be a number"),
        (lambda: Assumptions(GAM, float("nan")), "finite"),
        (lambda: project(BASIS, PLAN), "a Plan and then"),
        (lambda: project(replace(PLAN, retirement_age=115)), "nobody on the mortality table"),
        (lambda: project(replace(PLAN, entry_age=18)), "18"),
        (lambda: project(replace(PLAN, pension=log(x - y - 1))), "no finite value at age 25"),
        (lambda: project(basis=replace(BASIS, merit=lambda age: 50.5 - age)), "merit scale must be positive"),
        (lambda: project(years=0), "years"),
        (lambda: project(entry_salary=0), "entry_salary"),
        (lambda: project(entrants=lambda year: 3 - year), "entrants in year 4"),
        (lambda: project(members={20: 1}), "member's age"),
        (lambda: project(members={111: 1}), "ends at 110"),
        (lambda: project(returns=[0.05]), "mapping by year"),
        (lambda: project(returns={0: 0.05}), "a year of returns"),
        (lambda: project(pay_inflation={2030: 0.05}), "ends with year 40"),
        (lambda: project().individual("PUC"), "AB, BD, BP, CD, CP"),
        (lambda: project().terminal_funding(term=0), "term"),
    ],
)
def test_bad_input_is_named(attempt, message):
    with pytest.raises((ValueError, TypeError), match=message):
        attempt()
