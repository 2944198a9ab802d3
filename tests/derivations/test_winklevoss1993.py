"""The Winklevoss appendix: its hypotheses matter, its figures are right, and its vocabulary can be used."""

import numpy as np
import pytest
from pytest import approx
from symbolic_pensions.derivations.winklevoss1993 import illustration
from symbolic_pensions.derivations.winklevoss1993.assumptions import (
    in_service,
    interest,
    pension_converges,
    salary_does_not_fall,
)
from sympy import Eq, Lambda

from symbolic_pensions import converges, library, prove, read_table, substitute
from symbolic_pensions.actuarial.discrete.accounting import ABO, PBO, future_service, service_cost
from symbolic_pensions.actuarial.discrete.ages import k, n, r, t, x, y
from symbolic_pensions.actuarial.discrete.ancillary import AL_CD_total, a_disabled
from symbolic_pensions.actuarial.discrete.annuities import (
    a_deferred,
    a_due,
    a_increasing,
    a_temporary,
    aT,
    cola,
    life_expectancy,
)
from symbolic_pensions.actuarial.discrete.assets import BV, MV, AV_weighted
from symbolic_pensions.actuarial.discrete.benefits import B, flat_benefit
from symbolic_pensions.actuarial.discrete.cost_methods import AL_AB, AL_BD, AL_BP, METHODS, NC_AB, NC_BD
from symbolic_pensions.actuarial.discrete.decrements import npt, pt
from symbolic_pensions.actuarial.discrete.early_retirement import ERCR_equivalent
from symbolic_pensions.actuarial.discrete.interest import i, v
from symbolic_pensions.actuarial.discrete.liabilities import PCL, PTL, PVFB
from symbolic_pensions.actuarial.discrete.payment_forms import (
    a_monthly_woolhouse,
    a_mthly_exact,
    a_spouse,
)
from symbolic_pensions.actuarial.discrete.salary import SS, inflation, productivity, scaled_salary
from symbolic_pensions.actuarial.discrete.supplemental import ULB_dollar
from symbolic_pensions.actuarial.discrete.survival import npm, npT, pm, pT

paper = library("winklevoss1993")
VALUATION = [interest, pension_converges, *in_service]
FOR_LIFE = [interest, converges(a_due(x))]

NEAR_MISSES = {
    "a payment is lost": (Eq(a_temporary(x, n) + a_deferred(x, n + 1), a_due(x)), [*FOR_LIFE, n >= 0]),
    "survival on the wrong table": (Eq((AL_AB(x) + NC_AB(x)) * (1 + i), pm(x) * AL_AB(x + 1)), VALUATION),
    "no interest cost": (Eq(PBO(x) + service_cost(x), pT(x) * PBO(x + 1)), VALUATION),
    "a pension at entry": (Eq(AL_AB(x), METHODS["AB"].AVPNC(x)), VALUATION),
    "salary may fall": (AL_BP(x) <= AL_BD(x), [*VALUATION, B(r) >= 0]),
    "any benefit formula": (ABO(x) <= PBO(x), [*VALUATION, salary_does_not_fall, B(r) >= 0]),
    "service may outlast life": (PTL(x) >= PCL(x), [*VALUATION, B(x) >= 0]),
    "one instalment short": (Eq(ULB_dollar(n - 1), 0), [interest, n >= 1]),
    "any weight": (AV_weighted(t) <= MV(t), [BV(t) <= MV(t)]),
}


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_is_refuted(name):
    claim, given = NEAR_MISSES[name]
    assert prove(claim, given=given, timeout=60).verdict == "refuted"


_rise = SS(x + 1) / SS(x) * (1 + inflation) * (1 + productivity)
FURTHER_FACTS = {
    "single decrement": (Eq(npt(x, n + 1), npt(x, n) * pt(x + n)), [n >= 0]),
    "salary scale": (Eq(scaled_salary(x + 1), scaled_salary(x) * _rise), [inflation > -1, productivity > -1]),
    "flat plan": (substitute(Eq(NC_AB(x), NC_BD(x)), {B: Lambda(x, flat_benefit(x))}), VALUATION),
    "one payment a year": (Eq(a_mthly_exact(x, 1), a_due(x)), FOR_LIFE),
    "11/24 rule": (Eq(24 * (a_due(x) - a_monthly_woolhouse(x)), 11), FOR_LIFE),
    "increases cancel interest": (
        Eq(a_increasing(x), 1 + life_expectancy(x)),
        [interest, Eq(cola, i), converges(life_expectancy(x))],
    ),
    "future service": (Eq(future_service(x), aT(x, r - x)), [Eq(i, 0), x <= r]),
    "nothing is owed at entry": (
        Eq(AL_CD_total(y), 0),
        [interest, pension_converges, y < r, converges(a_disabled(y)), converges(a_spouse(y))],
    ),
    "cost of retiring early": (
        Eq(ERCR_equivalent(x, k), B(k) / B(r) * npm(k, r - k) / npT(k, r - k)),
        [interest, pension_converges, B(r) > 0],
    ),
}


@pytest.mark.parametrize("name", FURTHER_FACTS)
def test_definitions_take_part_in_proofs_beyond_the_appendix(name):
    claim, given = FURTHER_FACTS[name]
    assert prove(claim, given=given, timeout=60).verdict == "proved"


def test_a_theorem_of_the_appendix_can_be_cited():
    recursion = paper["liability-recursion"][2]
    claim = Eq(NC_BD(x), v * pT(x) * AL_BD(x + 1) - AL_BD(x))
    assert prove(claim, given=VALUATION, using=[recursion], timeout=60).verdict == "proved"


def test_the_plotted_liabilities_run_in_order_from_nothing_to_the_whole():
    curves = illustration.liabilities()
    shares = np.array([curves[code][1] for code in ("AB", "BP", "BD", "CP", "CD")])
    assert shares[:, 0] == approx(0, abs=1e-9)
    assert shares[:, -1] == approx(100)
    assert (np.diff(shares[:, 1:-1], axis=0) > 0).all()


def test_the_plotted_normal_costs_all_pay_for_the_pension():
    (pension,) = illustration.by_age(PVFB(x), range(30, 31))
    staying = read_table("soa:1926").l
    for ages, percentages in illustration.normal_costs().values():
        pay = (1.05 / 1.08) ** (np.array(ages) - 30) * staying(ages) / staying(30)
        assert pay @ percentages / 100 == approx(pension)
