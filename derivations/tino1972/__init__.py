"""Tino's discussion of Trowbridge (1972)."""

from sympy import Lambda

from symbolic_pensions import Derivation
from symbolic_pensions.actuarial.discrete import (
    ages,
    contributory,
    contributory_gains,
    interest,
    members,
    survival,
    vesting,
)

from . import assumptions, member, valuation

paper = Derivation(
    "tino1972",
    "Gains and losses in a contributory plan with vesting",
    citation="Tino (1972), discussion of Trowbridge, Cost of vesting in private pension plans, TSA 24.",
    says="The plan is funded by the frozen initial liability method. It has no pensioners, and at time 0 no "
    "vested leavers. The members, their ages, salaries and benefits, and the decrements are arbitrary. "
    "Retirement is at any age, where the discussion has 65, and we write L for its ratios M/D.",
    assumptions={
        "Interest is above minus 100%.": assumptions.interest,
    },
    cases={
        "Every member is below retirement age.": assumptions.all_working,
        "Contributions accumulate at the credited rate.": assumptions.all_accumulate,
        "Each member's vesting liability develops as expected.": assumptions.vesting_develops,
        "So does the value of each member's future salaries.": assumptions.salaries_develop,
        "So does the total liability for each member.": assumptions.total_develops,
    },
    vocabulary=[ages, interest, survival, vesting.abar, members, contributory, contributory_gains],
    hints={
        ages.r: 65,
        ages.x: [45, 58],
        interest.i: [0.03, 0.06],
        members.members: [2, 3],
        contributory_gains.entrants: [1, 2],
        members.age_of: Lambda(members.h, 63 - 2 * members.h),
        contributory.contribution: Lambda(
            (members.h, ages.x),
            contributory.balance(members.h, ages.x)
            - contributory.balance(members.h, ages.x - 1) * (1 + contributory.credited),
        ),
    },
    sections=[member.section, valuation.section],
)
