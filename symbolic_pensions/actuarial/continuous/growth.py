"""Exponential growth, and compound interest at the force by which interest exceeds growth."""

from sympy import Eq, Integral, exp, oo

from symbolic_pensions.actuarial.continuous.plan import b, delta, g1, g2, h, l, r, s, t, u
from symbolic_pensions.actuarial.quantity import quantity, symbol
from symbolic_pensions.actuarial.standard import annuity_certain
from symbolic_pensions.actuarial.standard.dialect import Dialect
from symbolic_pensions.kernel.syntax import forall, substitute
from symbolic_pensions.prover.shared_names import share

__all__ = [
    *("a_bar", "a_bar_at", "alpha", "exponential_growth", "exponential_payroll", "first_pensions", "gamma"),
    *("h0", "n", "net_force", "pensions_grow", "s_bar", "s_bar_at", "tau", "theta", "total_growth", "v"),
]

alpha = symbol("alpha", meaning="force of growth of the population")
gamma = symbol("gamma", meaning="force of growth of salaries")
tau = symbol("tau", meaning="force of growth of new pensions")
theta = symbol("theta", meaning="force of interest net of growth")
h0 = symbol("h0", "h_{0}", "rate at which new pensions start at time 0", positive=True)
n = symbol("n", meaning="term in years")
share(n)

v = quantity("v", (), exp(-theta), "v", "discount for one year at the net force")
# As integrals, the annuities need no separate case for a force of zero.
a_bar = quantity(
    "a_bar",
    n,
    Dialect(l, lambda time: exp(-theta * time))(annuity_certain(n, timing="continuous"), u),
    r"\bar{a}_{\angl{#1}}",
    "annuity certain at the net force",
)
s_bar = quantity(
    "s_bar",
    n,
    Integral(exp(theta * u), (u, 0, n)),
    r"\bar{s}_{\angl{#1}}",
    "accumulated annuity certain at the net force",
)
a_bar_at = quantity(
    "a_bar_at",
    (n, delta),
    substitute(a_bar(n).definition, {theta: delta}),
    r"\bar{a}_{\angl{#1}\,#2}",
    "annuity certain at the force shown",
)
s_bar_at = quantity(
    "s_bar_at",
    (n, delta),
    substitute(s_bar(n).definition, {theta: delta}),
    r"\bar{s}_{\angl{#1}\,#2}",
    "accumulated annuity certain at the force shown",
)

pensions_grow = forall(Eq(h(t), h0 * exp(tau * t)), (t, -oo, oo))
total_growth = Eq(tau, alpha + gamma)
net_force = Eq(theta, delta - tau)
exponential_growth = (pensions_grow, net_force)
exponential_payroll = (
    forall(Eq(g1(t), exp(alpha * t)), (t, -oo, oo)),
    forall(Eq(g2(t), exp(gamma * t)), (t, -oo, oo)),
    total_growth,
)
first_pensions = Eq(h0, l(r) * s(r) * b)
