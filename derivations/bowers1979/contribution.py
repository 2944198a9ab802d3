"""Section IV, (41)-(59): contribution theory."""

from symbolic_pensions.actuarial.continuous import amortization

from . import contribution_aggregate, contribution_fixed, contribution_moving

sections = [contribution_fixed.section, contribution_moving.section, contribution_aggregate.section]
vocabulary = [amortization]
