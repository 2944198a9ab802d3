"""Exits within the year, on the Society of Actuaries' standard service table and life table at 5%."""

import numpy as np
import pytest
from pytest import approx
from sympy import Lambda

from symbolic_pensions import LifeTable, ServiceTable, constant_force, lambdify, latex, makeham, step_force
from symbolic_pensions.actuarial.discrete.ages import r, x, y
from symbolic_pensions.actuarial.discrete.ancillary import (
    PVFB_vested,
    age_gap,
    g_disability,
    g_spouse,
    g_vested,
    l_disabled,
    married,
    waiting,
)
from symbolic_pensions.actuarial.discrete.annuities import a_due
from symbolic_pensions.actuarial.discrete.benefits import B, accrual, averaging, final_average
from symbolic_pensions.actuarial.discrete.cost_methods import METHODS
from symbolic_pensions.actuarial.discrete.decrements import dd, dm, dr, dt
from symbolic_pensions.actuarial.discrete.early_retirement import GRADED, g_retirement, r_first, r_last
from symbolic_pensions.actuarial.discrete.exits import dr_exact, mid_year
from symbolic_pensions.actuarial.discrete.interest import i, v
from symbolic_pensions.actuarial.discrete.payment_forms import a_monthly_woolhouse, l_spouse, paid_as
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.actuarial.discrete.survival import l, lT, pT

pytestmark = pytest.mark.filterwarnings("error")

SULT = makeham(0.00022, 2.7e-6, 1.124)
LIFE = LifeTable.from_law(SULT, 20, 129).closed()
CAUSES = {
    "withdrawal": step_force({20: 0.1, 35: 0.05, 45: 0.02, 60: 0}),
    "disability": constant_force(0.001),
    "retirement": step_force({60: 0.1}),
    "death": SULT,
}
TABLE = ServiceTable.from_decrements(CAUSES, 20, 65, exact={"retirement": {60: 0.3, 65: 1}})
ON_BIRTHDAYS, IN_YEAR = TABLE.exact_exits("retirement"), TABLE.exits("retirement")
FUNCTIONS = {
    **dict.fromkeys((l, l_spouse, l_disabled), LIFE.l),
    **dict.fromkeys((g_retirement, g_vested, g_disability, g_spouse), Lambda(x, 1)),
    lT: TABLE.l,
    dr: IN_YEAR,
    dr_exact: ON_BIRTHDAYS,
    dt: TABLE.exits("withdrawal"),
    dd: TABLE.exits("disability"),
    dm: TABLE.exits("death"),
    s: Lambda(x, 50000 * 1.03 ** (x - 54)),
    B: Lambda(x, final_average(x)),
}
NUMBERS = {x: 55, y: 30, i: 0.05, r: 65, r_first: 60, r_last: 65, accrual: 0.016, averaging: 3}
NUMBERS |= {married: 0.8, age_gap: -3, waiting: 0}


def value(formulas, numbers=(), functions=()):
    numbers = NUMBERS | dict(numbers)
    return lambdify(list(numbers), formulas, FUNCTIONS | dict(functions))(*numbers.values())


def annuity(age):
    return sum(1.05**-n * LIFE.l(age + n) for n in range(70)) / LIFE.l(age)


def average_pay(age):
    return np.mean([50000 * 1.03 ** (age - back - 54) for back in (1, 2, 3)])


def by_hand(age, pension, exits, worth=annuity):
    """The examination's way: a row for each age of exit, with the pension and annuity at that age."""
    rows = (count * 1.05 ** (age - at) * pension(at) * worth(at) for at, count in exits if at >= age)
    return sum(rows) / TABLE.l(age)


def in_year(cause):
    return [(k + 0.5, TABLE.exits(cause)(k)) for k in range(20, 65)]


RETIREMENTS = [(60, ON_BIRTHDAYS(60)), *in_year("retirement"), (65, ON_BIRTHDAYS(65))]


