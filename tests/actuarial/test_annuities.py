"""Annuities against published values, and against faults that other actuarial libraries have had."""

import pytest
from pytest import approx
from sympy import Lambda, Piecewise, Sum

from symbolic_pensions import (
    LifeTable,
    SelectTable,
    de_moivre,
    lambdify,
    makeham,
    read_table,
    substitute,
    symbol,
)
from symbolic_pensions.actuarial.discrete.ages import k, n, r, x
from symbolic_pensions.actuarial.discrete.annuities import (
    a_certain_and_life,
    a_deferred,
    a_due,
    a_increasing,
    a_temporary,
    aT,
    endowment,
    life_expectancy,
)
from symbolic_pensions.actuarial.discrete.benefits import B
from symbolic_pensions.actuarial.discrete.interest import i, v
from symbolic_pensions.actuarial.discrete.liabilities import PTL
from symbolic_pensions.actuarial.discrete.lifetime import dies_after, mean_value, outcome, variance
from symbolic_pensions.actuarial.discrete.payment_forms import (
    a_cash_refund,
    a_contingent,
    a_installment_refund,
    a_joint,
    a_joint_survivor,
    a_monthly_exact,
    a_monthly_woolhouse,
    a_mthly_exact,
    l_spouse,
    paid_as,
)
from symbolic_pensions.actuarial.discrete.survival import l

# l(60..63) = 100, 80, 40, 0
SMALL = LifeTable([0.2, 0.5, 1], 60)
SULT = makeham(0.00022, 2.7e-6, 1.124)


def value(formula, table, rate=0, **symbols):
    return lambdify([i, *map(symbol, symbols)], formula, {l: table.l, l_spouse: table.l})(
        rate, *symbols.values()
    )


@pytest.fixture(scope="module")
def gam():
    return read_table("soa:818")


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        (a_due(65), 8.600773),
        (a_due(67), 8.171311),
        (a_certain_and_life(65, 5), 8.784815),
        (a_certain_and_life(65, 10), 9.335729),
        (a_certain_and_life(65, 15), 10.083659),
        (a_certain_and_life(65, 20), 10.878032),
    ],
    ids=str,
)
def test_one_life_matches_the_benassist_calculator(gam, formula, printed):
    assert value(formula, gam, 0.08) == approx(printed, abs=1e-6)


def test_two_lives_match_the_benassist_calculator(gam):
    found = value(a_contingent(65, 65), gam, 0.08, survivor_share=[0.5, 0.75, 1])
    assert found == approx([9.410564, 9.815460, 10.220356], abs=1e-6)


def test_the_society_of_actuaries_standard_table():
    assert value(a_due(x), SULT, 0.05, x=[60, 65, 70, 75]) == approx(
        [14.9041, 13.5498, 12.0083, 10.3178], abs=5e-5
    )
    assert value(a_joint(65, 65), SULT, 0.05) == approx(11.6831, abs=5e-5)
    assert value(endowment(35, 30), SULT, 0.05) == approx(0.21981, abs=5e-6)


def test_the_last_survivor_gets_the_last_payment():
    assert value(a_joint_survivor(60, 60), SMALL, survivor_share=1) == approx(2.6)


def test_lives_of_different_ages():
    assert value(a_joint(60, 61), SMALL) == approx(1 + 0.8 * 0.5)
    assert value(a_contingent(61, 60), SMALL, survivor_share=0.5) == approx(1.5 + 0.5 * (0.8 * 0.5 + 0.4))
    assert value(a_joint_survivor(61, 60), SMALL, survivor_share=0.5) == approx(1 + 0.4 + 0.5 * (0.5 + 0.4))


def test_blank_cells_after_the_table_are_not_ages(tmp_path):
    (tmp_path / "table.csv").write_text("age,qx\n60,0.2\n61,0.5\n62,1\n63,\n64,\n")
    assert value(a_due(60), read_table(tmp_path / "table.csv")) == approx(2.2)


