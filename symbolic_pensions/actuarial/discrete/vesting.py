"""What vesting costs one member, as a fraction of the cost without it, after Trowbridge (1972)."""

from sympy import Lambda, Sum

from symbolic_pensions.actuarial.discrete.ages import k, r, x, y, z
from symbolic_pensions.actuarial.discrete.interest import v
from symbolic_pensions.actuarial.discrete.survival import lT, npm, npT, pm, pT
from symbolic_pensions.actuarial.quantity import function, quantity, symbol
from symbolic_pensions.kernel.syntax import substitute
from symbolic_pensions.numeric.assumptions import assume

__all__ = [
    "PVR",
    "PVW",
    "F",
    "PV_prime",
    "abar",
    "cash_out",
    "change_of_schedule",
    "employer_fraction",
    "f",
    "f_1",
    "f_2",
    "f_A",
    "f_contributory",
    "f_delayed",
    "f_prime",
    "lT_prime",
    "qws",
    "u",
    "vested_fraction",
]

u = symbol("u", meaning="first age at which a leaver keeps a pension", integer=True)
abar = function("abar", r"\bar{a}_{#1}", "value of a pension of 1 a year in payment", positive=True)
vested_fraction = function(
    "vested_fraction",
    "t_{#1,#2}",
    "share of the full pension that a leaver keeps, by age at exit and at entry",
)
qws = quantity(
    "qws", x, pm(x) - pT(x), "q^{(ws)}_{#1}", "chance of withdrawing within the year and living to its end"
)

PVR = quantity(
    "PVR",
    x,
    v ** (r - x) * npT(x, r - x) * abar(r),
    "R_{#1}",
    "value to a member of a pension of 1 a year, paid on retirement from service",
)
_leaves_and_lives = npT(x, k - x) * qws(k) * npm(k + 1, r - k - 1)
PVW = quantity(
    "PVW",
    (x, u),
    v ** (r - x) * abar(r) * Sum(vested_fraction(k, y) * _leaves_and_lives, (k, u, r - 1)),
    "W_{#1,#2}",
    "value to a member at the first age of the pensions kept on leaving at the second or later",
)

f = quantity("f", (), PVW(x, z) / PVR(x), "f", "relative cost of vesting, for a member not yet past age z")
f_delayed = quantity(
    "f_delayed", x, PVW(x, x) / PVR(x), "f_{#1}", "relative cost when vesting first comes at this later age"
)
f_A = quantity(
    "f_A",
    (),
    v ** (r - x) * npT(x, z - x) * npm(z, r - z) * abar(r) / PVR(x) - 1,
    "f_{A}",
    "relative cost of vesting a pension that has already accrued",
)

_term = qws(k) * npm(k + 1, r - k - 1) / npT(k, r - k)
F = quantity(
    "F",
    u,
    Sum(vested_fraction(k, y) * _term, (k, u, r - 1)),
    "F_{#1}",
    "the sum in Trowbridge's formulas (2) and (4), from this age on",
)

lT_prime = function(
    "lT_prime", r"l^{(T)\prime}_{#1}", "the service table once vesting has changed withdrawals", positive=True
)
PV_prime = quantity(
    "PV_prime",
    y,
    substitute(PVR(y) + PVW(y, z), {lT: lT_prime}),
    r"(R + W)^{\prime}_{#1}",
    "value to an entrant of both kinds of pension, on the changed service table",
)
f_prime = quantity(
    "f_prime",
    (),
    PV_prime(y) / PVR(y) - 1,
    r"f^{\prime}",
    "relative cost of vesting, allowing for its effect on earlier withdrawals",
)

f_1 = symbol("f_1", meaning="relative cost of the present vesting schedule")
f_2 = symbol("f_2", meaning="relative cost of a new vesting schedule")
change_of_schedule = quantity(
    "change_of_schedule",
    (),
    (1 + f_2) / (1 + f_1),
    r"\rho",
    "cost of the plan under the new schedule, for each 1 under the present one",
)

employer_fraction = function(
    "employer_fraction", "t^{E}_{#1,#2}", "share of the employer's part of the pension that a leaver keeps"
)
cash_out = function("cash_out", r"\kappa_{#1}", "share of leavers who take a refund and give up the pension")
not_cashed_out = Lambda((k, y), employer_fraction(k, y) * (1 - cash_out(k)))
f_contributory = quantity(
    "f_contributory",
    u,
    substitute(F(u).definition, {vested_fraction: not_cashed_out}),
    "F^{E}_{#1}",
    "relative cost of vesting the employer's part of a contributory plan, from this age on",
)

assume("that vesting comes no later than retirement (z <= r)", z <= r, lT)