@pytest.mark.parametrize("age", [45, 59, 62, 64])
@pytest.mark.parametrize("code", ["AB", "BD"])
def test_unit_credit_agrees_with_the_examinations_way(code, age):
    def accrued(now, at):
        now = min(now, at)
        return 0.016 * (now - 30) * average_pay(now if code == "AB" else at)

    liability = by_hand(age, lambda at: accrued(age, at), RETIREMENTS)
    cost = by_hand(age, lambda at: accrued(age + 1, at), RETIREMENTS) - liability
    found = value([mid_year().AL[code](x), mid_year().NC[code](x)], {x: age})
    # We take the pension and the annuity midway between whole ages.
    assert found[0] == approx(liability, rel=2e-4) and found[1] == approx(cost, rel=1e-3)


def test_question_40_whose_exits_come_at_the_end_of_the_year():
    table = ServiceTable.from_decrements(CAUSES, 20, 61, exact={"retirement": {60: 0.3, 61: 1}})
    functions = {lT: table.l, dr: table.exits("retirement"), dr_exact: table.exact_exits("retirement")}
    functions[g_disability] = lambda age: (age > 60) * 1
    late = mid_year("retirement", "disability", exit_time=1)
    formulas = [
        paid_as(kind[code](x), a_monthly_woolhouse) for code in ("BD", "AB") for kind in (late.AL, late.NC)
    ]
    assert value(formulas, {r_last: 61}, functions) == approx((220351, 8815, 186248, 13262), rel=4e-4)


@pytest.mark.parametrize(
    ("benefit", "cause", "worth"),
    [
        ("vested", "withdrawal", lambda at: 1.05 ** (at - 65) * LIFE.l(65) / LIFE.l(at) * annuity(65)),
        ("disability", "disability", annuity),
        ("spouse", "death", lambda at: 0.8 * annuity(at - 3)),
    ],
)
def test_the_other_exits(benefit, cause, worth):
    expected = by_hand(50, lambda at: 0.016 * 20 * average_pay(50), in_year(cause), worth)
    assert value(mid_year(benefit).AL["AB"](x), {x: 50}) == approx(expected, rel=2e-4)


@pytest.mark.parametrize("code", METHODS)
def test_liabilities_roll_forward(code):
    liability, cost = mid_year().AL[code], mid_year().NC[code]
    now = dr_exact(x) / lT(x)
    later = (dr(x) - dr_exact(x)) / lT(x) * v**0.5 * (B(x) + B(x + 1)) * (a_due(x) + a_due(x + 1)) / 4
    left = liability(x) + (1 - now) * cost(x) - now * B(x) * a_due(x) - later
    ages = {x: [30, 59, 60, 62, 64, 62], y: [30, 30, 30, 30, 30, 62]}
    before, after, at_entry = value((left, v * pT(x) * liability(x + 1), liability(y)), ages)
    assert before == approx(after) and at_entry == approx(0, abs=1e-6)


@pytest.mark.parametrize("column", [ON_BIRTHDAYS, IN_YEAR], ids=str)
def test_graded_counts_every_retirement_whichever_column_it_is_given(column):
    at_start = [(int(at), count) for at, count in RETIREMENTS]
    expected = by_hand(55, lambda at: 0.016 * 25 * average_pay(55), at_start)
    assert value(GRADED.AL["AB"](x), functions={dr: column}) == approx(expected)


def test_those_who_leave_on_a_birthday_keep_their_vested_pension():
    table = ServiceTable({"withdrawal": {55: 0.1}}, exact={"withdrawal": {55: 0.5}})
    half = ServiceTable({"withdrawal": {55: 0.55}})
    found = [value(PVFB_vested(x), {r: 56}, {lT: t.l, dt: t.exits("withdrawal")}) for t in (table, half)]
    assert found[0] == approx(found[1]) and found[0] > 0


def test_each_choice_prints_differently(katex):
    choices = [mid_year(), mid_year("vested"), mid_year("vested", "retirement"), mid_year(exit_time=1)]
    printed = {latex(each.AL["BD"](x), plain=True) for each in choices}
    assert len(printed) == len(choices)
    katex([*printed, latex(mid_year().NC["CD"](x).definition, plain=True)])


def test_bad_choices_are_refused():
    with pytest.raises(ValueError, match="not 'death'"):
        mid_year("death")
    with pytest.raises(ValueError, match="exit_time"):
        mid_year(exit_time=6)
