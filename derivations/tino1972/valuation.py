"""The gain and loss analysis of the whole plan: (5) to (10), and new entrants."""

from sympy import And, Eq

from symbolic_pensions import Section, chain, forall, part, step, substitute
from symbolic_pensions.actuarial.discrete import contributory_gains as plan
from symbolic_pensions.actuarial.discrete.ages import x
from symbolic_pensions.actuarial.discrete.contributory import VE, balance, credited, q, withdrawal
from symbolic_pensions.actuarial.discrete.contributory_gains import (
    D_0,
    D_1,
    D_NE,
    DG,
    IG,
    N_0,
    N_1,
    N_NE,
    NEG,
    NG,
    U_0,
    U_1,
    U_NE,
    U_all,
    active,
    died,
    left,
    left_vested,
    payroll,
)
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.members import age_of, h, over_members

from . import member
from .assumptions import (
    all_accumulate,
    all_working,
    at_own_age,
    everyone,
    exits,
    interest,
    salaries_develop,
    total_develops,
    uncredited,
    vesting_develops,
    vesting_term_cost,
)

section = Section(
    "The whole plan",
    "Each member has three recorded values of a liability, marked on the left: 0 at the start of the year, "
    "and E and A at its end, on expected and on actual salary. Those on actual salary may be anything.\n\n"
    "A sum over a part of the membership is a sum over all members, weighted by an indicator. No proof needs "
    "the indicators to be 0 or 1.",
)

_now = age_of(h)
_stays = 1 - substitute(exits, at_own_age)
_expected_leavers = (1 + i) * over_members(substitute(vesting_term_cost, at_own_age))
_new_leavers = over_members(left_vested(h) * plan.actual_VL(h))

recorded = section.theorem(
    "recorded",
    "The formulas give values that develop as assumed",
    [
        part(substitute(develops, plan.FROM_FORMULAS), given=given, using=[result.at(at_own_age, everyone)])
        for develops, result, given in (
            (vesting_develops, member.vesting, []),
            (salaries_develop, member.components[3], []),
            (total_develops, member.total, [all_accumulate]),
        )
    ],
    given=[interest, all_working],
    says="The rest of this section needs no more of the recorded values than these three relations. So it "
    "holds for the liabilities of the last section, and for any others that develop in the same way.",
)
gains = section.definition(
    "gains",
    "Gains by source",
    [active(h), plan.vesting_gain, plan.withdrawals_gain_V, plan.deaths_gain_V, plan.salaries_gain_V],
    says="The gains marked TL and FS are formed alike from those liabilities, but that vested leavers have "
    "no future salaries.",
)
_vesting_gains = plan.vesting_gain + plan.withdrawals_gain_V + plan.deaths_gain_V + plan.salaries_gain_V
_vesting_opening = (1 + i) * over_members(plan.opening_V(h))
_vesting_closing = over_members(active(h) * plan.actual_V(h)) + _new_leavers
vesting = section.theorem(
    "5",
    "The vesting liability of the plan",
    Eq(_vesting_opening - _vesting_gains, _vesting_closing),
    given=[interest, vesting_develops],
    says="The opening liability with interest, less the gains, is the closing liability.",
    proof=chain(_vesting_opening)
    .equals(_expected_leavers + over_members(_stays * plan.expected_V(h)), "sum over the members")
    .equals(_vesting_gains + _vesting_closing, ("by {}", gains)),
)

denominator = section.definition("denominator", "Future salaries", [payroll, D_0, D_1, DG])
salaries = section.theorem(
    "6",
    "The denominator develops",
    Eq((D_0 - payroll) * (1 + i) - DG, D_1),
    given=[salaries_develop],
    proof=chain((D_0 - payroll) * (1 + i))
    .equals(over_members(_stays * plan.expected_FS(h)), "sum over the members")
    .equals(DG + D_1, ("by {}", denominator)),
)

