"""Section III, case 3, (36)-(40): growth above interest."""

from sympy import Eq, exp

from symbolic_pensions import Section, chain, part
from symbolic_pensions.actuarial.continuous.accrual import fully_accrued, x_bar
from symbolic_pensions.actuarial.continuous.funding import IP, TP, P, Pa, aA, aV
from symbolic_pensions.actuarial.continuous.growth import (
    a_bar,
    a_bar_at,
    pensions_grow,
    s_bar,
    s_bar_at,
    tau,
    theta,
    v,
)
from symbolic_pensions.actuarial.continuous.methods import initial, unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, ages, annuity_converges, delta, r, t
from symbolic_pensions.actuarial.continuous.second_method import P1, aV1, second, to_second

from . import average_age, comparison, income, ratios, terms
from .average_age import x_avg

section = Section(
    "Growth above interest",
    (
        "When {} it is natural to work at the positive force {}, and discounts turn into accumulations. "
        "The five formulas that follow are true whatever the sign.",
        *(delta < tau, tau - delta),
    ),
)

excess = tau - delta


def turned(label, title, value, earlier, discounted, accumulated):
    """An earlier formula, with its compound interest function taken at the opposite force."""
    return section.theorem(
        label,
        title,
        Eq(value, accumulated),
        given=earlier.given,
        using=[average_age.solves[0]] if accumulated.has(x_avg) else [],
        proof=chain(value)
        .equals(discounted, ("by {}", earlier), using=earlier)
        .equals(accumulated, "change the sign of the force"),
    )


past, future = r - x_avg, x_avg - a
turned("36", "Future pensions", aA(t), ratios.benefits, TP(t) * a_bar(r - a), TP(t) * s_bar_at(r - a, excess))
turned("37", "Normal cost", P(t), average_age.normal_cost, v**past * TP(t), TP(t) * exp(excess * past))
turned(
    "38",
    "The liability by terminal costs",
    aV(t),
    terms.liability,
    TP(t) * a_bar(past),
    TP(t) * s_bar_at(past, excess),
)
turned(
    "39",
    "The liability by normal costs",
    aV(t),
    terms.accumulation,
    P(t) * s_bar(past),
    P(t) * a_bar_at(past, excess),
)
turned(
    "40",
    "Future normal costs",
    Pa(t),
    terms.future_costs,
    P(t) * a_bar(future),
    P(t) * s_bar_at(future, excess),
)

section.theorem(
    "pro-rata-negative-force",
    "Pro rata accrual is now centred before the midpoint",
    x_avg < comparison.midpoint,
    given=[ages, unit_credit.facts, theta < 0],
    proof=chain(x_avg)
    .less_than(x_bar, ("by {}", comparison.above_mean[1]), using=comparison.above_mean[1])
    .equals(comparison.midpoint, "a uniform density"),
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
            .at_least(TP(t), "the liability is not negative"),
        ),
        part(
            P(t) <= IP(t),
            proof=chain(P(t))
            .equals(
                TP(t) + excess * (aA(t) - Pa(t)),
                ("by {} and {}", allocation, income.split),
                using=[allocation, income.split],
            )
            .at_most(
                TP(t) + excess * aA(t),
                "future normal costs are not negative",
                using=average_age.share.at({}, (average_age.x, a, r)),
            )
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
