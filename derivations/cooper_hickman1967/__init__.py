"""Cooper and Hickman (1967): a family of accrued benefit cost methods, with its discussion."""

from symbolic_pensions import Derivation
from symbolic_pensions.actuarial.continuous import (
    accrual,
    census,
    densities,
    endowment,
    life,
    plan,
    stationary,
)

from . import duality, equilibrium, family, illustration, insurance, members

paper = Derivation(
    "cooper_hickman1967",
    "A family of accrued benefit actuarial cost methods",
    citation="Cooper and Hickman (1967), Transactions of the Society of Actuaries 19, with the discussions "
    "by Trowbridge and Nesbitt and the authors' reply.",
    says="A cost method is a choice of how fast a pension is bought over the working years. The population "
    "is stationary, members join at one age and retire at another, and each pension is 1 a year. The paper "
    "does not number its equations, so the numbers here are ours.",
    assumptions={
        "Entry comes before retirement.": plan.ages,
        "The cost method buys the whole pension.": accrual.fully_accrued,
        "A pension has a finite value. The paper takes this and the next for granted.": equilibrium.has_value,
        "The retired members and their fund are finite, and none of it stays for ever.": equilibrium.finite,
    },
    cases={
        "The first of two methods decelerates.": family.decelerates,
        "The second accelerates.": family.accelerates,
        "Everyone dies, and the insurances are finite, as the reply takes for granted.": insurance.finite,
    },
    vocabulary=[plan, accrual, life, densities, stationary, census, endowment],
    hints={plan.a: [25, 30], plan.r: 65, plan.delta: [0.025, 0.05]},
    sections=[
        equilibrium.section,
        family.section,
        illustration.section,
        members.section,
        duality.section,
        insurance.section,
    ],
)
