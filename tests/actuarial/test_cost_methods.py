"""The cost methods against the Society of Actuaries' ALTAM sample questions 40, 43 and 44, at 5% interest."""

import numpy as np
from pytest import approx
from sympy import Lambda, Max, Min

from symbolic_pensions import ServiceTable, constant_force, lambdify, makeham, step_force, symbol
from symbolic_pensions.actuarial.discrete.ages import k, x, y
from symbolic_pensions.actuarial.discrete.annuities import a_due
from symbolic_pensions.actuarial.discrete.benefits import (
    B,
    accrual,
    averaging,
    career_average,
    final_average,
    final_pay,
    flat_benefit,
)
from symbolic_pensions.actuarial.discrete.cost_methods import AL_AB, AL_BD, NC_AB, NC_BD
from symbolic_pensions.actuarial.discrete.decrements import dr
from symbolic_pensions.actuarial.discrete.early_retirement import GRADED, g_retirement, r_first, r_last
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.payment_forms import (
    a_contingent,
    a_monthly_woolhouse,
    l_spouse,
    paid_as,
)
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.actuarial.discrete.survival import l, lT

SULT = makeham(0.00022, 2.7e-6, 1.124)
# The printed answers were worked from rounded tables.
ROUNDING = 4e-4
last_pay = symbol("last_pay")


def valued(formulas, formula, pay, *, service=SULT.l, form=a_monthly_woolhouse, **symbols):
    functions = {l: SULT.l, l_spouse: SULT.l, lT: service, s: pay, B: Lambda(x, formula(x))}
    monthly = [paid_as(each, form) for each in formulas]
    return lambdify([i, *map(symbol, symbols)], monthly, functions)(0.05, *symbols.values())


def test_question_40_final_average_on_the_standard_service_table():
    exits = {
        "withdrawal": step_force({20: 0.1, 35: 0.05, 45: 0.02, 60: 0}),
        "disability": constant_force(0.001),
        "retirement": step_force({60: 0.1}),
        "death": SULT,
    }
    table = ServiceTable.from_decrements(exits, 20, 65, exact={"retirement": {60: 0.3, 65: 1}})
    # 30% retire at 60. All others who live through that year retire at 61.
    retiring = {
        60: table.exact_exits("retirement")(60),
        61: table.l(61) + table.exits("retirement")(60) + table.exits("disability")(60),
    }
    functions = {
        l: SULT.l,
        lT: table.l,
        dr: np.vectorize(lambda age: retiring.get(age, 0.0)),
        g_retirement: Lambda(x, 1),
        s: Lambda(x, 50000 * 1.03 ** (x - 54)),
        B: Lambda(x, final_average(x)),
    }
    formulas = [GRADED.AL["BD"], GRADED.NC["BD"], GRADED.AL["AB"], GRADED.NC["AB"]]
    monthly = [paid_as(formula(55), a_monthly_woolhouse) for formula in formulas]
    found = lambdify((i, y, r_first, r_last, accrual, averaging), monthly, functions)(
        0.05, 30, 60, 61, 0.016, 3
    )
    assert found == approx((220351, 8815, 186248, 13262), rel=ROUNDING)


def test_question_43_projected_unit_credit():
    pay = Lambda(x, 110000 * 1.03 ** (Min(x, 54) - 39) * 1.025 ** Max(x - 54, 0))
    member = {"x": 40, "y": 20, "r": 65, "accrual": 0.02}
    liability, cost = valued([AL_BD(x), NC_BD(x)], final_pay, pay, **member)
    assert (liability, cost, cost / 113300) == approx((322989.5, 16149.48, 0.142537), rel=ROUNDING)

    def with_partner(age):
        reversion = a_contingent(age, age) - a_due(age)
        return 0.9 * (a_monthly_woolhouse(age) + reversion) + 0.1 * 1.05 * a_monthly_woolhouse(age)

    (liability,) = valued([AL_BD(x)], final_pay, pay, form=with_partner, survivor_share=0.5, **member)
    assert liability == approx(345329.04, rel=ROUNDING)


def test_question_44_traditional_unit_credit():
    counts, now = np.array([20, 5]), symbol("now")
    pay = Lambda(k, last_pay * 1.025 ** (k - now + 1))
    liability, cost = valued(
        [AL_AB(x), NC_AB(x)],
        final_pay,
        pay,
        x=[35, 60],
        now=[35, 60],
        y=[27, 35],
        last_pay=[45000, 62000],
        r=65,
        accrual=0.02,
    )
    pensioner = 32000 * lambdify(i, a_monthly_woolhouse(70), {l: SULT.l})(0.05)
    assert counts @ liability + pensioner == approx(2340094, rel=ROUNDING)
    assert counts * cost == approx([63452, 102704], rel=ROUNDING)
    assert counts @ cost / 1240250 == approx(0.13397, rel=ROUNDING)


def test_benefit_formulas_by_hand():
    formulas = [formula(x) for formula in (flat_benefit, career_average, final_pay, final_average)]
    pensions = lambdify((x, y, accrual, averaging), formulas, {s: Lambda(x, x - 29)})([30, 32, 35], 30, 2, 3)
    assert np.array(pensions) == approx(np.array([[0, 4, 10], [0, 6, 30], [0, 8, 50], [0, 6, 40]]))
