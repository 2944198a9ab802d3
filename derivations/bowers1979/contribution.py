"""Section IV, (41)-(59): contribution theory."""

from symbolic_pensions.actuarial.continuous import amortization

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
