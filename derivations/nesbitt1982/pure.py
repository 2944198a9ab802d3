"""Sections 2 and 3, (1)-(11): the pure pension plan, for one member and for the group."""

from sympy import Eq, Integral, exp

from symbolic_pensions import Section, chain, part
from symbolic_pensions.actuarial.continuous.accrual import M, no_masses
from symbolic_pensions.actuarial.continuous.funding import TP, P, Pa, aA, aV
from symbolic_pensions.actuarial.continuous.plan import (
    a,
    a_r,
    annuity_converges,
    delta,
    final_salary_pensions,
    h,
    r,
    t,
    x,
)
from symbolic_pensions.actuarial.continuous.unit import A_x, P_x, Pa_x, V_x, over_members, potential_pensions

section = Section("The pure pension plan")

section.definition(
    "1",
    "New pensions",
    final_salary_pensions,
    says="No result below depends on this form: the rate of new pensions may be any positive function.",
)
potential = section.definition(
    "2", "Potential pensions", potential_pensions(x, t), says="The paper gives this no symbol."
)
value = section.definition("3", "Value of a unit of pension", [A_x(x), a_r])
cost = section.definition("4", "A member's normal cost", P_x(x))
liability = section.definition("5", "A member's accrued liability", [V_x(x), M(x)])
future = section.definition("6", "A member's future normal costs", Pa_x(x))

discounted = Integral(h(t + r - x) * exp(-delta * (r - x)) * a_r, (x, a, r))
benefits = section.theorem(
    "7",
    "Value of the group's pensions",
    Eq(aA(t), over_members(A_x(x))),
    given=annuity_converges,
    proof=chain(aA(t))
    .equals(discounted, "the definition of 1979")
    .equals(over_members(A_x(x)), ("by {} and {}", potential, value)),
)

section.definition("8", "The group's normal cost", P(t), says="This and the next are as defined in 1979.")
section.definition("9", "The group's accrued liability", aV(t))
totals = section.theorem(
    "group-totals",
    "The group as the sum of its members",
    [
        part(
            Eq(P(t), over_members(P_x(x))),
            given=no_masses,
            proof=chain(P(t)).equals(over_members(P_x(x)), ("by {} and {}", potential, cost)),
        ),
        part(
            Eq(aV(t), over_members(V_x(x))),
            proof=chain(aV(t)).equals(over_members(V_x(x)), ("by {} and {}", potential, liability)),
        ),
    ],
    given=annuity_converges,
    says="These are the forms in which Nesbitt states the two definitions.",
)

future_costs = section.theorem(
    "10",
    "The group's future normal costs",
    [
        summed := part(
            Eq(Pa(t), over_members(Pa_x(x))),
            proof=chain(Pa(t)).equals(over_members(Pa_x(x)), ("by {} and {}", potential, future)),
        ),
        part(
            Eq(Pa(t), aA(t) - aV(t)),
            proof=chain(Pa(t))
            .equals(over_members(A_x(x) - V_x(x)), ("by {}", summed), using=summed)
            .equals(aA(t) - aV(t), ("by {} and {}", benefits, totals[1])),
        ),
    ],
    given=annuity_converges,
)

section.definition("11", "Terminal funding cost", TP(t))
