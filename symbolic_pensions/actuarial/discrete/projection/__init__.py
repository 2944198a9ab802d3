"""A plan's members, liabilities, contributions and fund, year by year, after Pennisten (1979)."""

from symbolic_pensions.actuarial.discrete.projection.basis import Assumptions, Plan
from symbolic_pensions.actuarial.discrete.projection.funding import Funding
from symbolic_pensions.actuarial.discrete.projection.group import Projection

__all__ = ["Assumptions", "Funding", "Plan", "Projection"]
