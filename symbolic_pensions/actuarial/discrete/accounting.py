"""The measures of SFAS 87 for one member's retirement pension, with i as the discount rate."""

from sympy import Sum

from symbolic_pensions.actuarial.discrete.ages import k, r, x
from symbolic_pensions.actuarial.discrete.cost_methods import AL_AB, AL_BD, NC_BD
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.survival import npT
from symbolic_pensions.actuarial.quantity import quantity

__all__ = ["ABO", "PBO", "future_service", "interest_cost", "service_cost"]

ABO = quantity("ABO", x, AL_AB(x), "(ABO)_{#1}", "accumulated benefit obligation: past service at past pay")
PBO = quantity(
    "PBO", x, AL_BD(x), "(PBO)_{#1}", "projected benefit obligation: past service at projected pay"
)
service_cost = quantity(
    "service_cost",
    x,
    NC_BD(x),
    "(SC)_{#1}",
    "service cost: what a year's work adds to the projected obligation",
)
interest_cost = quantity(
    "interest_cost",
    x,
    i * (PBO(x) + service_cost(x)),
    "(IC)_{#1}",
    "interest cost: a year's interest on the projected obligation and the service cost",
)
future_service = quantity(
    "future_service",
    x,
    Sum(npT(x, k - x), (k, x, r - 1)),
    "(FS)_{#1}",
    "years of service that a member can be expected to begin",
)
