"""Section IV, (41)-(59): contribution theory."""

from symbolic_pensions.actuarial.continuous import amortization
from symbolic_pensions.actuarial.continuous.amortization import (
    fixed_term,
    flexible_C,
    flexible_F,
    flexible_term,
    fund_equation,
    horizon,
    moving_term,
)
from symbolic_pensions.actuarial.continuous.growth import n

from . import (
    contribution_aggregate,
    contribution_annuity,
    contribution_debt,
    contribution_fixed,
    contribution_moving,
)

sections = [
    contribution_annuity.section,
    contribution_debt.section,
    contribution_fixed.section,
    contribution_moving.section,
    contribution_aggregate.section,
]
vocabulary = [amortization]
cases = {
    "A fund is built by amortization over a fixed term.": (n > 0, fund_equation(n), fixed_term),
    "A fund is built by amortization that is reset at every moment.": (
        horizon < n,
        fund_equation(horizon, flexible_F, flexible_C),
        flexible_term,
    ),
    "A fund is built by amortization over a moving term.": (n > 0, fund_equation(), moving_term),
}
