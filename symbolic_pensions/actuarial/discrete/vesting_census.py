"""The relative cost of vesting for a whole census, whose members entered at different ages."""

from sympy import Max

from symbolic_pensions.actuarial.discrete.ages import y
from symbolic_pensions.actuarial.discrete.members import (
    age_of,
    entry_age_of,
    h,
    over_members,
    pension_of,
    vesting_age_of,
)
from symbolic_pensions.actuarial.discrete.vesting import PVR, PVW, F, u
from symbolic_pensions.actuarial.quantity import quantity
from symbolic_pensions.kernel.syntax import substitute

__all__ = ["F_of", "PVW_of", "f_initial", "f_ultimate", "weight"]

_own_entry = {y: entry_age_of(h)}

weight = quantity(
    "weight", h, pension_of(h) * PVR(age_of(h)), r"\omega_{#1}", "value of a member's retirement pension"
)
PVW_of = quantity(
    "PVW_of",
    (h, u),
    pension_of(h) * substitute(PVW(age_of(h), u), _own_entry),
    "W^{#1}_{#2}",
    "value of the pensions that a member would keep on leaving at this age or later",
)
F_of = quantity(
    "F_of", (h, u), substitute(F(u), _own_entry), "F^{#1}_{#2}", "the sum F at a member's entry age"
)

f_initial = quantity(
    "f_initial",
    (),
    over_members(PVW_of(h, Max(age_of(h), vesting_age_of(h)))) / over_members(weight(h)),
    r"f^{\mathrm{init}}",
    "relative cost for the census when vesting is new",
)
f_ultimate = quantity(
    "f_ultimate",
    (),
    over_members(PVW_of(h, vesting_age_of(h))) / over_members(weight(h)),
    r"f^{\mathrm{ult}}",
    "relative cost for the census, counting those who would have left vested in the past",
)
