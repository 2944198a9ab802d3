"""Equations (2) and (3): the normal costs of two methods in the model of Bowers, Hickman and Nesbitt."""

from sympy import Derivative, Eq

from symbolic_pensions import Section, chain, library
from symbolic_pensions.actuarial.continuous.accrual import fully_accrued
from symbolic_pensions.actuarial.continuous.funding import P
from symbolic_pensions.actuarial.continuous.growth import exponential_growth, tau, theta
from symbolic_pensions.actuarial.continuous.plan import annuity_converges, delta, t
from symbolic_pensions.actuarial.continuous.retired import B, V, pensioners_die_out
from symbolic_pensions.actuarial.continuous.second_method import P1, V1, second, to_second

bowers = library("bowers1979")

section = Section(
    "Normal costs and liabilities in continuous time",
    (
        "The model is that of Bowers, Hickman and Nesbitt, for active and retired members together. One "
        "method has the normal cost {} and the liability {}; a second has {} and {}. "
        "Each has an arbitrary accrual, and both pay the pensions {}. No fund appears, so these results "
        "hold whatever has been paid in.",
        *(P(t), V(t), P1(t), V1(t), B(t)),
    ),
)

finite = (annuity_converges, *pensioners_die_out)
both_accrue = (fully_accrued, second(fully_accrued))
extra_cost, smaller_liability = P(t) - P1(t), V1(t) - V(t)

allocation = bowers["60"]
any_growth = section.theorem(
    "2",
    "Two normal costs",
    Eq(extra_cost, delta * smaller_liability + Derivative(V(t), t) - Derivative(V1(t), t)),
    given=[finite, both_accrue],
    says="A normal cost is higher by the interest on a smaller liability, and by the faster growth of that "
    "liability. This holds for any path of new pensions.",
    proof=chain(extra_cost)
    .equals(B(t) + Derivative(V(t), t) - delta * V(t) - P1(t), ("by {}", allocation), using=allocation)
    .equals(
        delta * smaller_liability + Derivative(V(t), t) - Derivative(V1(t), t),
        "the same for the second method",
        using=allocation.at(to_second),
    ),
)

growing = bowers["61"]
section.theorem(
    "3",
    "Two normal costs under exponential growth",
    Eq(extra_cost, theta * smaller_liability),
    given=[finite, both_accrue, exponential_growth],
    says="So the method with the smaller liability has the higher normal cost if interest exceeds growth, "
    "and the lower one if growth exceeds interest.",
    proof=chain(extra_cost)
    .equals(B(t) + (tau - delta) * V(t) - P1(t), ("by {}", growing), using=growing)
    .equals((delta - tau) * smaller_liability, "the same for the second method", using=growing.at(to_second))
    .equals(theta * smaller_liability, "the net force"),
)
