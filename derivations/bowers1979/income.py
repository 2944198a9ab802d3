"""Section II: the funding functions of the active members, and the income allocation equation."""

from sympy import Derivative, Eq, Integral, exp

from symbolic_pensions import Section, chain
from symbolic_pensions.actuarial.continuous.accrual import M, fully_accrued, m_a, m_r
from symbolic_pensions.actuarial.continuous.funding import TP, P, Pa, aA, aV, cohort_value
from symbolic_pensions.actuarial.continuous.plan import W, a, a_r, annuity_converges, delta, r, t, x

section = Section("Funding functions for active members")

terminal_cost = section.definition(
    "1", "Terminal funding cost", TP(t), says="Each new pension is bought outright on the day it starts."
)
annuity = section.definition("2", "Annuity at retirement", a_r)
section.definition(
    "3",
    "Value of future pensions",
    aA(t),
    says=("Those aged {} at time {} retire at time {}.", x, t, t + r - x),
)
section.definition(
    "accrual",
    "Accrual",
    M(x),
    says=(
        "A cost method buys each pension with a density over the working years, a share {} at entry and "
        "a share {} at retirement. Initial funding is {} and terminal funding is {}.",
        *(m_a, m_r, Eq(m_a, 1), Eq(m_r, 1)),
    ),
)
normal_cost = section.definition(
    "4", "Normal cost", P(t), says="The paper writes the integral alone, and lets it take in the two masses."
)
liability = section.definition("5", "Accrued liability", aV(t))
section.definition("6", "Value of future normal costs", Pa(t))
payroll = section.definition(
    "payroll",
    "Payroll",
    W(t),
    says="The paper takes this from the authors' paper of 1976. We have rebuilt it from the model.",
)

positive = section.theorem(
    "annuity-positive",
    "A pension has a positive value",
    a_r > 0,
    given=annuity_converges,
    proof=chain(a_r).equals(a_r.definition, ("by {}", annuity)).greater_than(0, "a positive integrand"),
)

split = section.theorem(
    "past-and-future",
    "Past and future funding",
    Eq(aA(t), aV(t) + Pa(t)),
    given=annuity_converges,
    says="Whatever has not yet accrued is left to future normal costs.",
    proof=chain(aV(t) + Pa(t))
    .equals(Integral(cohort_value, (x, a, r)), "add the integrands")
    .equals(aA(t), "by definition"),
)

allocation = section.theorem(
    "7",
    "Income allocation",
    Eq(P(t) + delta * aV(t), TP(t) + Derivative(aV(t), t)),
    given=[annuity_converges, fully_accrued],
    says="Normal cost and interest pay for new retirements and for growth in the liability. This holds "
    "for any path of new pensions and any accrual, initial and terminal funding included.",
    proof=chain(P(t))
    .equals(TP(t) - Integral(M(x) * Derivative(cohort_value, x), (x, a, r)), ("{} by parts", normal_cost))
    .equals(
        TP(t)
        + Integral(exp(-delta * (r - x)) * M(x) * Derivative(TP(t + r - x), t), (x, a, r))
        - delta * aV(t),
        ("product rule, {}", liability),
    )
    .equals(TP(t) + Derivative(aV(t), t) - delta * aV(t), "Leibniz's rule"),
)
