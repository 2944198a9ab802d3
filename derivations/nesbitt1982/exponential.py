"""Section 7, (38)-(48): exponential growth, with annuities certain and perpetuities at the net force."""

from typing import Any

from sympy import Derivative, Eq, Expr, Integral, Ne

from symbolic_pensions import Section, chain, part
from symbolic_pensions.actuarial.continuous.accrual import fully_accrued, no_masses, x_theta
from symbolic_pensions.actuarial.continuous.exact_vesting import (
    Aw_x,
    Bw,
    IPw,
    Pw,
    aAw,
    cost_is_returned,
    perpetuity,
    vaA,
    vaV,
    vP,
    vPa,
)
from symbolic_pensions.actuarial.continuous.funding import TP, P, Pa, aA, aV
from symbolic_pensions.actuarial.continuous.growth import (
    a_bar,
    exponential_growth,
    pensions_grow,
    tau,
    theta,
    v,
)
from symbolic_pensions.actuarial.continuous.plan import a, ages, annuity_converges, delta, r, t, x
from symbolic_pensions.actuarial.continuous.unit import potential_pensions

from . import group, pure
from .group import bowers, vested_plan

X = x_theta(theta)
section = Section(
    "Exponential growth",
    (
        "New pensions now grow at a constant force. Annuities are at the net force {}, and {} is the average "
        "age of normal cost payment of 1979. The perpetuities need {}, which the paper does not say.",
        *(theta, X, theta > 0),
    ),
    hints={theta: [0.01, 0.03]},
)

growing_plan = (ages, annuity_converges, fully_accrued, exponential_growth)
exists = bowers["average-age-exists"][0]


def restated(label: str, title: str, left: Expr, right: Expr, source: str) -> Any:
    cited = bowers[source]
    proof = chain(left).equals(right, ("by {}", cited), using=cited)
    return section.theorem(label, title, Eq(left, right), given=growing_plan, proof=proof, using=exists)


pure_cost = restated("38", "Pure normal cost", P(t), TP(t) * v ** (r - X), "14")
pure_liability = restated("39", "Pure accrued liability", aV(t), TP(t) * a_bar(r - X), "21")
pure_benefits = section.theorem(
    "40",
    "Value of pure pensions",
    Eq(aA(t), TP(t) * a_bar(r - a)),
    given=[annuity_converges, exponential_growth],
    proof=chain(aA(t)).equals(TP(t) * a_bar(r - a), ("by {}", bowers["10"]), using=bowers["10"]),
)
pure_future = restated("41", "Pure future normal costs", Pa(t), TP(t) * v ** (r - X) * a_bar(X - a), "23")
restated("42", "Pure future normal costs from the present one", Pa(t), P(t) * a_bar(X - a), "24")

section.theorem(
    "43",
    "Normal cost",
    Eq(vP(t), TP(t) * v ** (r - X) + Pw(t)),
    given=[growing_plan, no_masses, cost_is_returned],
    using=exists,
    proof=chain(vP(t))
    .equals(P(t) + Pw(t), ("by {}", group.cost_split), using=group.cost_split)
    .equals(TP(t) * v ** (r - X) + Pw(t), ("by {}", pure_cost), using=pure_cost),
)

allocation = section.theorem(
    "44",
    "Income allocation",
    Eq(vP(t) + delta * vaV(t), TP(t) + Bw(t) + tau * vaV(t)),
    given=[vested_plan, pensions_grow],
    proof=chain(vP(t) + delta * vaV(t))
    .equals(TP(t) + Bw(t) + Derivative(vaV(t), t), ("by {}", group.allocation), using=group.allocation)
    .equals(TP(t) + Bw(t) + tau * vaV(t), "the liability grows with the pensions"),
)

section.definition("perpetuity", "Perpetuity", perpetuity)
for_ever = section.theorem(
    "perpetuity-value",
    "Value of a perpetuity",
    Eq(perpetuity, 1 / theta),
    given=theta > 0,
    proof=chain(perpetuity).equals(1 / theta, "the exponential decays"),
)

quotient = part(
    Eq(vaV(t), (TP(t) - P(t) - Pw(t) + Bw(t)) / theta),
    given=Ne(theta, 0),
    proof=chain(vaV(t))
    .equals((TP(t) - vP(t) + Bw(t)) / theta, ("solve {}", allocation), using=allocation)
    .equals((TP(t) - P(t) - Pw(t) + Bw(t)) / theta, ("by {}", group.cost_split), using=group.cost_split),
)
liability_form = TP(t) * a_bar(r - X) + (Bw(t) - Pw(t)) * perpetuity
liability = part(
    Eq(vaV(t), liability_form),
    given=theta > 0,
    using=exists,
    proof=chain(vaV(t))
    .equals(
        aV(t) + (Bw(t) - Pw(t)) / theta,
        ("by {} and {}", quotient, bowers["20"]),
        using=[quotient, bowers["20"]],
    )
    .equals(liability_form, ("by {} and {}", pure_liability, for_ever), using=[pure_liability, for_ever]),
)
section.theorem(
    "45",
    "Accrued liability",
    [quotient, liability],
    given=[vested_plan, exponential_growth],
    says="Vesting adds all future payments to leavers, less all future normal costs of vesting.",
)

leavers = section.theorem(
    "leavers-perpetuity",
    "Benefits on leaving as two perpetuities",
    Eq(theta * aAw(t), Bw(t) - IPw(t)),
    given=exponential_growth,
    says="The paper argues this in words: all future payments to leavers, less those to future entrants.",
    proof=chain(theta * aAw(t) - Bw(t))
    .equals(
        Integral(Derivative(potential_pensions(x, t) * Aw_x(x), x), (x, a, r)),
        "product rule and Leibniz's rule",
    )
    .equals(-IPw(t), ("as {}", Eq(Aw_x(r), 0))),
)

benefits_form = TP(t) * a_bar(r - a) + (Bw(t) - IPw(t)) * perpetuity
benefits = section.theorem(
    "46",
    "Value of all benefits",
    Eq(vaA(t), benefits_form),
    given=[annuity_converges, exponential_growth, theta > 0],
    proof=chain(vaA(t))
    .equals(aA(t) + aAw(t), ("by {}", group.benefits), using=group.benefits)
    .equals(aA(t) + (Bw(t) - IPw(t)) / theta, ("by {}", leavers), using=leavers)
    .equals(benefits_form, ("by {} and {}", pure_benefits, for_ever), using=[pure_benefits, for_ever]),
)
section.definition("47", "Normal cost of vesting under initial funding", IPw(t))

vesting_part = (Pw(t) - IPw(t)) * perpetuity
future_form = TP(t) * v ** (r - X) * a_bar(X - a) + vesting_part
section.theorem(
    "48",
    "Value of future normal costs",
    Eq(vPa(t), future_form),
    given=[vested_plan, exponential_growth, theta > 0],
    using=exists,
    proof=chain(vPa(t))
    .equals(vaA(t) - vaV(t), ("by {}", group.future_costs[1]), using=group.future_costs[1])
    .equals(
        benefits_form - liability_form, ("by {} and {}", benefits, liability), using=[benefits, liability]
    )
    .equals(
        aA(t) - aV(t) + vesting_part,
        ("by {} and {}", pure_liability, pure_benefits),
        using=[pure_liability, pure_benefits],
    )
    .equals(
        future_form,
        ("by {} and {}", pure.future_costs[1], pure_future),
        using=[pure.future_costs[1], pure_future],
    ),
)
