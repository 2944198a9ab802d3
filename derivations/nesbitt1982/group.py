"""Sections 5 and 6, (27)-(37): the active group under exact vesting, and its income allocation."""

from sympy import Derivative, Eq, Integral

from symbolic_pensions import Section, chain, forall, library, part, step
from symbolic_pensions.actuarial.continuous.accrual import fully_accrued, no_masses
from symbolic_pensions.actuarial.continuous.exact_vesting import (
    Aw_x,
    Bw,
    Paw,
    Paw_x,
    Pw,
    Pw_x,
    Vw,
    Vw_x,
    aAw,
    cost_is_returned,
    exact_vesting,
    solution,
    vA_x,
    vaA,
    vaV,
    vP,
    vP_x,
    vPa,
    vV_x,
)
from symbolic_pensions.actuarial.continuous.funding import TP, P, Pa, aA, aV
from symbolic_pensions.actuarial.continuous.plan import a, a_r, ages, annuity_converges, delta, l, r, t, x
from symbolic_pensions.actuarial.continuous.unit import A_x, P_x, Pa_x, V_x, over_members, potential_pensions

from . import member, pure

section = Section("The active group under exact vesting")

bowers = library("bowers1979")
vested_plan = (ages, annuity_converges, fully_accrued, no_masses, exact_vesting)

normal_cost = section.definition("27", "Normal cost", vP(t))
cost_split = section.theorem(
    "28",
    "Normal cost in components",
    Eq(vP(t), P(t) + Pw(t)),
    given=[ages, annuity_converges, no_masses, cost_is_returned],
    proof=chain(vP(t))
    .equals(
        over_members(P_x(x) + Pw_x(x)),
        ("by {} and {}", member.vesting_cost, member.scaled_cost),
        using=member.scaled_cost,
    )
    .equals(P(t) + Pw(t), ("by {}", pure.totals[0])),
)
section.definition("29", "Normal cost of vesting", Pw(t))

explicit_cost = over_members(solution[vP_x](x))
cost = section.theorem(
    "30",
    "Normal cost from the purchase density",
    Eq(vP(t), explicit_cost),
    given=[ages, annuity_converges, cost_is_returned],
    proof=chain(vP(t)).equals(explicit_cost, ("by {}", member.cost), using=member.cost),
)

section.definition(
    "group-functions",
    "The other group functions",
    [vaV(t), Vw(t), vaA(t), aAw(t), vPa(t), Paw(t)],
    says="Each is the total of a member's function over the group.",
)

explicit_liability = over_members(solution[vV_x](x))
liability = section.theorem(
    "31",
    "Accrued liability",
    [
        part(
            Eq(vaV(t), aV(t) + Vw(t)),
            proof=chain(vaV(t))
            .equals(over_members(V_x(x) + Vw_x(x)), ("by {}", member.vesting_reserve))
            .equals(aV(t) + Vw(t), ("by {}", pure.totals[1])),
        ),
        part(
            Eq(vaV(t), explicit_liability),
            given=[ages, member.vested_plan],
            proof=chain(vaV(t)).equals(explicit_liability, ("by {}", member.reserve), using=member.reserve),
        ),
    ],
    given=annuity_converges,
)

benefits = section.theorem(
    "32",
    "Value of all benefits",
    Eq(vaA(t), aA(t) + aAw(t)),
    given=annuity_converges,
    proof=chain(vaA(t))
    .equals(over_members(A_x(x) + Aw_x(x)), ("by {}", member.all_benefits))
    .equals(aA(t) + aAw(t), ("by {}", pure.benefits)),
)

future_costs = section.theorem(
    "33",
    "Value of future normal costs",
    [
        part(
            Eq(vPa(t), Pa(t) + Paw(t)),
            proof=chain(vPa(t))
            .equals(
                over_members(Pa_x(x) + Paw_x(x)), ("by {} and {}", member.components, member.future_vesting)
            )
            .equals(Pa(t) + Paw(t), ("by {}", pure.future_costs[0])),
        ),
        part(
            Eq(vPa(t), vaA(t) - vaV(t)),
            proof=chain(vPa(t))
            .equals(over_members(vA_x(x) - vV_x(x)), ("by {}", member.future))
            .equals(vaA(t) - vaV(t), "by definition"),
        ),
    ],
    given=annuity_converges,
)

