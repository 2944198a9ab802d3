"""Values that break a model's assumptions draw a warning, and an error in an array names its row."""

import numpy as np
import pytest
from sympy import Function, Integral, Lambda, Max, Piecewise, Symbol, exp, oo, symbols

from symbolic_pensions import (
    AssumptionWarning,
    DivergenceError,
    LifeTable,
    lambdify,
    substitute,
    symbol,
    unfold,
)
from symbolic_pensions.actuarial.continuous import accrual as bought
from symbolic_pensions.actuarial.continuous import plan, unit
from symbolic_pensions.actuarial.continuous.methods import CostMethod, unit_credit
from symbolic_pensions.actuarial.discrete.ages import r, x, y
from symbolic_pensions.actuarial.discrete.aggregate import accrued_of, lives, pay_of, plan_total
from symbolic_pensions.actuarial.discrete.annuities import a_deferred, a_due
from symbolic_pensions.actuarial.discrete.benefits import B
from symbolic_pensions.actuarial.discrete.cost_methods import AL_AB, AL_BD, AL_CD, NC_CD, NC_PT
from symbolic_pensions.actuarial.discrete.decrements import dr
from symbolic_pensions.actuarial.discrete.early_retirement import GRADED, g_retirement, r_first, r_last
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.liabilities import PTL
from symbolic_pensions.actuarial.discrete.members import age_of, entry_age_of, h, members
from symbolic_pensions.actuarial.discrete.payment_forms import a_joint, a_monthly_woolhouse, l_spouse, paid_as
from symbolic_pensions.actuarial.discrete.survival import l, lT

pytestmark = pytest.mark.filterwarnings("error")

TABLE = LifeTable([0.01] * 80 + [1], 20)
FUNCTIONS = {l: TABLE.l, lT: TABLE.l, l_spouse: TABLE.l, B: Lambda(x, x - y)}
MONTHLY = paid_as(AL_AB(x), a_monthly_woolhouse)


def value(formula, age, entry=30, interest=0.05, digits=None):
    return lambdify((x, y, r, i), formula, FUNCTIONS, digits)(age, entry, 65, interest)


