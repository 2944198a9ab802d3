"""Pensions for those who do not stay until the normal retirement age."""

from typing import Any

from sympy import Eq, Expr, Lambda, Max, Ne, Piecewise, Sum

from symbolic_pensions import Section, chain, converges, forall, part, step
from symbolic_pensions.actuarial.discrete.ages import k, n, r, x, y, z
from symbolic_pensions.actuarial.discrete.ancillary import (
    F_disability,
    F_spouse,
    F_vested,
    PVFB_disability,
    PVFB_spouse,
    PVFB_vested,
    TC_disability,
    TC_spouse,
    TC_vested,
    a_disabled,
    g_vested,
    l_disabled,
)
from symbolic_pensions.actuarial.discrete.annuities import a_due, endowment
from symbolic_pensions.actuarial.discrete.benefits import B
from symbolic_pensions.actuarial.discrete.decrements import dr, dt, qr, qt
from symbolic_pensions.actuarial.discrete.early_retirement import (
    EQUIVALENT,
    GRADED,
    aT_early,
    g_equivalent,
    g_retirement,
    r_first,
    r_last,
)
from symbolic_pensions.actuarial.discrete.interest import i, v
from symbolic_pensions.actuarial.discrete.liabilities import PCL, PTL, PVFB
from symbolic_pensions.actuarial.discrete.payment_forms import a_spouse, l_spouse
from symbolic_pensions.actuarial.discrete.survival import l, lT, npm, npT, pm, pT
from symbolic_pensions.actuarial.discrete.vesting import F, f, f_A, qws, vested_fraction

from ..trowbridge1972 import paper as trowbridge
from .assumptions import interest, pension_converges

section = Section("Leaving before the normal retirement age")

both = section.definition(
    "termination", "The accrued pension, if the plan ends and if it goes on", [PTL(x), PCL(x)]
)

_survivals = npm(x, r - x) / npT(x, r - x)
_ratio = part(
    Eq(PTL(x) / PCL(x), _survivals),
    given=[Ne(B(x), 0)],
    proof=chain(PTL(x) / PCL(x)).equals(_survivals, ("cancel in {}", both)),
)
section.theorem(
    "termination-liability",
    "Termination against continuation",
    [
        _ratio,
        part(
            PTL(x) >= PCL(x),
            given=[B(x) >= 0, forall(pT(k) <= pm(k), (k, x, r - 1))],
            says="Ending the plan costs more, as long as deaths are among the exits from service.",
            proof=[
                step(
                    forall(l(k) / lT(k) <= l(k + 1) / lT(k + 1), (k, x, r - 1)),
                    "service thins faster than life",
                ),
                step(l(x) / lT(x) <= l(r) / lT(r), "from year to year"),
                step(npT(x, r - x) <= npm(x, r - x)),
            ],
        ),
        part(
            Eq(PTL(x) / PCL(x), 1 + f_A),
            given=[Ne(B(x), 0), Eq(z, x)],
            says="The excess is Trowbridge's cost of vesting an accrued pension in full at once.",
            proof=chain(PTL(x) / PCL(x))
            .equals(_survivals, ("by {}", _ratio), using=[_ratio])
            .equals(1 + f_A, ("by {}", trowbridge["3"][0]), using=[trowbridge["3"][0]]),
        ),
    ],
    given=[interest, pension_converges, x <= r],
)

section.definition(
    "ancillary",
    "Ancillary benefits",
    [F_vested(x), F_disability(x), F_spouse(x), TC_vested(x), PVFB_vested(x)],
    says="Term costs and values for disability and for the spouse are defined like those for vesting.",
)


def _rolls_forward(value: Any, term_cost: Any, annuity: Expr) -> Any:
    later = Sum(term_cost(k) * npT(x, k - x) * v ** (k - x), (k, x + 1, r - 1))
    start = (value(x) - term_cost(x)) * (1 + i)
    return part(
        Eq(start, pT(x) * value(x + 1)),
        given=[converges(annuity)],
        proof=chain(start)
        .equals(later * (1 + i), "drop the first term")
        .equals(pT(x) * value(x + 1), "value a year later"),
    )


