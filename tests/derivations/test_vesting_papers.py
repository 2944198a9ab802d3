"""Trowbridge (1972) and his discussants: near misses, published figures, and Tino's analysis in numbers."""

import pytest
from symbolic_pensions.derivations.bloch_purnell1972.illustration import columns
from symbolic_pensions.derivations.trowbridge1972 import dependence, illustration
from sympy import Eq, Lambda, Piecewise, Rational, Sum

from symbolic_pensions import lambdify, library, prove, read_table, substitute
from symbolic_pensions.actuarial.discrete import contributory as member
from symbolic_pensions.actuarial.discrete import contributory_gains as plan
from symbolic_pensions.actuarial.discrete import vesting
from symbolic_pensions.actuarial.discrete.ages import k, r, x, y, z
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.members import age_of, h, members, pension_of
from symbolic_pensions.actuarial.discrete.survival import l, lT, npm, npT, qT
from symbolic_pensions.actuarial.discrete.vesting import F, f, f_A, f_delayed, f_prime, qws, vested_fraction
from symbolic_pensions.actuarial.discrete.vesting_commutation import c_v, m_v, r_v, stays
from symbolic_pensions.actuarial.discrete.vesting_schedules import cliff

TROWBRIDGE, BLOCH, TINO = map(library, ("trowbridge1972", "bloch_purnell1972", "tino1972"))
ACCRUED_TERM = qws(k) * npm(k + 1, r - k - 1) / npT(k, r - k)
TERM = vested_fraction(k, y) * ACCRUED_TERM
SURVIVAL_RATIO = npm(z, r - z) / npT(z, r - z)

# Each is tried under the hypotheses of the theorem that it misses.
NEAR_MISSES = {
    "2, sign flipped": (TROWBRIDGE["2"], Eq(f, -Sum(TERM, (k, z, r - 1)))),
    "2, a term too long": (TROWBRIDGE["2"], Eq(f, Sum(TERM, (k, z, r)))),
    "2, a term too early": (TROWBRIDGE["2"], Eq(f, Sum(TERM, (k, z - 1, r - 1)))),
    "2, deaths counted as leavers": (TROWBRIDGE["2"], Eq(f, Sum(TERM * qT(k) / qws(k), (k, z, r - 1)))),
    "3, sign flipped": (TROWBRIDGE["3"], Eq(1 - f_A, SURVIVAL_RATIO)),
    "3, ratio upside down": (TROWBRIDGE["3"], Eq(1 + f_A, 1 / SURVIVAL_RATIO)),
    "3, a term too long": (TROWBRIDGE["3"], Eq(f_A, Sum(ACCRUED_TERM, (k, z, r)))),
    "4, sign flipped": (TROWBRIDGE["4"], Eq(f_delayed(x), -Sum(TERM, (k, x, r - 1)))),
    "4, a term too long": (TROWBRIDGE["4"], Eq(f_delayed(x), Sum(TERM, (k, x, r)))),
    "4, a term too short": (TROWBRIDGE["4"], Eq(f_delayed(x), Sum(TERM, (k, x + 1, r - 1)))),
    "delay raises the cost": (TROWBRIDGE["delay-reduces"], f_delayed(x) >= F(z)),
    "no interaction": (TROWBRIDGE["interaction"], Eq(f_prime, f)),
    "m is f": (TROWBRIDGE["reconciliation"], Eq(m_v(z), f)),
    "Bloch 6, sign flipped": (BLOCH["6"], Eq(m_v(x), 1 / stays(x) + 1)),
    "Bloch, r a year early": (BLOCH["by-parts"], Eq(Sum((k - x) * c_v(k), (k, x, r - 1)), r_v(x))),
    "Tino 6, sign flipped": (TINO["6"], Eq((plan.D_0 - plan.payroll) * (1 + i) + plan.DG, plan.D_1)),
    "Tino 10, sign flipped": (TINO["10"], Eq(plan.U_NE, plan.U_0 + plan.NEG / plan.D_NE)),
}


