"""Bloch and Purnell's discussion of Trowbridge (1972)."""

from symbolic_pensions import Derivation
from symbolic_pensions.actuarial.discrete import ages, interest, survival, vesting_commutation

from . import accrued, assumptions, functions, illustration, projected

paper = Derivation(
    "bloch_purnell1972",
    "Commutation functions for vesting",
    citation="Bloch and Purnell (1972), discussion of Trowbridge, Cost of vesting in private pension plans, "
    "TSA 24.",
    says="Three columns, made from the withdrawal rates alone, turn a pension liability into a vesting "
    "liability. Ages are whole numbers, and the life table and the withdrawal rates are arbitrary. Each "
    "liability is defined here as a sum over the ages at exit, and the discussion's formulas are proved from "
    "that. It leaves unstated that no rate of withdrawal may be 1.",
    assumptions={
        "Interest is above minus 100%.": assumptions.interest,
        "Some members stay in each year to come.": assumptions.some_stay,
    },
    cases={
        "Some members stay in each year, counting from the last valuation.": assumptions.some_stayed,
    },
    vocabulary=[ages, interest.i, interest.v, survival.l, vesting_commutation],
    hints={
        ages.r: 65,
        ages.y: [20, 25],
        ages.x: [32, 40, 47],
        ages.z: [35, 40],
        interest.i: [0.03, 0.06],
        vesting_commutation.w: "service.q",
    },
    sections=[functions.section, accrued.section, projected.section, illustration.section],
)
