"""Every symbol of the glossary prints and can be looked up, and every definition gives numbers."""

import numpy as np
import pytest
from pytest import approx
from sympy import Lambda, Sum

from symbolic_pensions import LifeTable, ServiceTable, constant_force, lambdify, latex, read_table, symbol
from symbolic_pensions.actuarial.discrete.ages import j, r, t, x, y
from symbolic_pensions.actuarial.discrete.aggregate import AGGREGATE_TC, accrued_of, lives, pay_of
from symbolic_pensions.actuarial.discrete.ancillary import (
    F_disability,
    F_spouse,
    NC_AB_total,
    NC_BD_total,
    NC_BP_total,
    NC_CD_total,
    NC_CP_total,
    PVFB_total,
    g_disability,
    g_spouse,
    g_vested,
    l_disabled,
)
from symbolic_pensions.actuarial.discrete.annuities import a_due, aT
from symbolic_pensions.actuarial.discrete.assets import (
    AV,
    BV,
    MV,
    AV_average_ratio,
    AV_corridor,
    AV_moving_average,
    AV_weighted,
    AV_write_up,
    income,
)
from symbolic_pensions.actuarial.discrete.benefits import B
from symbolic_pensions.actuarial.discrete.cost_methods import METHODS, NC
from symbolic_pensions.actuarial.discrete.decrements import (
    dd,
    disability_rate,
    dm,
    dr,
    dt,
    qr,
    retirement_rate,
    termination_rate,
)
from symbolic_pensions.actuarial.discrete.early_retirement import (
    EQUIVALENT,
    GRADED,
    g_equivalent,
    g_retirement,
)
from symbolic_pensions.actuarial.discrete.glossary import GLOSSARY, look_up
from symbolic_pensions.actuarial.discrete.health import health_cost
from symbolic_pensions.actuarial.discrete.interest import i, v
from symbolic_pensions.actuarial.discrete.liabilities import PVFB, unit_pension
from symbolic_pensions.actuarial.discrete.lifetime import outcome
from symbolic_pensions.actuarial.discrete.members import age_of, entry_age_of, h
from symbolic_pensions.actuarial.discrete.payment_forms import l_spouse
from symbolic_pensions.actuarial.discrete.salary import SS, s
from symbolic_pensions.actuarial.discrete.supplemental import SC, member_assets
from symbolic_pensions.actuarial.discrete.survival import l, lT, npT, pT
from symbolic_pensions.actuarial.discrete.unfunded import AL_plan, Assets, Cont, NC_plan, benefits_paid
from symbolic_pensions.actuarial.quantity import Quantity

TERMS = {name: term for topic in GLOSSARY.values() for name, term in topic.items()}
NUMBERS = {
    "x": 50, "y": 30, "r": 65, "n": 5, "t": 6, "k": 60, "j": 2, "i": 0.08, "growth": 0.04, "cola": 0.02,
    "accrual": 0.015, "averaging": 5, "entry_salary": 1, "inflation": 0.03, "productivity": 0.01,
    "payments_per_year": 4, "spouse_age": 47, "survivor_share": 0.5, "refund": 3.5, "members": 1,
    "shortfall": 10, "arising_age": 40, "waiting": 1, "married": 0.8, "age_gap": -3, "r_first": 55,
    "r_last": 65, "market_weight": 0.25, "corridor": 0.2, "trend": 0.06,
}  # fmt: skip


@pytest.fixture(scope="module")
def model():
    """A service table with all four exits, on 1971 GAM male."""
    gam = read_table("soa:818")
    leaving = {"termination": constant_force(0.03), "disability": constant_force(0.002), "death": gam}
    service = ServiceTable.from_decrements(leaving, 20, 65, exact={"retirement": {55: 0.1, 60: 0.3, 65: 1}})
    pay, pension = 1.04 ** (x - 30), 0.015 * (x - 30) * 1.04 ** (x - 31)
    formulas = {
        s: pay, B: pension, SS: 1.01**x, NC: 0.05, g_vested: 1, g_disability: 1, g_spouse: 0.5,
        g_retirement: 1 - 0.03 * (65 - x), termination_rate: 0.03, disability_rate: 0.002,
        retirement_rate: 0, outcome: 0.9**x, health_cost: x / 65, AL_plan: 100 + 9 * x, NC_plan: 5,
        Assets: 0.5, Cont: 7, benefits_paid: 3, SC: 2, member_assets: 1, income: 2, MV: 100 + x**2,
        BV: 100 + x, AV: 200, lives: 1, age_of: 50, entry_age_of: 30,
    }  # fmt: skip
    return {
        **{name: Lambda(x, formula) for name, formula in formulas.items()},
        pay_of: Lambda((h, x), pay),
        accrued_of: Lambda((h, x), pension),
        "s_by_entry": Lambda((x, y), pay),
        "B_by_entry": Lambda((x, y), pension),
        l: gam.l,
        l_spouse: gam.shifted(-5).l,
        l_disabled: gam.scaled(2).l,
        lT: service.l,
        dm: service.exits("death"),
        dt: service.exits("termination"),
        dd: service.exits("disability"),
        dr: service.exact_exits("retirement"),
    }