_leaving_at_k = TC_vested(k) * npT(x, k - x) * v ** (k - x)
_his_term = F(z).definition.function
section.theorem(
    "ancillary-benefits",
    "Ancillary benefits roll forward",
    [
        _rolls_forward(PVFB_vested, TC_vested, a_due(r)),
        _rolls_forward(PVFB_disability, TC_disability, a_disabled(x)),
        _rolls_forward(PVFB_spouse, TC_spouse, a_spouse(x)),
        part(
            Eq(PVFB_vested(x), f * PVFB(x)),
            given=[
                pension_converges,
                x <= z,
                z <= r,
                B(r) > 0,
                forall(Eq(g_vested(k), 0), (k, x, z - 1)),
                forall(Eq(vested_fraction(k, y), g_vested(k) * B(k) / B(r)), (k, z, r - 1)),
                forall(Eq(qt(k), qws(k)), (k, z, r - 1)),
            ],
            says="The vested pension is Trowbridge's share of the retirement pension, when terminations are "
            "counted as he counts them: those who leave and live to the end of the year.",
            proof=[
                chain(Sum(_leaving_at_k, (k, x, z - 1))).equals(0, "nothing vests so early"),
                chain(_leaving_at_k, (k, z, r - 1)).equals(
                    PVFB(x) * _his_term, "cancel interest and the annuity"
                ),
                chain(PVFB_vested(x))
                .equals(Sum(_leaving_at_k, (k, z, r - 1)), "drop the early terms")
                .equals(Sum(PVFB(x) * _his_term, (k, z, r - 1)), "term by term")
                .equals(f * PVFB(x), ("by {}", trowbridge["2"]), using=[trowbridge["2"]]),
            ],
        ),
    ],
    given=[interest, x < r],
    says="Each value, less the year's term cost, grows with interest and survivorship to the next.",
    hints={
        z: [45, 55],
        B: Lambda(k, (k - 20) / 50),
        dt: Lambda(k, lT(k) * qws(k)),
        g_vested: Lambda(k, Piecewise((0, k < z), (k / 70, True))),
        vested_fraction: Lambda((k, y), g_vested(k) * B(k) / B(r)),
        l_disabled: "life",
        l_spouse: "life",
    },
)

grading = section.definition(
    "early",
    "Several retirement ages",
    [
        g_equivalent(k),
        GRADED.PVFB(x),
        GRADED.NC["AB"](x),
        GRADED.AL["AB"](x),
        aT_early(x, n),
        GRADED.NC["CD"](x),
    ],
    says="The service table now counts retirements. A normal cost is for a member who stays on for the year. "
    "A star marks the equivalent grading.",
)

_taken_early = g_equivalent(k) * B(k) * a_due(k)
_unchanged = part(
    Eq(_taken_early, PTL(k)),
    given=[k <= r],
    proof=chain(_taken_early)
    .equals(B(k) * endowment(k, r - k) * a_due(r), ("by {}", grading))
    .equals(PTL(k), ("by {}", both)),
)
_all_deferred = Sum(npT(x, k - x) * qr(k) * v ** (k - x) * PTL(k), (k, Max(x, r_first), r_last))
section.theorem(
    "early-retirement",
    "Equivalent grading changes no value",
    [
        _unchanged,
        part(
            Eq(EQUIVALENT.PVFB(x), _all_deferred),
            given=[x <= r_last, r_first <= r_last],
            says="So it is as if everyone who retires early waited for the accrued pension.",
            proof=chain(EQUIVALENT.PVFB(x)).equals(_all_deferred, "at each age of retirement"),
        ),
    ],
    given=[interest, pension_converges],
    says="The reduced pension from now on is worth as much as the accrued pension deferred to the normal "
    "age.",
    hints={k: [55, 62], r_first: 55, r_last: 65},
)

_retiring_now = qr(x) * g_retirement(x) * B(x) * a_due(x)
_value_left = (GRADED.PVFB(x) - _retiring_now) * (1 + i)
_fund_left = (GRADED.AL["AB"](x) + (1 - qr(x)) * GRADED.NC["AB"](x) - _retiring_now) * (1 + i)
section.theorem(
    "retirement-ages",
    "Rolling forward through early retirements",
    [
        part(
            Eq(_value_left, pT(x) * GRADED.PVFB(x + 1)),
            proof=chain(_value_left).equals(pT(x) * GRADED.PVFB(x + 1), "drop the first term"),
        ),
        part(
            Eq(_fund_left, pT(x) * GRADED.AL["AB"](x + 1)),
            given=[qr(x) < 1],
            proof=chain(_fund_left).equals(
                pT(x) * GRADED.AL["AB"](x + 1), "drop the first term, and add the year's accrual to the rest"
            ),
        ),
    ],
    given=[interest, converges(a_due(x)), r_first <= x, x < r_last],
    says="Those who retire take the value of their pensions with them, and only the others pay a normal "
    "cost.",
    hints={x: [57, 62], r_first: 55, r_last: 65, dr: Lambda(k, lT(k) / 10)},
)
