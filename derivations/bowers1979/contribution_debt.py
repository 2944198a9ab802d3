"""Section IV: the paper's three differential equations, solved for any debt."""

from typing import Any

from sympy import Derivative, Eq, Expr, Integral, Lambda, Limit, exp, oo

from symbolic_pensions import Section, chain, forall, function, part, step, substitute, symbol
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
level = symbol("level", r"\lambda", "constant part of a debt")
excess = symbol("excess", r"\epsilon", "exponential part of a debt at time 0")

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

future = (t, 0, oo)
decayed = section.theorem(
    "debt-decay",
    "Instalments in proportion to the debt",
    Eq(debt(t), debt(0) * exp(-rate * t)),
    given=[forall(Eq(debt(t).diff(t), -rate * debt(t)), future), t >= 0],
    proof=chain(debt(t)).equals(debt(0) * exp(-rate * t), "integrating factor"),
)

course = level + excess * exp(-rate * t)
section.theorem(
    "debt-limits",
    "Where an exponential leads",
    [
        settles := part(
            Eq(Limit(debt(t), t, oo), level),
            given=rate > 0,
            proof=chain(Limit(debt(t), t, oo)).equals(level, "the exponential decays"),
        ),
        diverges := part(
            Eq(Limit(debt(t), t, oo), oo),
            given=[rate < 0, excess > 0],
            proof=step(Eq(Limit(debt(t), t, oo), oo), "the exponential grows"),
        ),
        declines := part(
            debt(t).diff(t) < 0,
            given=[rate > 0, excess > 0, t >= 0],
            proof=chain(debt(t).diff(t))
            .equals(-rate * excess * exp(-rate * t), "differentiate")
            .less_than(0),
        ),
    ],
    given=forall(Eq(debt(t), course), future),
)


def exponential(value: Expr, *, constant: Any = 0, times: Expr, force: Expr) -> dict[Any, Any]:
    """The values at which to cite those limits for `value`, which is constant + times * exp(-force * t)."""
    return {debt: Lambda(t, value), level: constant, excess: times, rate: force}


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
