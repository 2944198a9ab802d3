"""Section III, (8)-(11): ratios to the terminal funding cost, and exponential growth."""

from sympy import Eq, Integral, exp

from symbolic_pensions import Section, chain
from symbolic_pensions.actuarial.continuous.accrual import over_accrual
from symbolic_pensions.actuarial.continuous.funding import TP, P, aA, cohort_value
from symbolic_pensions.actuarial.continuous.growth import (
    a_bar,
    alpha,
    exponential_growth,
    exponential_payroll,
    first_pensions,
    gamma,
    h0,
    tau,
    theta,
    v,
)
from symbolic_pensions.actuarial.continuous.plan import (
    W,
    a,
    annuity_converges,
    b,
    delta,
    final_salary_pensions,
    h,
    l,
    r,
    s,
    t,
    x,
)

from . import income

section = Section(
    "Ratios to the terminal funding cost",
    (
        "The paper takes the cases {}, {} and {} in turn. A result below that puts no condition on "
        "the sign of {} is proved for all three.",
        *(delta > tau, Eq(delta, tau), delta < tau, theta),
    ),
)

discounted_growth = h(t + r - x) / h(t) * exp(-delta * (r - x))

benefit_ratio = section.theorem(
    "8",
    "Future pensions as a varying annuity",
    Eq(aA(t) / TP(t), Integral(discounted_growth, (x, a, r))),
    given=annuity_converges,
    proof=chain(aA(t) / TP(t))
    .equals(Integral(cohort_value / TP(t), (x, a, r)), "by definition")
    .equals(Integral(discounted_growth, (x, a, r)), ("by {}", income.terminal_cost)),
)

section.theorem(
    "pensions-grow",
    "Growth of new pensions",
    Eq(h(t), h0 * exp(tau * t)),
    given=[exponential_payroll, final_salary_pensions, first_pensions],
    says="If pensions are a fixed share of final salary, they grow with population and salaries together.",
    proof=chain(h(t))
    .equals(exp(alpha * t) * exp(gamma * t) * l(r) * s(r) * b, "the two rates of growth")
    .equals(h0 * exp(tau * t), "add the forces"),
)

payroll_grows = section.theorem(
    "payroll-grows",
    "Growth of the payroll",
    Eq(W(t), exp(tau * t) * W(0)),
    given=exponential_payroll,
    proof=chain(W(t))
    .equals(exp(tau * t) * Integral(exp(alpha * (r - x)) * l(x) * s(x), (x, a, r)), ("by {}", income.payroll))
    .equals(exp(tau * t) * W(0), "the same at time 0"),
)

net_discount = section.theorem(
    "9",
    "Growth offsets interest",
    Eq(discounted_growth, v ** (r - x)),
    given=exponential_growth,
    proof=chain(discounted_growth)
    .equals(exp(-(delta - tau) * (r - x)), "exponential growth")
    .equals(v ** (r - x), "by definition"),
)

benefits = section.theorem(
    "10",
    "Future pensions as an annuity certain",
    Eq(aA(t) / TP(t), a_bar(r - a)),
    given=[annuity_converges, exponential_growth],
    proof=chain(aA(t) / TP(t))
    .equals(Integral(v ** (r - x), (x, a, r)), ("by {} and {}", benefit_ratio, net_discount))
    .equals(a_bar(r - a), "count the years to retirement"),
)

cost_ratio = section.theorem(
    "11",
    "Normal cost against terminal cost",
    Eq(P(t) / TP(t), over_accrual(discounted_growth)),
    given=annuity_converges,
    proof=chain(P(t) / TP(t)).equals(
        over_accrual(discounted_growth), ("by {} and {}", income.normal_cost, income.terminal_cost)
    ),
)
