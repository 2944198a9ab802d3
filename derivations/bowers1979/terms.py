"""Section III, (17)-(24): the liability and the future normal costs as annuities certain."""

from sympy import Derivative, Eq, Integral, Ne, exp

from symbolic_pensions import Section, chain, part
from symbolic_pensions.actuarial.continuous.accrual import M, fully_accrued
from symbolic_pensions.actuarial.continuous.funding import TP, P, Pa, aA, aV
from symbolic_pensions.actuarial.continuous.growth import (
    a_bar,
    exponential_growth,
    n,
    pensions_grow,
    s_bar,
    tau,
    v,
)
from symbolic_pensions.actuarial.continuous.plan import a, annuity_converges, delta, r, t, x

from . import average_age, income, interest, ratios
from .average_age import growing_plan, x_avg
from .interest import k

section = Section(
    "Past and future funding terms",
    (
        "The average age cuts the working years into a past term {} and a future term {}.",
        r - x_avg,
        x_avg - a,
    ),
)

exists = average_age.solves[0]

liability_ratio = section.theorem(
    "17",
    "Liability against terminal cost",
    Eq(aV(t) / TP(t), Integral(v ** (r - x) * M(x), (x, a, r))),
    given=[annuity_converges, exponential_growth],
    proof=chain(aV(t) / TP(t))
    .equals(Integral(ratios.discounted_growth * M(x), (x, a, r)), ("by {}", income.liability))
    .equals(Integral(v ** (r - x) * M(x), (x, a, r)), ("by {}", ratios.net_discount)),
)

steady_growth = section.theorem(
    "steady-growth",
    "Every function grows with the new pensions",
    [
        part(
            Eq(value(t), exp(tau * t) * value(0)),
            proof=chain(value(t)).equals(
                exp(tau * t) * value(0), ("take {} out of the definition", exp(tau * t))
            ),
        )
        for value in (TP, P, aV)
    ],
    given=[annuity_converges, pensions_grow],
)

liability_grows = section.theorem(
    "18",
    "Growth of the liability",
    Eq(Derivative(aV(t), t), tau * aV(t)),
    given=[annuity_converges, pensions_grow],
    proof=chain(Derivative(aV(t), t))
    .equals(tau * exp(tau * t) * aV(0), ("differentiate {}", steady_growth[2]))
    .equals(tau * aV(t), ("by {}", steady_growth[2])),
)

allocation = section.theorem(
    "19",
    "Income allocation under exponential growth",
    Eq(P(t) + delta * aV(t), TP(t) + tau * aV(t)),
    given=[annuity_converges, fully_accrued, pensions_grow],
    proof=chain(P(t) + delta * aV(t))
    .equals(TP(t) + Derivative(aV(t), t), ("by {}", income.allocation), using=income.allocation)
    .equals(TP(t) + tau * aV(t), ("by {}", liability_grows), using=liability_grows),
)

perpetuity = section.theorem(
    "20",
    "The liability as a perpetuity",
    Eq(aV(t), (TP(t) - P(t)) / (delta - tau)),
    given=[annuity_converges, fully_accrued, pensions_grow, Ne(delta, tau)],
    proof=chain(aV(t)).equals((TP(t) - P(t)) / (delta - tau), ("solve {}", allocation), using=allocation),
)

liability = section.theorem(
    "21",
    "The liability as a present value",
    Eq(aV(t), TP(t) * a_bar(r - x_avg)),
    given=growing_plan,
    says="The liability would meet the terminal funding cost for the length of the past term.",
    using=exists,
    proof=chain(aV(t))
    .equals(TP(t) * Integral(v ** (r - x) * M(x), (x, a, r)), ("by {}", liability_ratio))
    .equals(TP(t) * a_bar(r - x_avg), ("by {}", average_age.past_term), using=average_age.past_term),
)

accumulation = section.theorem(
    "22",
    "The liability as an accumulation",
    Eq(aV(t), P(t) * s_bar(r - x_avg)),
    given=growing_plan,
    says="It is also what the normal costs of the past term have grown to.",
    using=exists,
    proof=chain(aV(t))
    .equals(
        TP(t) * v ** (r - x_avg) * s_bar(r - x_avg),
        ("by {} and {}", liability, interest.accumulated),
        using=[liability, interest.accumulated.at({n: r - x_avg})],
    )
    .equals(P(t) * s_bar(r - x_avg), ("by {}", average_age.normal_cost), using=average_age.normal_cost),
)

deferred = section.theorem(
    "23",
    "Future normal costs as a deferred annuity",
    Eq(Pa(t), TP(t) * v ** (r - x_avg) * a_bar(x_avg - a)),
    given=growing_plan,
    using=exists,
    proof=chain(Pa(t))
    .equals(aA(t) - aV(t), ("by {}", income.split), using=income.split)
    .equals(
        TP(t) * (a_bar(r - a) - a_bar(r - x_avg)),
        ("by {} and {}", ratios.benefits, liability),
        using=[ratios.benefits, liability],
    )
    .equals(
        TP(t) * v ** (r - x_avg) * a_bar(x_avg - a),
        ("by {}", interest.deferred),
        using=interest.deferred.at({n: r - x_avg, k: x_avg - a}),
    ),
)

future_costs = section.theorem(
    "24",
    "Future normal costs over the future term",
    Eq(Pa(t), P(t) * a_bar(x_avg - a)),
    given=growing_plan,
    using=exists,
    proof=chain(Pa(t))
    .equals(TP(t) * v ** (r - x_avg) * a_bar(x_avg - a), ("by {}", deferred), using=deferred)
    .equals(P(t) * a_bar(x_avg - a), ("by {}", average_age.normal_cost), using=average_age.normal_cost),
)
