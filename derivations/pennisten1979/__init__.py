"""Pennisten (1979): how the costs of two methods differ, and seven projections over 125 years."""

from symbolic_pensions import Derivation
from symbolic_pensions.actuarial.continuous import accrual, funding, plan, retired, second_method
from symbolic_pensions.actuarial.continuous.growth import h0, tau, theta
from symbolic_pensions.actuarial.discrete import two_funds
from symbolic_pensions.actuarial.discrete.interest import d, growth, i, v

from . import continuous, tables, yearly

paper = Derivation(
    "pennisten1979",
    "Costs under two methods, and seven projections",
    citation="Pennisten (1979), discussion of Bowers, Hickman and Nesbitt, Transactions of the Society of "
    "Actuaries 31.",
    says="The pensions that a plan pays do not depend on how it is funded. So whatever one method saves in "
    "contributions, it must earn in interest or give up in growth of its fund.",
    assumptions={
        "Interest does not wipe out the fund.": yearly.interest,
        "Each fund takes its contribution, pays the pensions and earns a year's interest.": yearly.funds_roll,
        "In continuous time, each method buys the whole pension.": continuous.both_accrue,
        "The pensions have finite values and die out with age, which the source takes for granted.": (
            continuous.finite
        ),
    },
    vocabulary=[two_funds, i, v, d, growth, plan, accrual, funding, retired, second_method, tau, theta, h0],
    sections=[yearly.section, continuous.section, tables.projections, tables.checks],
)
