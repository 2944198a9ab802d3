"""Section III, (25)-(30), and the appendix: cost methods compared by their average ages."""

from sympy import Derivative, Integral, Ne, exp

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
from symbolic_pensions.actuarial.continuous.growth import a_bar, theta, v
from symbolic_pensions.actuarial.continuous.methods import unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, ages, r, t, x, y
from symbolic_pensions.actuarial.continuous.second_method import M1, P1, aV1, m1, second, to_second, x1_theta

from . import average_age, terms
from .average_age import accrual, growing_plan, x_avg

section = Section("Cost methods compared", "The subscript 1 marks a second cost method in the same plan.")

x1_avg = x1_theta(theta)
both_exist = [average_age.solves[0], average_age.solves[0].at(to_second)]


def for_both(theorem):
    return [theorem, theorem.at(to_second)]


earlier_is_cheaper = section.theorem(
    "earlier-is-cheaper",
    "Earlier funding costs less and holds more",
    [
        part(
            P(t) < P1(t),
            proof=chain(P(t))
            .equals(
                v ** (r - x_avg) * TP(t), ("by {}", average_age.normal_cost), using=average_age.normal_cost
            )
            .less_than(v ** (r - x1_avg) * TP(t), "a shorter discount")
            .equals(P1(t), ("by {}", average_age.normal_cost), using=average_age.normal_cost.at(to_second)),
        ),
        part(
            aV(t) > aV1(t),
            proof=chain(aV(t))
            .equals(TP(t) * a_bar(r - x_avg), ("by {}", terms.liability), using=terms.liability)
            .greater_than(TP(t) * a_bar(r - x1_avg), "a shorter annuity")
            .equals(aV1(t), ("by {}", terms.liability), using=terms.liability.at(to_second)),
        ),
    ],
    given=[growing_plan, second(fully_accrued), theta > 0, x_avg < x1_avg],
)

decelerating = forall(Derivative(m(x), x) < 0, (x, a, r))
accelerating = forall(Derivative(m1(x), x) > 0, (x, a, r))
first_method = [fully_accrued, no_masses, decelerating]
second_method = [*map(second, (fully_accrued, *no_masses)), accelerating]


def lead(density):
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

gap = Integral(exp(theta * x) * (M(x) - M1(x)), (x, a, r))
section.theorem(
    "decelerating-costs-less",
    "A decelerating method has the lower average age",
    x_avg < x1_avg,
    given=[ages, first_method, second_method, Ne(theta, 0)],
    using=both_exist,
    proof=[
        step(gap > 0, ("by {}", ahead), using=ahead.at({}, (x, a, r))),
        chain(exp(theta * x_avg) - exp(theta * x1_avg)).equals(
            -theta * gap, ("by {}", average_age.by_parts[0]), using=for_both(average_age.by_parts[0])
        ),
    ],
)

spread = forall(m(x) > 0, (x, a, r))
tangent = average_age.tangent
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
        using=average_age.jensen[2].at({average_age.z: x_bar}),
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
