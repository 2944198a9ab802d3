"""Section III, (25)-(30), and the appendix: cost methods compared by their average ages."""

from typing import Any

from sympy import Derivative, Expr, Integral, Ne, exp

from symbolic_pensions import Section, chain, forall, part, step
from symbolic_pensions.actuarial.continuous.accrual import (
    M,
    fully_accrued,
    m,
    no_masses,
    psi,
    x_bar,
)
from symbolic_pensions.actuarial.continuous.funding import TP, P, aV
from symbolic_pensions.actuarial.continuous.growth import a_bar, n, theta, v
from symbolic_pensions.actuarial.continuous.methods import unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, ages, r, t, x, y, z
from symbolic_pensions.actuarial.continuous.second_method import M1, P1, aV1, m1, second, to_second, x1_theta

from . import average_age, income, interest, terms
from .average_age import accrual, growing_plan, normal_cost, past, past_term, spread, x_avg
from .interest import k

section = Section("Cost methods compared", "The subscript 1 marks a second cost method in the same plan.")

x1_avg = x1_theta(theta)
both_exist = [average_age.solves[0], average_age.solves[0].at(to_second)]

past1 = r - x1_avg
section.theorem(
    "earlier-is-cheaper",
    "Earlier funding holds more and costs less",
    [
        holds_more := part(
            aV(t) > aV1(t),
            proof=chain(aV(t))
            .equals(TP(t) * a_bar(past), ("by {}", terms.liability), using=terms.liability)
            .greater_than(
                TP(t) * a_bar(past1),
                ("by {}", interest.worth_more),
                using=[income.positive, interest.worth_more.at({n: past, k: past1})],
            )
            .equals(aV1(t), ("by {}", terms.liability), using=terms.liability.at(to_second)),
        ),
        costs_less := part(
            P(t) < P1(t),
            given=theta > 0,
            proof=chain(P(t))
            .equals(v**past * TP(t), ("by {}", normal_cost), using=normal_cost)
            .less_than(v**past1 * TP(t), "a shorter discount", using=income.positive)
            .equals(P1(t), ("by {}", normal_cost), using=normal_cost.at(to_second)),
        ),
    ],
    given=[growing_plan, second(fully_accrued), x_avg < x1_avg],
    using=both_exist,
)

decelerating = forall(Derivative(m(x), x) < 0, (x, a, r))
accelerating = forall(Derivative(m1(x), x) > 0, (x, a, r))
first_method = [fully_accrued, no_masses, decelerating]
second_method = [*map(second, (fully_accrued, *no_masses)), accelerating]


def lead(density: Any) -> Expr:
    """By how much a method without masses is ahead of pro rata accrual at age x."""
    slope = Derivative(density(y), y)
    earlier, later = Integral((y - a) * slope, (y, a, x)), Integral((r - y) * slope, (y, x, r))
    return -((r - x) * earlier + (x - a) * later) / (r - a)


level = (x - a) / (r - a)
ahead = section.theorem(
    "decelerating-is-ahead",
    "A decelerating method is ahead of an accelerating one",
    M(x) > M1(x),
    given=[a < x, x < r, first_method, second_method],
    proof=chain(M(x))
    .equals(level + lead(m), "by parts")
    .greater_than(level, "a falling density")
    .greater_than(level + lead(m1), "a rising density")
    .equals(M1(x), "by parts"),
)

section.theorem(
    "decelerating-costs-less",
    "A decelerating method has the lower average age",
    x_avg < x1_avg,
    given=[ages, first_method, second_method],
    says=(
        "This holds at any net force. At a positive one the method then costs less, by {}.",
        costs_less,
    ),
    using=both_exist,
    proof=[
        chain(a_bar(past))
        .equals(average_age.accrued, ("by {}", past_term), using=past_term)
        .greater_than(
            Integral(v ** (r - x) * M1(x), (x, a, r)), ("by {}", ahead), using=ahead.at({}, (x, a, r))
        )
        .equals(a_bar(past1), ("by {}", past_term), using=past_term.at(to_second)),
        step(past > past1, ("by {}", interest.longer), using=interest.longer.at({n: past, k: past1})),
    ],
)

strict_jensen = section.theorem(
    "25",
    "Jensen's inequality, strictly",
    exp(theta * x_avg) > exp(theta * x_bar),
    given=[accrual, spread, Ne(theta, 0)],
    says="The paper states this for pro rata accrual. Any positive density will do.",
    using=average_age.solves[0],
    proof=chain(exp(theta * x_avg))
    .equals(psi(theta), ("by {}", average_age.solves[1]), using=average_age.solves[1])
    .greater_than(
        exp(theta * x_bar),
        ("by {}", average_age.jensen[2]),
        using=average_age.jensen[2].at({z: x_bar}),
    ),
)

above_mean = section.theorem(
    "26",
    "The average age against the mean age",
    [
        part(
            x_avg > x_bar,
            given=theta > 0,
            proof=chain(x_avg).greater_than(x_bar, ("take logarithms in {}", strict_jensen)),
        ),
        part(
            x_avg < x_bar,
            given=theta < 0,
            proof=chain(x_avg).less_than(x_bar, ("take logarithms in {}", strict_jensen)),
        ),
    ],
    given=[accrual, spread],
    using=[average_age.solves[0], strict_jensen],
)

midpoint = (a + r) / 2
pro_rata = section.theorem(
    "27",
    "Pro rata accrual is centred past the midpoint",
    x_avg > midpoint,
    given=[ages, unit_credit.facts, theta > 0],
    proof=chain(x_avg)
    .greater_than(x_bar, ("by {}", above_mean[0]), using=above_mean[0])
    .equals(midpoint, "a uniform density"),
)