numerator = section.definition(
    "numerator",
    "Future normal costs",
    [plan.E_0, N_0, U_0, plan.UL_1, plan.E_1, N_1, U_1, plan.refund_gain, NG],
    says=("{} and {} are the discussion's lines (f) and (g).", plan.UL_1, plan.E_1),
)
_opening = (N_0 - U_0 * payroll) * (1 + i)
_expected = _expected_leavers + over_members(_stays * plan.expected_TL(h))
_uncredited = over_members(substitute(uncredited, at_own_age))
_plan = [interest, total_develops]
costs = section.theorem(
    "7",
    "The numerator develops",
    Eq(_opening - NG, N_1),
    given=_plan,
    says=("The gains include {}, as in {}.", plan.vesting_gain, vesting),
    proof=[
        chain((1 + i) * over_members(plan.opening_TL(h))).equals(
            _expected - _uncredited, "sum over the members"
        ),
        chain(_opening)
        .equals(_expected + plan.refund_gain + IG - plan.UL_1 - plan.E_1, ("by {}", numerator))
        .equals(NG + N_1, ("by {}", gains)),
    ],
)
_released = plan.expected_TL(h)
swap = section.theorem(
    "swap",
    "Exchanging the exits expected",
    Eq(
        over_members((left(h) - q(_now)) * _released)
        + over_members((died(h) - withdrawal(_now)) * _released),
        plan.withdrawals_gain_TL + plan.deaths_gain_TL,
    ),
    says="Our copy of (7) sets the withdrawals against the deaths expected, and the deaths against the "
    "withdrawals expected. That leaves the total unchanged.",
)
# Left to itself, the counterexample has members who are partly dead, and a page of formulas.
_all_stay = [Eq(_now, 64), Eq(died(h), 0), Eq(left(h), 0), Eq(left_vested(h), 0)]
_vested_without_contributions = And(Eq(VE(h, x), 1), Eq(balance(h, x), 0))
section.difference(
    "7-transcribed",
    "Equation (7) as transcribed",
    Eq(_opening - (NG - plan.vesting_gain), N_1),
    given=[
        [forall(fact, everyone) for fact in _all_stay],
        forall(_vested_without_contributions, everyone, (x, 20, 64)),
        forall(Eq(q(x), 0), (x, 20, 64)),
        Eq(credited, i),
        _plan,
    ],
    says=(
        "Our copy lacks the term {} of {}; see {}. It fails even for vested members who all stay.",
        *(plan.vesting_gain, vesting, costs),
    ),
)

_some_remain = D_1 > 0
rate = section.theorem(
    "8",
    "The normal cost rate a year on",
    Eq(U_1, U_0 - (NG - U_0 * DG) / D_1),
    given=[_plan, salaries_develop, _some_remain],
    says="The gain in money is spread over future salaries, so some members must remain.",
    proof=chain(U_1)
    .equals((_opening - NG) / D_1, using=[costs])
    .equals((U_0 * (D_0 - payroll) * (1 + i) - NG) / D_1, ("as {}", Eq(N_0, U_0 * D_0)))
    .equals(U_0 - (NG - U_0 * DG) / D_1, using=[salaries]),
)

_accrued = plan.expected_TL(h) - U_0 * plan.expected_FS(h)
mortality = section.theorem(
    "9",
    "The gain from deaths",
    Eq(
        plan.deaths_gain_TL - U_0 * plan.deaths_gain_FS,
        over_members(died(h) * _accrued) - over_members(q(_now) * _accrued),
    ),
    says="It is the accrued liability released by deaths less that expected, as under unit credit.",
)

entrants = section.definition(
    "entrants",
    "New entrants",
    [N_NE, D_NE, U_NE, NEG, U_all],
    says="They are numbered after the other members, and valued at time 1.",
)
_some_enter = D_NE > 0
entrants_rate = section.theorem(
    "10",
    "The normal cost rate of new entrants",
    Eq(U_NE, U_0 - NEG / D_NE),
    given=[_some_enter],
    proof=chain(U_NE).equals(N_NE / D_NE, ("by {}", entrants)).equals(U_0 - NEG / D_NE, "collect terms"),
)
_with_entrants = Eq(U_all, U_0 - (NG - U_0 * DG + NEG) / (D_1 + D_NE))
whole_rate = section.theorem(
    "new-entrants",
    "The normal cost rate with new entrants",
    _with_entrants,
    given=[_plan, salaries_develop, _some_remain, _some_enter],
    says="The total gain in money is spread over the future salaries of all members.",
    proof=[
        step(Eq(N_1, U_0 * D_1 - (NG - U_0 * DG)), using=[rate]),
        step(Eq(N_NE, U_0 * D_NE - NEG), ("by {}", entrants)),
        step(_with_entrants, ("add, and divide by {}", D_1 + D_NE)),
    ],
)
