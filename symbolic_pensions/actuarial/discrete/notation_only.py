"""Symbols of Winklevoss's glossary that print and can be looked up, but have no definition here.

Each is an arbitrary function or a free symbol. A row is its name, its LaTeX and its meaning.
"""

from sympy import Expr

from symbolic_pensions.actuarial.discrete.ages import k, n, r, t, x
from symbolic_pensions.actuarial.quantity import function, symbol

__all__ = ["ACCOUNTING", "HEALTH", "STATUTORY", "STOCHASTIC", "TAX"]


def _of(arguments: tuple[Expr, ...], *rows: tuple[str, str, str]) -> list[Expr]:
    return [function(*row)(*arguments) if arguments else symbol(*row) for row in rows]


STATUTORY = [
    *_of(
        (t,),
        ("AFC", "(AFC)_{#1}", "extra charge on a poorly funded plan"),
        ("B_contingent", "{}^{CE}B_{#1}", "benefits paid in the year because of events such as a shutdown"),
        ("C_quarterly", "{}^{Qrt}C_{#1}", "what was paid in by quarters during the year"),
        (
            "C_supplemental",
            "{}^{SC}C_{#1}",
            "the part of a contribution counted against the limits on supplemental costs",
        ),
        (
            "C_supplemental_n",
            "{}^{SC_n}C_{#1}",
            "the part of a contribution counted against one supplemental cost",
        ),
        ("expected_benefits", "E(B)_{#1}", "benefits foreseen for the year"),
        (
            "EC_minimum",
            "{}^{Min}(EC)_{#1}",
            "the least that the law lets the employer pay, due as the year before ends",
        ),
        ("EC_quarterly", "{}^{Qrt}(EC)_{#1}", "the least that the law lets the employer pay each quarter"),
        ("FFL_AL", "{}^{AL}(FFL)_{#1}", "cap on contributions, measured on the method's own liability"),
        ("FFL_CL", "{}^{CL}(FFL)_{#1}", "cap on contributions, measured on the current liability"),
        ("FR", "(FR)_{#1}", "share of the current liability that assets cover, net of any credit balance"),
        ("FSA", "(FSA)_{#1}", "opening balance of the funding standard account; negative for a deficiency"),
        ("FSA_credit", "{}^{CB}(FSA)_{#1}", "credit brought forward in the funding standard account"),
        (
            "FSA_deficiency",
            "{}^{FD}(FSA)_{#1}",
            "closing deficiency of that account, before any credit or contribution",
        ),
        ("MC", "(MC)_{#1}", "other credits to that account, mostly from the caps on contributions"),
        ("NC_current", "{}^{CL}(NC)_{#1}", "normal cost on the basis of the current liability"),
        ("RA", "(RA)_{#1}", "balance that reconciles that account with the unfunded liability"),
        ("SC_sum", r"({\textstyle\sum} SC)_{#1}", "all explicit instalments still running"),
        ("SC_contingent", "{}^{CE}(SC)_{#1}", "instalment on liabilities from contingent events"),
        (
            "SC_seven_pay",
            r"{}^{7\text{-}pay}(SC)_{#1}",
            "instalment that clears contingent event liabilities in seven years",
        ),
        (
            "SC_UPA",
            "{}^{UPA}(SC)_{#1}",
            "instalments still running on the first unfunded liability and on amendments",
        ),
        (
            "SC_new",
            "{}^{New}(SC)_{#1}",
            "instalment on unfunded current liability that is neither old nor contingent",
        ),
        (
            "SC_old",
            "{}^{Old}(SC)_{#1}",
            "instalment, over 18 years, on the unfunded current liability of 1988",
        ),
        ("TP", "(TP)_{#1}", "phase-in share of the rule on contingent events, whole from 2001"),
        ("UCL", "(UCL)_{#1}", "the part of the current liability that assets do not cover"),
        ("UL_contingent", "{}^{CE}(UL)_{#1}", "what is unfunded from earlier contingent events"),
        ("UL_old", "{}^{Old}(UL)_{#1}", "what is left of the unfunded current liability of 1988"),
        ("ULB_statutory", "(ULB)_{#1}", "liability that instalments have yet to pay off"),
        ("waiver", "{}^{FD}(Waiver)_{#1}", "deficiency that the employer is excused from paying at once"),
    ),
    *_of((x,), ("CL", "(CL)_{#1}", "a member's current liability, the measure that funding law prescribes")),
    *_of((n,), ("years_left", "(Yrs)_{#1}", "years that one supplemental cost has still to run")),
    *_of(
        (),
        (
            "i_prime",
            r"i^{\prime}",
            "interest on the current liability; in accounts, the return assumed on assets",
        ),
        (
            "s_quarterly",
            r"s^{(4)}_{\angl{1}}",
            "what a year's quarterly payments grow to by its end, for each 1 paid",
        ),
    ),
]

