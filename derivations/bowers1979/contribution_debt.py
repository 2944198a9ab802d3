"""Section IV: the paper's three differential equations, solved for any debt."""

from sympy import Derivative, Eq, Integral, Lambda, exp, oo

from symbolic_pensions import Section, chain, forall, function, step, substitute, symbol
from symbolic_pensions.actuarial.continuous.amortization import horizon, peak_time
from symbolic_pensions.actuarial.continuous.growth import a_bar, n, net_force, tau
from symbolic_pensions.actuarial.continuous.plan import delta, t, u

from . import interest
from .interest import k

section = Section(
    "The course of a debt",
    "Each rule of amortization leads to a linear differential equation. We solve these first, for any debt.",
    hints={n: [15, 30]},
)

debt = function("debt", "D(#1)", "any debt")
rate = symbol("rate", r"\kappa", "constant force at which a debt decays")

within = (t >= 0, t <= n)
outstanding = exp(tau * t) * a_bar(n - t) / a_bar(n)
instalment = debt(0) / a_bar(n)
repaid = Integral(Derivative(exp(-delta * u) * debt(u), u), (u, 0, t))

fixed = section.theorem(
    "debt-fixed",
    "Instalments that grow with the payroll",
    Eq(debt(t), debt(0) * outstanding),
    given=[
        net_force,
        n > 0,
        forall(Eq(debt(t).diff(t), delta * debt(t) - instalment * exp(tau * t)), (t, 0, n)),
        within,
    ],
    proof=chain(debt(t))
    .equals(exp(delta * t) * (debt(0) + repaid), "integrating factor")
    .equals(exp(delta * t) * (debt(0) - instalment * a_bar(t)), "the differential equation")
    .equals(
        debt(0) * outstanding, ("by {}", interest.deferred), using=interest.deferred.at({n: t, k: n - t})
    ),
)

net_rate = delta - 1 / a_bar(n - t)
scaled = exp(-tau * t) * debt(t) / a_bar(n - t)
change = Integral(Derivative(substitute(scaled, {t: u}), u), (u, 0, t))

reset = section.theorem(
    "debt-reset",
    "Instalments that are reset at every moment",
    Eq(debt(t), debt(0) * outstanding),
    given=[
        net_force,
        horizon < n,
        forall(Eq(debt(t).diff(t), debt(t) * net_rate), (t, 0, horizon)),
        t >= 0,
        t <= horizon,
    ],
    proof=[
        chain(Derivative(scaled, t), (t, 0, horizon)).equals(0, "the differential equation"),
        chain(scaled - instalment).equals(change, "integrate").equals(0),
    ],
)

decayed = section.theorem(
    "debt-decay",
    "Instalments in proportion to the debt",
    forall(Eq(debt(t), debt(0) * exp(-rate * t)), (t, 0, oo)),
    given=forall(Eq(debt(t).diff(t), -rate * debt(t)), (t, 0, oo)),
    proof=chain(debt(t), (t, 0, oo)).equals(debt(0) * exp(-rate * t), "integrating factor"),
)

turning = section.theorem(
    "debt-turns",
    "A debt that rises and then falls",
    debt(t) <= debt(peak_time),
    given=[
        forall(debt(u).diff(u) >= 0, (u, 0, peak_time)),
        forall(debt(u).diff(u) <= 0, (u, peak_time, n)),
        within,
    ],
    proof=step(debt(t) <= debt(peak_time), ("it is monotone on each side of {}", peak_time)),
)

turns = (peak_time >= 0, peak_time < n, Eq(1 / a_bar(n - peak_time), delta))
balance = Lambda(t, exp(tau * t) * a_bar(n - t))
slope = Derivative(balance(u), u)

highest = section.theorem(
    "debt-highest",
    "The highest balance",
    balance(t) <= balance(peak_time),
    given=[net_force, turns, within],
    says=("The balance is highest at the time {} when the instalment just pays the interest.", peak_time),
    proof=[
        chain(slope, (u, 0, n)).equals(exp(tau * u) * (delta * a_bar(n - u) - 1), "product rule"),
        step(forall(slope >= 0, (u, 0, peak_time)), "a longer annuity is worth more"),
        step(forall(slope <= 0, (u, peak_time, n)), "and a shorter one less"),
        step(balance(t) <= balance(peak_time), ("by {}", turning), using=turning.at({debt: balance})),
    ],
)
