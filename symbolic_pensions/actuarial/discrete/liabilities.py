"""What a member's retirement pension is worth, whatever the cost method."""

from symbolic_pensions.actuarial.discrete.ages import r, x
from symbolic_pensions.actuarial.discrete.annuities import a_due
from symbolic_pensions.actuarial.discrete.benefits import B
from symbolic_pensions.actuarial.discrete.interest import v
from symbolic_pensions.actuarial.discrete.survival import npm, npT
from symbolic_pensions.actuarial.quantity import quantity

__all__ = ["PCL", "PTL", "PVFB", "unit_pension"]

unit_pension = quantity(
    "unit_pension",
    x,
    npT(x, r - x) * v ** (r - x) * a_due(r),
    "{}^{r}U_{#1}",
    "value of a pension of 1 a year, paid only if the member retires from service",
)
PVFB = quantity(
    "PVFB", x, B(r) * unit_pension(x), "{}^{r}(PVFB)_{#1}", "value of the whole projected retirement pension"
)
PTL = quantity(
    "PTL",
    x,
    B(x) * npm(x, r - x) * v ** (r - x) * a_due(r),
    "(PTL)_{#1}",
    "value of the accrued pension if the plan ends, so that only death forfeits it",
)
PCL = quantity(
    "PCL",
    x,
    B(x) * unit_pension(x),
    r"{}^{AB\,r}(PCL)_{#1}",
    "value of the accrued pension if the plan goes on, so that any exit forfeits it",
)