@pytest.mark.parametrize(
    ("formula", "values", "words"),
    [
        (AL_BD(x), (67,), r"in service \(x < r\).*fails where x = 67, r = 65$"),
        (AL_BD(x), (67, 30, 0.05, 15), "x < r"),
        (AL_BD(x), ([40, 67, 50, 70],), r"in row 1 \(counting from 0\), where x = 67, r = 65, and in 1 more"),
        (AL_BD(x), (np.arange(5000) // 4999 * 30 + 40,), "in row 4999"),
        (AL_BD(x + 10), (60,), "x < r"),
        (substitute(AL_BD(x), {r: 60}), (62,), "x < r"),
        (unfold(AL_BD(x)), (67,), "x < r"),
        (NC_CD(x) + AL_BD(x), (67,), "x < r"),
        (MONTHLY, (67,), "x < r"),
        (PTL(x), (67,), "term is not negative.*x = 67, r = 65"),
        (AL_AB(x), (25,), "y <= x"),
        (MONTHLY, (25,), "y <= x"),
        (AL_BD(x), ([40, 50], 30, -2), "i > -1, which fails where i = -2$"),
        (AL_BD(x), ([40, 36.3],), "x is whole.* row 1 .* x = 36.3"),
    ],
)
def test_a_broken_assumption_is_one_warning_beside_the_number(formula, values, words):
    with pytest.warns(AssumptionWarning, match=words) as told:
        found = value(formula, *values)
    assert len(told) == 1 and told[0].filename == __file__ and np.isfinite(np.array(found, dtype=float)).all()


@pytest.mark.parametrize(
    ("formula", "ages"),
    [
        (AL_CD(x), [30, 65]),
        (NC_PT(x), [30, 64]),
        (a_due(x) * 1.02 ** (x - r), [70]),
        (a_joint(x, y), [25]),
        (a_deferred(x, Max(r - x, 0)), [40, 70]),
        (Piecewise((AL_CD(x), x < r), (a_due(x), True)), [40, 70]),
        (Piecewise((a_due(x), x >= r), (MONTHLY, True)), [40, 70]),
    ],
)
def test_sound_values_draw_no_warning(formula, ages):
    assert np.isfinite(value(formula, ages)).all()


def test_a_sum_over_members_is_checked_for_each():
    census = {age_of: Lambda(h, 40 + 10 * h), entry_age_of: Lambda(h, 30), lives: Lambda(h, 1)}
    census |= dict.fromkeys((accrued_of, pay_of), Lambda((h, x), x))
    total = lambdify((members, r, i), plan_total(AL_BD(x)), FUNCTIONS | census)
    assert total(2, 65, 0.05) > 0
    with pytest.warns(AssumptionWarning, match="x < r"):
        total(3, 65, 0.05)


def test_members_who_never_retire_are_not_lost_in_silence():
    functions = FUNCTIONS | {dr: Lambda(x, lT(x) / 10), g_retirement: Lambda(x, 1)}
    with pytest.warns(AssumptionWarning, match="all who reach the age r_last"):
        lambdify((x, y, r_first, r_last, i), GRADED.PVFB(x), functions)(40, 30, 60, 65, 0.05)


def test_the_continuous_model():
    functions = {plan.l: TABLE.l, plan.beta: Lambda(plan.x, 1)}
    liability = lambdify((plan.x, plan.a, plan.r, plan.delta), unit_credit.of(unit.V_x(plan.x)), functions)
    assert liability(40, 30, 65, 0.05) > 0
    for values, words in [((70, 30, 65), "x < r"), ((25, 30, 65), "a <= x"), ((66, 66, 65), "a < r")]:
        with pytest.warns(AssumptionWarning, match=words):
            liability(*values, 0.05)
    with pytest.warns(AssumptionWarning, match="buys the whole pension"):
        lambdify((plan.a, plan.r), CostMethod(1 / 40).of(bought.x_bar))(30, 65)


def test_a_declared_sign():
    pay = symbol("pay", positive=True)
    assert lambdify(pay, 2 * pay)(0) == 0
    with pytest.warns(AssumptionWarning, match="pay is not negative"):
        lambdify(Symbol("pay"), 2 * pay)(-1)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (([40, 50, 66, 70],), r"in service.* row 2 \(counting from 0\), where x = 66, r = 65: the sum"),
        (([40, 36.3], [30, 31]), r"x is whole.* row 1 \(counting from 0\), where x = 36.3: the sum"),
        (([40, 41], [30, 30.5], 0.05, 15), r"row 1 \(counting from 0\), where y = 30.5: the sum"),
        (
            ([40, 41, 42], [30, 19, 18]),
            r"^in row 1 \(counting from 0\), where y = 19: l has no value at age 19",
        ),
        (([40, np.nan],), r"^in row 1 .* x = nan"),
        (([[40, 41], [42, 66]],), r"at index \(1, 1\), where x = 66"),
        ((np.where(np.arange(9000) == 7777, 66, 40),), "row 7777"),
        ((66,), "in service.* where x = 66, r = 65: the sum"),
    ],
)
def test_an_error_names_its_row_and_argument(values, words):
    with pytest.raises(ValueError, match=words):
        value(AL_CD(x), *values)


def test_an_error_keeps_its_class():
    t, delta = symbols("t delta")
    with pytest.raises(DivergenceError, match=r"row 2 .* delta = -0.01: the integral over t"):
        lambdify(delta, Integral(exp(-delta * t), (t, 0, oo)))([0.05, 0.01, -0.01])
    with pytest.raises(KeyError, match=r"row 1 .* t = 61"):
        lambdify(t, Function("w")(t), {"w": lambda ages: [{60: 1}[age] for age in ages]})([60, 61])


@pytest.mark.parametrize("digits", [None, 15])
def test_a_cell_that_is_no_number_is_named(digits):
    with pytest.raises(TypeError, match=r"^y must be .*, not 'n/a' in row 2 \(counting from 0\)$"):
        value(AL_BD(x), 40, [30, 31, "n/a", 33], digits=digits)
