"""The five individual cost methods."""

from typing import Any

from sympy import Eq, Expr, Ne

from symbolic_pensions import Section, chain, part
from symbolic_pensions.actuarial.discrete.ages import r, x, y
from symbolic_pensions.actuarial.discrete.annuities import aT, saT
from symbolic_pensions.actuarial.discrete.benefits import (
    B_CD,
    B_CP,
    B,
    b,
    b_CD,
    b_CP,
    career_average,
    final_average,
    final_pay,
    flat_benefit,
)
from symbolic_pensions.actuarial.discrete.cost_methods import AL, AVPNC, METHODS, PVFNC
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.liabilities import PVFB, unit_pension
from symbolic_pensions.actuarial.discrete.salary import S, scaled_salary
from symbolic_pensions.actuarial.discrete.survival import npT, pT

from .assumptions import interest, nothing_at_entry, pension_converges, valuation

section = Section(
    "The five cost methods",
    "AB, BD and BP allocate the pension to years of service. CD and CP allocate its cost.",
)

section.definition(
    "benefits", "Salary and benefits", [scaled_salary(x), S(x), b(x), B_CD(x), B_CP(x), b_CD(x), b_CP(x)]
)
section.definition(
    "formulas", "Benefit formulas", [flat_benefit(x), career_average(x), final_pay(x), final_average(x)]
)
section.definition(
    "values",
    "Values of the pension",
    [unit_pension(x), PVFB(x), PVFNC(x), AVPNC(x), AL(x)],
    says="Each method has its own future and past costs, from its own normal cost.",
)
costs = section.definition("normal-costs", "Normal costs", [method.NC(x) for method in METHODS.values()])
liabilities = section.definition("liabilities", "Liabilities", [method.AL(x) for method in METHODS.values()])

_through_retirement = [interest, pension_converges, y <= x, x <= r, y < r]

_value_grows = part(
    Eq(unit_pension(x) * (1 + i), pT(x) * unit_pension(x + 1)),
    says="A deferred pension gains a year's interest, and the shares of those who leave.",
    proof=chain(unit_pension(x) * (1 + i)).equals(
        pT(x) * unit_pension(x + 1), "one year less to wait and to survive"
    ),
)


def _allocated(code: str, accrued: Any) -> Any:
    """A method that allocates the pension rolls forward because its accruals add up."""
    method = METHODS[code]
    funded = (method.AL(x) + method.NC(x)) * (1 + i)
    return part(
        Eq(funded, pT(x) * method.AL(x + 1)),
        proof=chain(funded)
        .equals(accrued(x + 1) * unit_pension(x) * (1 + i), "add the year's accrual")
        .equals(pT(x) * method.AL(x + 1), ("by {}", _value_grows), using=[_value_grows]),
    )


def _levelled(code: str, annuity: Any) -> Any:
    """A method that levels the cost rolls forward because its annuity does."""
    method = METHODS[code]
    funded = (method.AL(x) + method.NC(x)) * (1 + i)
    return part(
        Eq(funded, pT(x) * method.AL(x + 1)),
        proof=chain(funded)
        .equals((PVFB(x) - method.NC(x) * (annuity(x, r - x) - 1)) * (1 + i), ("by {}", liabilities))
        .equals(
            pT(x) * (PVFB(x + 1) - method.NC(x + 1) * annuity(x + 1, r - x - 1)), "roll both values forward"
        )
        .equals(pT(x) * method.AL(x + 1), ("by {}", liabilities)),
    )


recursion = section.theorem(
    "liability-recursion",
    "The liability rolls forward",
    [
        _value_grows,
        _allocated("AB", B),
        _allocated("BD", B_CD),
        _allocated("BP", B_CP),
        _levelled("CD", aT),
        _levelled("CP", saT),
    ],
    given=valuation,
    says="Liability and normal cost, with a year's interest, cover the liability of those who stay.",
)

FRACTIONS = {
    "AB": B(x) / B(r),
    "BD": (x - y) / (r - y),
    "BP": S(x) / S(r),
    "CD": aT(y, x - y) / aT(y, r - y),
    "CP": saT(y, x - y) / saT(y, r - y),
}


def _prorated(code: str, *given: Any) -> Any:
    share = FRACTIONS[code] * PVFB(x)
    return part(
        Eq(METHODS[code].AL(x), share),
        given=given,
        proof=chain(METHODS[code].AL(x)).equals(share, ("by {}", liabilities)),
    )


def _paid_so_far(code: str, annuity: Any) -> Any:
    liability, whole = METHODS[code].AL(x), annuity(y, r - y)
    return part(
        Eq(liability, FRACTIONS[code] * PVFB(x)),
        proof=chain(liability)
        .equals(PVFB(x) - PVFB(x) * (whole - annuity(y, x - y)) / whole, "value the future costs at entry")
        .equals(FRACTIONS[code] * PVFB(x), "collect terms"),
    )


fractions = section.theorem(
    "liability-fractions",
    "Each liability as a fraction of the value of benefits",
    [
        _prorated("AB", Ne(B(r), 0)),
        _prorated("BD"),
        _prorated("BP"),
        _paid_so_far("CD", aT),
        _paid_so_far("CP", saT),
    ],
    given=_through_retirement,
)


def _both_ways(code: str, future: Expr, past: Expr, reason: str, *given: Any) -> list[Any]:
    method = METHODS[code]
    return [
        part(
            Eq(method.AL(x), PVFB(x) - method.PVFNC(x)),
            proof=chain(method.PVFNC(x))
            .equals(future, reason)
            .equals(PVFB(x) - method.AL(x), ("by {}", liabilities)),
        ),
        part(
            Eq(method.AL(x), method.AVPNC(x)),
            given=given,
            proof=chain(method.AVPNC(x)).equals(past, reason).equals(method.AL(x)),
        ),
    ]


def _by_accruals(code: str, accrued: Any, *given: Any) -> list[Any]:
    future, past = (accrued(r) - accrued(x)) * unit_pension(x), (accrued(x) - accrued(y)) * unit_pension(x)
    return _both_ways(code, future, past, "each cost buys its own accrual", *given)


def _by_annuity(code: str, annuity: Any) -> list[Any]:
    cost = METHODS[code].NC
    past = cost(y) * annuity(y, x - y) * (1 + i) ** (x - y) / npT(y, x - y)
    return _both_ways(code, cost(x) * annuity(x, r - x), past, "the costs form an annuity")


section.theorem(
    "prospective-retrospective",
    "Looking ahead and looking back",
    [
        *_by_accruals("AB", B, nothing_at_entry),
        *_by_accruals("BD", B_CD),
        *_by_accruals("BP", B_CP),
        *_by_annuity("CD", aT),
        *_by_annuity("CP", saT),
    ],
    given=_through_retirement,
    says="The liability is what future normal costs will not cover, and also what past ones have grown to. "
    "For CD and CP the first only restates the definition.",
)

_unpaid_at_entry = (PVFB(y) - PVFNC(y)) * (1 + i) ** (x - y) / npT(y, x - y)
section.theorem(
    "any-method",
    "Looking back under any method",
    Eq(AL(x), AVPNC(x) + _unpaid_at_entry),
    given=_through_retirement,
    says="The two views agree for any normal costs at all, if at entry they are worth the pension.",
    proof=chain(AL(x)).equals(AVPNC(x) + _unpaid_at_entry, "split the costs at the present age"),
)
