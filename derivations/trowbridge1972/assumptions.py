"""The hypotheses that the sections share."""

from sympy import And

from symbolic_pensions.actuarial.discrete.ages import r, x, z
from symbolic_pensions.actuarial.discrete.interest import i

interest = i > -1
ages = z < r
not_yet_vested = x <= z
past_vesting_age = And(z < x, x <= r)
