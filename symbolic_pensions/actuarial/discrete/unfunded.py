"""The unfunded liability of a plan, and its gains and losses. Cash moves at the start of a year."""

from symbolic_pensions.actuarial.discrete.ages import t
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.quantity import function, quantity

__all__ = [
    "UL",
    "AL_plan",
    "Assets",
    "Cont",
    "NC_plan",
    "asset_loss",
    "benefits_paid",
    "expected_AL",
    "expected_UL",
    "expected_assets",
    "liability_loss",
    "loss",
]

AL_plan = function("AL_plan", "(AL)_{#1}", "liability of the plan as the year starts")
NC_plan = function("NC_plan", "(NC)_{#1}", "normal cost of the plan for the year")
Assets = function("Assets", "(Assets)_{#1}", "the fund as the year starts")
Cont = function("Cont", "(Cont)_{#1}", "what the employer pays in for the year")
benefits_paid = function("benefits_paid", "B_{#1}", "what the plan pays out in the year")

UL = quantity("UL", t, AL_plan(t) - Assets(t), "(UL)_{#1}", "unfunded liability: what the fund lacks")

_FORESEEN = "as foreseen a year before"
expected_AL = quantity(
    "expected_AL",
    t,
    (AL_plan(t - 1) + NC_plan(t - 1) - benefits_paid(t - 1)) * (1 + i),
    "E[(AL)_{#1}]",
    f"the plan's liability, {_FORESEEN}",
)
expected_assets = quantity(
    "expected_assets",
    t,
    (Assets(t - 1) + Cont(t - 1) - benefits_paid(t - 1)) * (1 + i),
    "E[(Assets)_{#1}]",
    f"the fund, {_FORESEEN}",
)
expected_UL = quantity(
    "expected_UL",
    t,
    expected_AL(t) - expected_assets(t),
    "E[(UL)_{#1}]",
    f"the unfunded liability, {_FORESEEN}",
)

loss = quantity(
    "loss",
    t,
    UL(t + 1) - expected_UL(t + 1),
    r"(\Delta_{#1}UL)",
    "unforeseen rise of the unfunded liability in the year; a gain is negative",
)
liability_loss = quantity(
    "liability_loss",
    t,
    AL_plan(t + 1) - expected_AL(t + 1),
    r"(\Delta_{#1}AL)",
    "unforeseen rise of the liability in the year",
)
asset_loss = quantity(
    "asset_loss",
    t,
    expected_assets(t + 1) - Assets(t + 1),
    r"(\Delta_{#1}F)",
    "unforeseen shortfall of the fund in the year",
)
