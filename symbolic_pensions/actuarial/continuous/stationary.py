"""Cost and fund in a stationary population whose retired members each draw 1 a year."""

from sympy import Integral, oo

from symbolic_pensions.actuarial.continuous.accrual import M, over_accrual
from symbolic_pensions.actuarial.continuous.life import deferred_annuity, life_annuity
from symbolic_pensions.actuarial.continuous.plan import a, l, r, x
from symbolic_pensions.actuarial.quantity import quantity

__all__ = ["active_fund", "retired_fund", "ultimate_cost", "ultimate_fund"]

ultimate_cost = quantity(
    "ultimate_cost", (), over_accrual(l(x) * deferred_annuity(x)), "C", "ultimate normal cost"
)
active_fund = quantity(
    "active_fund",
    (),
    Integral(l(x) * M(x) * deferred_annuity(x), (x, a, r)),
    "F^{A}",
    "accrued liability for active members",
)
retired_fund = quantity(
    "retired_fund", (), Integral(l(x) * life_annuity(x), (x, r, oo)), "F^{R}", "value of pensions in payment"
)
ultimate_fund = quantity("ultimate_fund", (), retired_fund + active_fund, "F", "ultimate fund")
