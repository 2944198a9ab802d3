"""Section III, case 3, (36)-(40): growth above interest."""

from typing import Any

from sympy import Eq, Expr, Mul, exp

from symbolic_pensions import Section, chain, part
from symbolic_pensions.actuarial.continuous.accrual import fully_accrued, x_bar
from symbolic_pensions.actuarial.continuous.funding import IP, TP, P, Pa, aA, aV
from symbolic_pensions.actuarial.continuous.growth import (
    a_bar,
    a_bar_at,
    n,
    pensions_grow,
    s_bar,
    s_bar_at,
    tau,
    theta,
)
from symbolic_pensions.actuarial.continuous.methods import initial, unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, ages, annuity_converges, delta, r, t, x
from symbolic_pensions.actuarial.continuous.second_method import P1, aV1, second, to_second

from . import average_age, comparison, income, ratios, terms
from .average_age import normal_cost, past, x_avg
from .interest import to_a_bar, to_s_bar

section = Section(
    "Growth above interest",
    (
        "When {} it is natural to work at the positive force {}, and discounts turn into accumulations. "
        "The five formulas that follow are true whatever the sign.",
        *(delta < tau, tau - delta),
    ),
)

excess = tau - delta
future = x_avg - a
growth = exp(Mul(excess, past, evaluate=False))  # or it would print as a discount


def turned(label: str, title: str, earlier: Any, annuity: Expr, opposite: Expr, identity: Any) -> None:
    """An earlier formula, with its `annuity` written as the `opposite` one by `identity`."""
    value, before = earlier.statement.args
    section.theorem(
        label,
        title,
        Eq(value, before / annuity * opposite),
        given=earlier.given,
        using=average_age.positive,
        proof=chain(value)
        .equals(before, ("by {}", earlier), using=earlier)
        .equals(before / annuity * opposite, ("by {}", identity), using=identity.at({n: annuity.args[0]})),
    )


section.theorem(
    "36",
    "Future pensions",
    Eq(aA(t), TP(t) * s_bar_at(r - a, excess)),
    given=ratios.benefits.given,
    proof=chain(aA(t))
    .equals(TP(t) * a_bar(r - a), ("by {}", ratios.benefits), using=ratios.benefits)
    .equals(TP(t) * s_bar_at(r - a, excess), ("by {}", to_s_bar), using=to_s_bar.at({n: r - a})),
)
section.theorem(
    "37",
    "Normal cost",
    Eq(P(t), TP(t) * growth),
    given=normal_cost.given,
    using=average_age.positive,
    proof=chain(P(t)).equals(TP(t) * growth, ("by {}", normal_cost), using=normal_cost),
)
turned(
    "38", "The liability by terminal costs", terms.liability, a_bar(past), s_bar_at(past, excess), to_s_bar
)
turned(
    "39", "The liability by normal costs", terms.accumulation, s_bar(past), a_bar_at(past, excess), to_a_bar
)
turned("40", "Future normal costs", terms.future_costs, a_bar(future), s_bar_at(future, excess), to_s_bar)

section.theorem(
    "pro-rata-negative-force",
    "Pro rata accrual is now centred before the midpoint",
    x_avg < comparison.midpoint,
    given=[ages, unit_credit.facts, theta < 0],
    proof=chain(x_avg)
    .less_than(x_bar, ("by {}", comparison.above_mean[1]), using=comparison.above_mean[1])
    .equals(comparison.midpoint, "a uniform density"),
)

signs = section.theorem(
    "values-not-negative",
    "Neither the liability nor the value of future normal costs is negative",
    [
        part(
            value >= 0,
            proof=chain(value).equals(value.definition).at_least(0, ("by {}", share)),
            using=share.at({}, (x, a, r)),
        )
        for value, share in zip((aV(t), Pa(t)), average_age.share.parts, strict=True)
    ],
    given=[ages, annuity_converges, fully_accrued],
    using=income.positive,
)

allocation = terms.allocation
section.theorem(
    "terminal-cheapest",
    "Terminal funding is the cheapest, and initial funding the dearest",
    [
        part(
            P(t) >= TP(t),
            proof=chain(P(t))
            .equals(TP(t) + excess * aV(t), ("by {}", allocation), using=allocation)
            .at_least(TP(t), ("by {}", signs[0]), using=signs[0]),
        ),
        part(
            P(t) <= IP(t),
            proof=chain(P(t))
            .equals(
                TP(t) + excess * (aA(t) - Pa(t)),
                ("by {} and {}", allocation, income.split),
                using=[allocation, income.split],
            )
            .at_most(TP(t) + excess * aA(t), ("by {}", signs[1]), using=signs[1])
            .equals(IP(t), ("{} for initial funding", allocation), using=allocation.at(initial.values)),
        ),
        part(
            P(t) < P1(t),
            given=[second(fully_accrued), aV(t) < aV1(t)],
            says="Of two methods, the one with the higher liability also has the higher normal cost.",
            proof=chain(P(t))
            .equals(TP(t) + excess * aV(t), ("by {}", allocation), using=allocation)
            .less_than(TP(t) + excess * aV1(t), "a higher liability")
            .equals(P1(t), ("by {}", allocation), using=allocation.at(to_second)),
        ),
    ],
    given=[ages, annuity_converges, fully_accrued, pensions_grow, delta < tau],
)