def test_no_rate_is_read_before_cover_starts():
    assert value(a_temporary(60, 2), SMALL) == approx(1.8)
    with pytest.raises(ValueError, match="59"):
        value(a_due(59), SMALL)


def test_select_rates_keep_their_own_column():
    assert value(a_due(60), SelectTable({60: [0.1]}, SMALL).at(60)) == approx(2.35)


def test_years_since_selection_count():
    # Paid ever more often, a 10-year annuity at 80 falls to the continuous 7.5, as 7.5 + 1/(4m).
    often = a_mthly_exact(80, 100) - endowment(80, 10) * a_mthly_exact(90, 100)
    assert value(often, LifeTable.from_law(de_moivre(100), 50, 99)) == approx(7.5 + 1 / 400)


def test_deferral_and_term_are_not_swapped():
    assert value(Sum(dies_after(60, k), (k, 1, 2)), SMALL) == approx(0.8)
    assert value((a_deferred(60, 1), a_deferred(60, 2), life_expectancy(60)), SMALL) == approx(
        (1.2, 0.4, 1.2)
    )


@pytest.mark.parametrize("monthly", [a_monthly_exact, a_monthly_woolhouse])
def test_the_monthly_correction_is_weighted_by_survival(monthly):
    assert value(monthly(60), SMALL) == approx(209 / 120)
    assert value(endowment(60, 2) * monthly(62), SMALL) == approx(13 / 60)


def test_exact_monthly_differs_from_the_11_24_rule():
    assert value(a_monthly_exact(60), SMALL, 0.1) == approx(1.584908, abs=5e-7)
    assert value(a_monthly_woolhouse(60), SMALL, 0.1) == approx(1.599518, abs=5e-7)


def test_scaled_mortality_reaches_level_and_increasing_annuities():
    assert value((a_due(60), a_increasing(60)), SMALL.scaled(0.5), cola=0) == approx((2.575, 2.575))
    assert value(a_increasing(60), SMALL, cola=0.1) == approx(1 + 0.8 * 1.1 + 0.4 * 1.21)


@pytest.mark.parametrize(
    ("payoff", "rate", "mean", "spread"),
    [(v ** (k + 1), 1, 3 / 8, 1 / 64), (Piecewise((3, k < 1), (1, True)), 0, 2, 1)],
)
def test_nothing_is_squared_twice_in_a_variance(payoff, rate, mean, spread):
    functions = {l: LifeTable([0.5, 1], 60).l, outcome: Lambda(k, payoff)}
    assert lambdify(i, (mean_value(60), variance(60)), functions)(rate) == approx((mean, spread))


def test_refunds_by_hand():
    # 2.5 years of pension: deaths in years 1 and 2 leave 1.5 and 0.5 unpaid.
    assert value(a_cash_refund(60), SMALL, 1, refund=2.5) == approx(1.5 + 1.5 * 0.2 / 2 + 0.5 * 0.4 / 4)
    assert value(a_installment_refund(60), SMALL, 1, refund=2.5) == approx(1.5 + 0.2 / 2 + 0.5 * 0.6 / 4)


def test_refunds_at_the_extremes(gam):
    both = (a_cash_refund(65), a_installment_refund(65))
    assert value(both, gam, 0.08, refund=0) == approx((8.600773, 8.600773), abs=1e-6)
    assert value(both, gam, 0.08, refund=10)[1] == approx(9.335729, abs=1e-6)
    outlived = (a_cash_refund(60), a_installment_refund(60))
    assert value(outlived, SMALL, refund=7.5) == approx((7.5, 7.5))


def test_paid_as_replaces_the_annuity_below_every_name():
    member = substitute(PTL(60), {r: 61, B: Lambda(x, 1), i: 0})
    assert value(paid_as(member, a_monthly_woolhouse), SMALL, 0.5) == approx(0.8 * (1.5 - 11 / 24))


def test_paid_as_refuses_a_formula_with_no_life_annuity():
    with pytest.raises(ValueError, match="nothing to replace"):
        paid_as(aT(x, n), a_increasing)
