"""Mean and variance of a present value that depends on the year of death."""

from sympy import Sum, oo

from symbolic_pensions.actuarial.discrete.ages import k, x
from symbolic_pensions.actuarial.discrete.survival import npm
from symbolic_pensions.actuarial.quantity import function, quantity

__all__ = ["dies_after", "mean_value", "outcome", "variance"]

outcome = function(
    "outcome", "Z_{#1}", "present value of all payments, if death follows that many whole years"
)
dies_after = quantity(
    "dies_after",
    (x, k),
    npm(x, k) - npm(x, k + 1),
    "{}_{#2|}q_{#1}",
    "chance of dying in the year that follows the term",
)

mean_value = quantity(
    "mean_value",
    x,
    Sum(outcome(k) * dies_after(x, k), (k, 0, oo)),
    r"\mathrm{E}_{#1}[Z]",
    "mean of the present value",
)
variance = quantity(
    "variance",
    x,
    Sum((outcome(k) - mean_value(x)) ** 2 * dies_after(x, k), (k, 0, oo)),
    r"\mathrm{Var}_{#1}[Z]",
    "variance of the present value",
)
