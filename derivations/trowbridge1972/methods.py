"""The cost in other settings: another cost method, later ages, a census, and changed behaviour."""

from typing import Any

from sympy import And, Eq, Expr, Max, Sum

from symbolic_pensions import Section, chain, forall, part, quantity, step
from symbolic_pensions.actuarial.discrete.ages import k, r, x, y, z
from symbolic_pensions.actuarial.discrete.annuities import saT
from symbolic_pensions.actuarial.discrete.interest import v
from symbolic_pensions.actuarial.discrete.members import (
    age_of,
    entry_age_of,
    h,
    members,
    over_members,
    vesting_age_of,
)
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.actuarial.discrete.survival import lT, npm
from symbolic_pensions.actuarial.discrete.vesting import PVR, PVW, F, abar, f, qws, u, vested_fraction
from symbolic_pensions.actuarial.discrete.vesting_census import F_of, PVW_of, f_initial, f_ultimate, weight

from .assumptions import ages, interest, past_vesting_age
from .formula import ratio, simplified, total

section = Section("Cost methods, later ages and a census")


def _level_cost(value: Expr) -> Expr:
    return s(x) * value / (s(y) * saT(y, r - y))


NC_R = quantity("NC_R", x, _level_cost(PVR(y)), "(NC)^{R}_{#1}", "normal cost of the retirement pension")
NC_W = quantity("NC_W", x, _level_cost(PVW(y, z)), "(NC)^{W}_{#1}", "normal cost of the vested pensions")
AL_R = quantity(
    "AL_R", x, PVR(x) - NC_R(x) * saT(x, r - x), "(AL)^{R}_{#1}", "liability for the retirement pension"
)
AL_W = quantity(
    "AL_W", x, PVW(x, z) - NC_W(x) * saT(x, r - x), "(AL)^{W}_{#1}", "liability for the vested pensions"
)

projected = section.definition(
    "projected",
    "The projected benefit method",
    [NC_R(x), NC_W(x), AL_R(x), AL_W(x)],
    says="Each benefit is paid for by a level share of salary from entry. A constant salary gives level "
    "amounts.",
)
_at_entry = ratio.at({x: y, u: z})
same_normal_cost = part(
    Eq(NC_W(x), f * NC_R(x)),
    proof=chain(NC_W(x))
    .equals(_level_cost(F(z) * PVR(y)), using=[_at_entry])
    .equals(f * NC_R(x), using=[simplified]),
)
cost_method = section.theorem(
    "cost-method",
    "The projected benefit method gives the same cost",
    [
        same_normal_cost,
        part(
            Eq(AL_W(x), f * AL_R(x)),
            proof=chain(AL_W(x))
            .equals(f * PVR(x) - f * NC_R(x) * saT(x, r - x), using=[same_normal_cost])
            .equals(f * AL_R(x), ("by {}", projected)),
        ),
    ],
    given=[interest, ages, And(y <= x, x <= z)],
    says="Vesting adds the same fraction to the normal cost and to the liability.",
)

gone = quantity(
    "vested_leavers",
    (x, u),
    Sum(vested_fraction(k, y) * lT(k) * qws(k) * npm(k + 1, x - k - 1), (k, z, u - 1)),
    "G_{#1,#2}",
    "pensions of a cohort's survivors at the first age who left vested before the second",
)
complement = section.definition(
    "complement",
    "A full complement of vested leavers",
    gone(x, u),
    says=("The plan has had its vesting provision since this cohort was aged {}.", z),
)
_deferred = v ** (r - x) * npm(x, r - x) * abar(r)
_in_service = lT(x) * PVR(x)
_retired = lT(r) * npm(r, x - r) * abar(x)
ultimate = section.theorem(
    "ultimate-cost",
    "The ultimate cost holds at every age",
    [
        part(
            Eq((gone(x, x) * _deferred + lT(x) * PVW(x, x)) / _in_service, F(z)),
            given=[interest, past_vesting_age],
            says="Before retirement, add those who have left vested to those who will.",
            proof=chain((gone(x, x) * _deferred + lT(x) * PVW(x, x)) / _in_service)
            .equals(gone(x, x) * _deferred / _in_service + F(x), using=[ratio.at({u: x})])
            .equals(Sum(F(u).definition.function, (k, z, x - 1)) + F(x), ("by {}", complement))
            .equals(F(z), "join the sums"),
        ),
        part(
            Eq(gone(x, r) * abar(x) / _retired, F(z)),
            given=[ages, r <= x],
            says="After it, compare the two kinds of pension in payment.",
            proof=chain(gone(x, r) * abar(x) / _retired)
            .equals(F(z).definition, ("by {}", complement))
            .equals(F(z), ("by {}", total)),
        ),
    ],
    says=("Past age {}, the sum in {} is still the ratio of present values.", z, simplified),
    hints={x: [46, 52, 68, 80]},
)

census = section.definition(
    "census",
    "Initial and ultimate cost for a census",
    [weight(h), f_initial, f_ultimate],
    says=(
        "Member {} has ages and a pension of their own. {} is that pension times {}, and {} is {}, both at "
        "the member's ages. The ultimate cost also counts the exits that a member past the vesting age has "
        "already avoided, which stand for the leavers of {}.",
        *(h, PVW_of(h, u), PVW(x, u), F_of(h, u), F(u), ultimate[0]),
    ),
)


def _average(cost: Expr, first: Expr) -> Any:
    mean = over_members(weight(h) * F_of(h, first)) / over_members(weight(h))
    own = ratio.at({x: age_of(h), y: entry_age_of(h), u: first}, (h, 1, members))
    return part(
        Eq(cost, mean),
        given=[forall(first <= r, (h, 1, members))],
        proof=[
            step(forall(Eq(PVW_of(h, first), weight(h) * F_of(h, first)), (h, 1, members)), using=[own]),
            chain(cost).equals(mean, ("by {}", census)),
        ],
    )


composite = section.theorem(
    "composite",
    "The cost for a census is a weighted average",
    [_average(f_initial, Max(age_of(h), vesting_age_of(h))), _average(f_ultimate, vesting_age_of(h))],
    given=[interest],
    says="The weights are present values, so interest, mortality and early withdrawal count again.",
)
