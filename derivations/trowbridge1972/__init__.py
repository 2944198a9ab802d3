"""Trowbridge (1972), with his reply to the discussion."""

from symbolic_pensions import Derivation
from symbolic_pensions.actuarial.discrete import ages, interest, survival, vesting

from . import adjustments, assumptions, dependence, formula, illustration, methods

paper = Derivation(
    "trowbridge1972",
    "The cost of vesting",
    citation="Trowbridge (1972), Cost of vesting in private pension plans, TSA 24, with his reply.",
    says="Ages are whole numbers. The life table and the service table are any positive functions of age.",
    assumptions={
        "Interest is above minus 100%.": assumptions.interest,
        "Vesting comes before retirement.": assumptions.ages,
    },
    vocabulary=[ages, interest, survival, vesting],
    hints={
        ages.r: 65,
        ages.z: [35, 40],
        ages.y: [20, 25],
        ages.x: [28, 33, 46, 52],
        vesting.u: [35, 48],
        interest.i: [0.03, 0.06],
    },
    sections=[
        formula.section,
        dependence.section,
        methods.section,
        adjustments.section,
        illustration.section,
    ],
)
