"""Section 4, (12)-(26): the functions of one member under exact vesting."""

from sympy import Derivative, Eq, Integral, exp

from symbolic_pensions import Section, chain, forall, part
from symbolic_pensions.actuarial.continuous.accrual import M, m, no_masses
from symbolic_pensions.actuarial.continuous.exact_vesting import (
    Aw_x,
    Paw_x,
    Pw_x,
    Vw_x,
    cost_is_returned,
    exact_vesting,
    savings_fund,
    solution,
    starts_empty,
    vA_x,
    vP_x,
    vPa_x,
    vV_x,
)
from symbolic_pensions.actuarial.continuous.plan import a, a_r, annuity_converges, delta, l, mu, r, x, y
from symbolic_pensions.actuarial.continuous.unit import A_x, P_x, Pa_x, V_x

from . import pure

section = Section(
    "One member under exact vesting",
    "A member's normal cost and accrued liability start as arbitrary functions of age. Two equations fix "
    "them, and their formulas are then proved.",
)

active = (x, a, r)
vested_plan = (annuity_converges, no_masses[0], exact_vesting)

savings = section.definition(
    "12",
    "The reserve as a savings fund",
    savings_fund,
    says="The reserve that a leaver releases is paid out at once, so the force of decrement drops out.",
)

discounted_reserve = exp(delta * (x - y)) * vV_x(y)
past_costs = Integral(exp(delta * (x - y)) * vP_x(y), (y, a, x))
retrospective = section.theorem(
    "13",
    "The reserve from past costs",
    forall(Eq(vV_x(x), past_costs), active),
    given=[savings_fund, starts_empty],
    proof=chain(vV_x(x), active)
    .equals(Integral(Derivative(discounted_reserve, y), (y, a, x)), "the fund starts empty")
    .equals(past_costs, ("by {}", savings)),
)

at_retirement = exp(-delta * (r - x)) * a_r
future_costs = Integral(exp(-delta * (y - x)) * vP_x(y), (y, x, r))
section.theorem(
    "14",
    "The reserve from future costs",
    forall(Eq(vV_x(x), at_retirement - future_costs), active),
    given=[annuity_converges, savings_fund, Eq(vV_x(r), a_r)],
    proof=chain(vV_x(x), active)
    .equals(at_retirement - Integral(Derivative(discounted_reserve, y), (y, x, r)), "it ends at the annuity")
    .equals(at_retirement - future_costs, ("by {}", savings)),
)

returned = section.definition(
    "15",
    "The normal cost",
    cost_is_returned,
    says="It buys the pure pension, and also its own return, with interest, if the member leaves.",
)
vesting_cost = section.definition("16", "The normal cost of vesting", Pw_x(x))

scaled_cost = part(
    forall(Eq(vP_x(x), P_x(x) * l(x) / l(r)), active),
    proof=chain(vP_x(x), active).equals(P_x(x) * l(x) / l(r), ("solve {}", returned)),
)
cost = part(
    forall(Eq(vP_x(x), solution[vP_x](x)), active),
    proof=chain(vP_x(x), active).equals(
        solution[vP_x](x), ("by {} and {}", scaled_cost, pure.cost), using=scaled_cost
    ),
)
section.theorem(
    "17",
    "The normal cost is discounted for interest alone",
    [scaled_cost, cost],
    given=[annuity_converges, cost_is_returned],
)

reserve = part(
    forall(Eq(vV_x(x), solution[vV_x](x)), active),
    proof=chain(vV_x(x), active)
    .equals(past_costs, ("by {}", retrospective), using=retrospective)
    .equals(Integral(at_retirement * m(y), (y, a, x)), ("by {}", cost), using=cost)
    .equals(at_retirement * M(x), "by definition"),
)
scaled_reserve = part(
    forall(Eq(vV_x(x), V_x(x) * l(x) / l(r)), active),
    proof=chain(vV_x(x), active).equals(
        V_x(x) * l(x) / l(r), ("by {} and {}", reserve, pure.liability), using=reserve
    ),
)
section.theorem("18", "So is the reserve", [reserve, scaled_reserve], given=vested_plan)

pension_and_refund = V_x(x) + vV_x(x) * (1 - l(r) / l(x))
section.theorem(
    "19",
    "The reserve provides for its own return",
    forall(Eq(vV_x(x), pension_and_refund), active),
    given=vested_plan,
    proof=chain(vV_x(x), active).equals(pension_and_refund, ("by {}", scaled_reserve), using=scaled_reserve),
)

vesting_reserve = section.definition("20", "The accrued liability for vesting", Vw_x(x))
all_benefits = section.definition("21", "Value of all benefits", vA_x(x))
on_leaving = section.definition("22", "Value of the benefit on leaving", Aw_x(x))

force = mu(x) + delta
thiele = section.theorem(
    "23",
    "Thiele's equation for the benefits",
    [
        part(
            Eq(Derivative(vA_x(x), x), force * vA_x(x) - mu(x) * vV_x(x)),
            proof=chain(Derivative(vA_x(x), x))
            .equals(force * A_x(x) + force * Aw_x(x) - mu(x) * vV_x(x), ("differentiate {}", on_leaving))
            .equals(force * vA_x(x) - mu(x) * vV_x(x), ("by {}", all_benefits)),
        ),
        part(Eq(vA_x(r), a_r), proof=chain(vA_x(r)).equals(a_r, "no time is left for leaving")),
    ],
    given=annuity_converges,
)

future = section.definition("24", "Value of future normal costs", vPa_x(x))
components = section.theorem(
    "25",
    "Future normal costs in components",
    Eq(vPa_x(x), Pa_x(x) + Aw_x(x) - Vw_x(x)),
    given=annuity_converges,
    proof=chain(vPa_x(x))
    .equals(A_x(x) + Aw_x(x) - V_x(x) - Vw_x(x), ("by {} and {}", all_benefits, vesting_reserve))
    .equals(Pa_x(x) + Aw_x(x) - Vw_x(x), ("by {}", pure.future)),
)
future_vesting = section.definition("26", "Value of future vesting costs", Paw_x(x))