def value(formula, functions, **changed):
    numbers = NUMBERS | changed
    return lambdify(list(map(symbol, numbers)), formula, functions)(*numbers.values())


def test_no_name_is_used_twice():
    assert len(TERMS) == sum(map(len, GLOSSARY.values()))


def test_every_symbol_prints_in_a_notebook(katex):
    katex([latex(term, plain=True) for term in TERMS.values()])


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("AL_BD", r"{}^{BD\,r}(AL)_{x}"),
        ("NC_CP_equivalent", r"{}^{CP\,*r^{\prime}}(NC)_{x}"),
        ("saT", r"{}^{s}\ddot{a}^{T}_{x:\overline{n}|}"),
        ("a_deferred", r"{}_{n|}\ddot{a}_{x}"),
        ("FFL_CL", "{}^{CL}(FFL)_{t}"),
    ],
)
def test_left_scripts(name, printed):
    assert latex(look_up(name), plain=True) == printed


def test_a_name_is_looked_up_with_its_meaning_and_definition():
    assert look_up("PVFB").definition == B(r) * unit_pension(x)
    assert "funding standard account" in look_up("FSA").meaning
    with pytest.raises(ValueError, match="did you mean PVFB"):
        look_up("PVBF")


@pytest.mark.parametrize("topic", [topic for topic in GLOSSARY if "notation only" not in topic])
def test_every_definition_gives_a_number_on_real_tables(model, topic):
    defined = {name: term for name, term in GLOSSARY[topic].items() if isinstance(term, Quantity)}
    found = dict(zip(defined, value(list(defined.values()), model), strict=True))
    assert found
    assert [name for name, number in found.items() if not np.isfinite(number)] == []


@pytest.mark.parametrize("valuation", [GRADED, EQUIVALENT], ids=["graded", "equivalent"])
@pytest.mark.parametrize("code", METHODS)
def test_liabilities_roll_forward_through_early_retirements(model, valuation, code):
    grading = g_retirement if valuation is GRADED else g_equivalent
    liability, cost = valuation.AL[code], valuation.NC[code]
    funded = liability(x) + (1 - qr(x)) * cost(x) - qr(x) * grading(x) * B(x) * a_due(x)
    before, after, at_entry = value(
        (funded * (1 + i), pT(x) * liability(x + 1), liability(y)), model, x=[30, 54, 55, 60, 64]
    )
    assert before == approx(after)
    assert at_entry == approx(0, abs=1e-12)


@pytest.mark.parametrize("cost", [NC_AB_total, NC_BD_total, NC_BP_total, NC_CD_total, NC_CP_total])
def test_normal_costs_pay_for_the_ancillary_benefits_too(model, cost):
    paid = Sum(cost(j) * npT(y, j - y) * v ** (j - y), (j, y, r - 1))
    costs, benefits = value((paid, PVFB_total(y)), model)
    assert costs == approx(benefits)


def test_the_values_of_disability_and_spouse_pensions_by_hand():
    small = LifeTable([0.2, 0.5, 1], 60).l
    functions = {l_disabled: small, l_spouse: small, g_disability: Lambda(x, 1), g_spouse: Lambda(x, 0.5)}
    assert value(F_disability(59), functions, i=1) == approx(0.8 / 4 * 1.25)
    assert value(F_spouse(63), functions, i=1) == approx(0.8 * 0.5 / 2 * 1.25)


def test_an_aggregate_method_divides_totals(model):
    census = model | {age_of: Lambda(h, 30 + 10 * h), lives: Lambda(h, h)}
    values, annuities = value((PVFB(x), aT(x, r - x)), model, x=[40, 50])
    found = value(AGGREGATE_TC["CD"](t), census, members=2)
    assert found == approx(3 * (values @ [1, 2] - 0.5) / (annuities @ [1, 2]))


def test_asset_values_by_hand(model):
    # Market values are 100 + t^2 and book values 100 + t. Net cash flow is 6 a year, of which 2 is income.
    methods = [AV_weighted, AV_average_ratio, AV_moving_average, AV_write_up, AV_corridor]
    found = value([method(2) for method in methods], model, n=2, i=0.5)
    assert found == approx((102.5, 102 * (104 / 102 + 1) / 2, (104 + 107) / 2, 225 + 9 + 6, 1.2 * 104))