TAX = [
    *_of(
        (t,),
        ("ATI", "(ATI)_{#1}", "a welfare trust's income net of tax"),
        ("DC", "(DC)_{#1}", "contributions that the employer may set against tax"),
        (
            "FFL_QAA",
            "{}^{QAA}(FFL)_{#1}",
            "cap on contributions to a qualified asset account, as the year before ends",
        ),
        ("NRI", "(NRI)_{#1}", "a welfare trust's realised income, net"),
        ("QAA_addition", r"(\Delta QAA)_{#1}", "what is added to the qualified asset account"),
        ("QDC", "(QDC)_{#1}", "the year's direct cost of benefits, as tax law counts it"),
    ),
    *_of((), ("Tx", r"\mathit{Tx}", "rate of tax on a trust's unrelated business income")),
]

STOCHASTIC = [
    *_of(
        (t,),
        ("error_asset", "{}^{AC}e_{#1}", "random shock to the return of an asset class"),
        ("error_inflation", "{}^{Inf}e_{#1}", "random shock to inflation"),
        ("expected_inflation", "E(I_{#1})", "inflation foreseen for the year"),
        ("yearly_inflation", "I_{#1}", "inflation as it turns out in the year"),
        ("NR", "(NR)_{#1}", "the year's return in money terms"),
        ("RR", "(RR)_{#1}", "the year's return net of inflation"),
    ),
    *_of(
        (),
        ("long_run_inflation", r"I_{\infty}", "the level to which inflation reverts"),
        ("serial_correlation", "w", "how strongly one year's inflation carries into the next"),
    ),
]

ACCOUNTING = [
    *_of(
        (t,),
        ("ABO_plan", "(ABO)_{#1}", "accumulated benefit obligation of the whole plan"),
        ("AFS", "(AFS)_{#1}", "mean remaining service of the members who will draw a benefit"),
        ("CC", "(CC)_{#1}", "all contributions since the plan began"),
        ("CE", "(CE)_{#1}", "all pension expense booked since the plan began"),
        ("expected_contributions", "E(C)_{#1}", "employer contributions foreseen for the year"),
        ("EROA", "(EROA)_{#1}", "return on assets that the accounts assume"),
        ("IC_plan", "(IC)_{#1}", "interest cost of the whole plan"),
        ("MRA", "(MRA)_{#1}", "smoothed market value of assets, as used in the accounts"),
    ),
    *_of((k,), ("AC", "(AC)_{#1}", "the year's charge for writing off prior service cost")),
    *_of(
        (x,),
        ("ERB", "(ERB)_{#1}", "whether a member is counted as one who will draw a benefit"),
        ("PSC", "(PSC)_{#1}", "cost of an amendment that raises the pension for past service"),
    ),
    *_of((x, k), ("eligible", "E^{(#2)}_{#1}", "1 if a member qualifies for that kind of benefit, else 0")),
    *_of((r,), ("C_member", "C_{#1}", "a member's own contributions with interest, at retirement")),
]

HEALTH = [
    *_of(
        (x,),
        ("C_drugs", "{}^{Drug}C_{#1}", "mean yearly bill for prescriptions"),
        ("C_hospital", "{}^{Hosp}C_{#1}", "mean yearly bill for hospital care"),
        ("C_laboratory", "{}^{Lab}C_{#1}", "mean yearly bill for tests"),
        ("C_physician", "{}^{Phy}C_{#1}", "mean yearly bill for doctors"),
        ("C_other", "{}^{Other}C_{#1}", "mean yearly bill for all other care"),
        ("C_total", "{}^{T}C_{#1}", "mean yearly bill for all care"),
        ("C_employee", "{}^{EE}C_{#1}", "the part of the bill that the member bears"),
        ("R_medicare", "{}^{MC}R_{#1}", "the part of the bill that Medicare bears"),
        ("R_other", "{}^{Other}R_{#1}", "the part of the bill that other schemes and insurers bear"),
        ("EL_health", "{}^{HB}(EL)_{#1}", "a member's health liability on an economic basis"),
    ),
    *_of(
        (t,),
        ("copayment", "{}^{ER}(CP)_{#1}", "the employer's share of a covered bill"),
        ("deductible", "D_{#1}", "what a member pays before cover starts"),
    ),
]