@pytest.mark.parametrize(("theorem", "claim"), NEAR_MISSES.values(), ids=NEAR_MISSES)
def test_a_near_miss_is_refuted(theorem, claim):
    assert prove(claim, given=theorem.given, timeout=20).verdict == "refuted"


@pytest.mark.parametrize(
    ("theorem", "dropped"),
    [
        (dependence.independence, dependence.same_service),
        (dependence.accrued_exceeds, dependence.fractions_at_most_one),
        (dependence.delay_reduces, dependence.withdrawals),
    ],
    ids=lambda value: getattr(value, "label", ""),
)
def test_a_theorem_needs_its_hypothesis(theorem, dropped):
    assert dropped in theorem.given
    others = [fact for fact in theorem.given if fact != dropped]
    assert prove(theorem.statements[0], others, timeout=60).verdict == "refuted"


@pytest.mark.parametrize(("column", "points"), [("I", 0.06), ("X", 0.2)])
def test_table_1_is_reproduced(column, points):
    rows = list(illustration.table_1())
    assert [row["vesting_age"] for row in rows] == [35, 40, 45, 50, 25, 30, 35, 40]
    for row in rows:
        assert row[f"{column}_computed"] == pytest.approx(row[f"{column}_printed"], abs=points)


def test_the_change_of_schedule_in_the_reply():
    ratio = lambdify((vesting.f_1, vesting.f_2), vesting.change_of_schedule)
    assert ratio(0.170, 0.298) - 1 == pytest.approx(0.109, abs=0.0005)


def test_the_column_m_is_the_accrued_benefit_cost_on_real_tables():
    m = {age: m for age, _, _, m, _ in columns()}
    for age in (25, 40, 55):
        assert m[age] == pytest.approx(illustration.basis("X").accrued_cost(cliff(age=age), 20))


def by_member(*values):
    return Lambda(h, Piecewise(*((value, Eq(h, n)) for n, value in enumerate(values, 1)), (0, True)))


def test_tinos_gains_explain_a_year_valued_from_the_members_formulas():
    """Of four members, one stays, one dies, one leaves unvested and one leaves vested."""
    life, service = read_table("soa:818"), read_table("soa:1930")
    balance = Lambda((h, x), 100 * h * (x - 25))
    functions = {
        l: life.l,
        lT: service.l,
        member.q: life.q,
        vesting.abar: Lambda(x, 10),
        age_of: by_member(45, 60, 30, 50),
        plan.died: by_member(0, 1),
        plan.left: by_member(0, 0, 1, 1),
        plan.left_vested: by_member(0, 0, 0, 1),
        pension_of: Lambda(h, 9000 + 500 * h),
        member.pay: Lambda((h, x), 20_000 + 300 * x),
        member.VE: Lambda((h, x), Piecewise((1, x >= 40), (0, True))),
        member.vested_pension: Lambda((h, x), 250 * (x - 25)),
        member.balance: balance,
        member.contribution: Lambda((h, x), balance(h, x) - balance(h, x - 1) * Rational(103, 100)),
        plan.actual_TL: Lambda(h, 31_000),
        plan.actual_FS: Lambda(h, 400_000),
        plan.actual_VL: Lambda(h, 18_000),
    }
    values = {members: 4, r: 65, i: 0.05, member.credited: 0.03}
    values |= {plan.F_0: 60_000, plan.UL_0: 20_000, plan.past_service: 2_000, plan.IG: 500}

    def value(formula):
        return float(
            lambdify(list(values), substitute(formula, plan.FROM_FORMULAS), functions)(*values.values())
        )

    rate = TINO["8"].statement
    assert value(rate.lhs) == pytest.approx(value(rate.rhs), rel=1e-10)
    assert value(rate.lhs) != pytest.approx(value(plan.U_0), rel=0.01)