section.difference(
    "33-transcribed",
    "Future costs need a present value",
    Eq(vPa(t), Pa(t) + Pw(t)),
    given=vested_plan,
    says=(
        "Our copy of (33) adds the yearly rate {} where {} needs the present value {}.",
        Pw(t),
        future_costs[0],
        Paw(t),
    ),
)

retiring = section.theorem(
    "reserve-at-retirement",
    "The reserve ends at the annuity",
    Eq(vV_x(r), a_r),
    given=vested_plan,
    says=("The paper solves {} from each end, and the two conditions agree.", member.savings),
    proof=chain(vV_x(r))
    .equals(solution[vV_x](r), ("by {}", member.reserve), using=member.reserve)
    .equals(a_r, "the whole pension is bought"),
)

pensions = potential_pensions(x, t)
allocation = section.theorem(
    "34",
    "Income allocation",
    Eq(vP(t) + delta * vaV(t), TP(t) + Bw(t) + Derivative(vaV(t), t)),
    given=vested_plan,
    says=(
        "Normal cost and interest pay for new retirements, for the outgo {} to those who leave, and for "
        "growth in the liability.",
        Bw(t),
    ),
    proof=chain(vP(t) + delta * vaV(t))
    .equals(over_members(vV_x(x).diff(x)), ("by {}", member.savings))
    .equals(
        TP(t) - Integral(Derivative(pensions, x) * vV_x(x), (x, a, r)),
        ("by parts, with {}", retiring),
        using=retiring,
    )
    .equals(TP(t) + Bw(t) + Derivative(vaV(t), t), "product rule and Leibniz's rule"),
)
section.definition("35", "Outgo to those who leave", Bw(t))

pure_allocation = section.theorem(
    "36",
    "Income allocation for the pure pension",
    Eq(P(t) + delta * aV(t), TP(t) + Derivative(aV(t), t)),
    given=[annuity_converges, fully_accrued],
    proof=chain(P(t) + delta * aV(t)).equals(
        TP(t) + Derivative(aV(t), t), ("by {}", bowers["7"]), using=bowers["7"]
    ),
)

section.theorem(
    "37",
    "Income allocation for vesting",
    Eq(Pw(t) + delta * Vw(t), Bw(t) + Derivative(Vw(t), t)),
    given=vested_plan,
    proof=chain(Pw(t) + delta * Vw(t))
    .equals(
        vP(t) + delta * vaV(t) - P(t) - delta * aV(t),
        ("by {} and {}", cost_split, liability[0]),
        using=cost_split,
    )
    .equals(
        Bw(t) + Derivative(vaV(t), t) - Derivative(aV(t), t),
        ("subtract {} from {}", pure_allocation, allocation),
        using=[allocation, pure_allocation],
    )
    .equals(Bw(t) + Derivative(Vw(t), t), ("by {}", liability[0])),
)

section.theorem(
    "vesting-costs-more",
    "Vesting never lowers the normal cost",
    vP(t) >= P(t),
    given=[ages, annuity_converges, no_masses, cost_is_returned, forall(l(x) >= l(r), (x, a, r))],
    says="The extra cost is that of the members who will not stay to retire.",
    proof=[
        step(a_r > 0, "its integrand is positive"),
        chain(vP(t) - P(t))
        .equals(
            over_members(P_x(x) * l(x) / l(r)) - over_members(P_x(x)),
            ("by {} and {}", member.scaled_cost, pure.totals[0]),
            using=member.scaled_cost,
        )
        .equals(over_members(P_x(x) * (l(x) - l(r)) / l(r)), "subtract the integrands")
        .at_least(0, "no factor is negative"),
    ],
)
