"""Contributions, the fund that they build, and the unfunded liability, for the active members.

The contribution and the fund are arbitrary functions. A rule is a fact about the contribution, and
`fund_equation` then fixes the fund.
"""

from typing import Any

from sympy import Basic, Eq, Integral, Piecewise, exp, log, oo

from symbolic_pensions.actuarial.continuous.accrual import x_theta
from symbolic_pensions.actuarial.continuous.funding import TP, P, Pa, aV
from symbolic_pensions.actuarial.continuous.growth import a_bar, n, tau, theta
from symbolic_pensions.actuarial.continuous.plan import W, a, delta, t
from symbolic_pensions.actuarial.quantity import function, quantity, symbol
from symbolic_pensions.kernel.syntax import forall

__all__ = [
    *("aC", "aF", "aU", "fixed_term", "flexible_C", "flexible_F", "flexible_U", "flexible_term"),
    *("fund_equation", "future_term", "horizon", "level_percent", "longest_term", "mean_annuity"),
    *("moving_term", "peak_time", "percent"),
]

aC = function("aC", "(aC)(#1)", "rate of contribution for active members")
aF = function("aF", "(aF)(#1)", "fund for active members")
aU = quantity("aU", t, aV(t) - aF(t), "(aU)(#1)", "unfunded liability for active members")

flexible_C = function("flexible_C", r"(a\tilde{C})(#1)", "rate of contribution when amortization is reset")
flexible_F = function("flexible_F", r"(a\tilde{F})(#1)", "fund when amortization is reset")
flexible_U = quantity(
    "flexible_U",
    t,
    aV(t) - flexible_F(t),
    r"(a\tilde{U})(#1)",
    "unfunded liability when amortization is reset",
)

percent = symbol("percent", "f", "percentage of payroll paid towards the unfunded liability")
horizon = symbol("horizon", "T", "time up to which a fund is followed")
peak_time = symbol("peak_time", "t_{0}", "time at which the unfunded liability is greatest")

future_term = quantity("future_term", (), x_theta(theta) - a, "N", "future funding term")
mean_annuity = quantity("mean_annuity", t, Pa(t) / P(t), r"\bar{a}(#1)", "mean temporary annuity")
longest_term = quantity(
    "longest_term",
    (),
    Piecewise((1 / delta, Eq(delta, tau)), ((log(delta) - log(tau)) / (delta - tau), True)),
    "n^{*}",
    "term at which amortization just pays the interest",
)


def fund_equation(end: Any = oo, fund: Any = aF, contribution: Any = aC) -> Basic:
    """From time 0 to `end` the fund gains contributions and interest, and pays for each retirement."""
    return forall(Eq(fund(t).diff(t), contribution(t) + delta * fund(t) - TP(t)), (t, 0, end))


level_percent = (
    forall(Eq(aC(t), P(t) + percent / 100 * W(t)), (t, 0, n)),
    Eq(aU(0), percent / 100 * Integral(exp(-delta * t) * W(t), (t, 0, n))),
)
fixed_term = forall(Eq(aC(t), P(t) + aU(0) / a_bar(n) * exp(tau * t)), (t, 0, n))
# At time n the remaining annuity is 0, so this rule stops at a horizon, which may be any earlier time.
flexible_term = forall(Eq(flexible_C(t), P(t) + flexible_U(t) / a_bar(n - t)), (t, 0, horizon))
moving_term = forall(Eq(aC(t), P(t) + aU(t) / a_bar(n)), (t, 0, oo))
