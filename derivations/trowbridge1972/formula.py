"""The basic formulas, (1) to (4)."""

from sympy import Eq, Sum

from symbolic_pensions import Section, chain, part
from symbolic_pensions.actuarial.discrete.ages import k, r, x, y, z
from symbolic_pensions.actuarial.discrete.survival import l, lT, npm, npT
from symbolic_pensions.actuarial.discrete.vesting import (
    PVR,
    PVW,
    F,
    f,
    f_A,
    f_delayed,
    qws,
    u,
    vested_fraction,
)

from .assumptions import ages, interest, not_yet_vested

section = Section("The basic formulas")

# What a leaver's chance of reaching retirement age is, against that of a member who stays.
gain = npm(k + 1, r - k - 1) / npT(k, r - k)

values = section.definition(
    "values",
    "Present values",
    [qws(k), PVR(x), PVW(x, u)],
    says=(
        "The full pension is 1 a year from age {}. A member who leaves between ages {} and {} keeps {} of "
        "it, and must still live to draw it.",
        *(r, k, k + 1, vested_fraction(k, y)),
    ),
)
cost = section.definition(
    "1",
    "Relative cost of vesting",
    f,
    says="The pensions of vested leavers are measured against the pensions of those who stay to retire.",
)
total = section.definition("sum", "A recurring sum", F(u))
ratio = section.theorem(
    "ratio",
    "The discounts cancel",
    Eq(PVW(x, u), F(u) * PVR(x)),
    given=[interest, u <= r],
    says=("At any age {}, the two present values stand in the same ratio.", x),
    proof=chain(PVW(x, u))
    .equals(
        PVR(x)
        * Sum(
            vested_fraction(k, y) * qws(k) * npm(k + 1, r - k - 1) * npT(x, k - x) / npT(x, r - x),
            (k, u, r - 1),
        ),
        ("by {}", values),
    )
    .equals(F(u) * PVR(x), ("cancel service up to age {}", k)),
)
simplified = section.theorem(
    "2",
    "The cost as a sum over ages at exit",
    Eq(f, F(z).definition),
    given=[interest, ages],
    says=(
        "That is, {}. The ratio has its meaning for {}, though the identity does not need that.",
        *(Eq(f, F(z)), not_yet_vested),
    ),
    proof=chain(f)
    .equals(PVW(x, z) / PVR(x), ("by {}", cost))
    .equals(F(z), using=[ratio.at({u: z})])
    .equals(F(z).definition, ("by {}", total)),
)

accrued_cost = section.definition(
    "accrued",
    "Relative cost under the accrued benefit method",
    f_A,
    says=(
        "This method values only the pension earned so far. With vesting, a member who is in service at {} "
        "can lose it only by dying.",
        z,
    ),
)
survival_ratio = part(
    Eq(1 + f_A, npm(z, r - z) / npT(z, r - z)),
    proof=chain(1 + f_A)
    .equals(npT(x, z - x) * npm(z, r - z) / npT(x, r - x), ("by {}", accrued_cost))
    .equals(npm(z, r - z) / npT(z, r - z), ("cancel service up to age {}", z)),
)
accrued_sum = Sum(qws(k) * gain, (k, z, r - 1))
accrued = section.theorem(
    "3",
    "The accrued benefit cost telescopes",
    [
        survival_ratio,
        part(
            Eq(f_A, accrued_sum),
            proof=chain(accrued_sum)
            .equals(l(r) / lT(r) * Sum(lT(k) / l(k) - lT(k + 1) / l(k + 1), (k, z, r - 1)), ("by {}", values))
            .equals(npm(z, r - z) / npT(z, r - z) - 1, "the sum telescopes")
            .equals(f_A, using=[survival_ratio]),
        ),
    ],
    given=[interest, ages],
    says=(
        "It is a ratio of two chances of survival, and it is {} with every fraction equal to 1.",
        simplified,
    ),
)

late = section.definition(
    "delayed",
    "Delayed vesting",
    f_delayed(x),
    says=("When vesting is new, a member already past {} is covered only for exits still to come.", z),
)
delayed = section.theorem(
    "4",
    "The cost of delayed vesting",
    Eq(f_delayed(x), F(x).definition),
    given=[interest, x <= r],
    proof=chain(f_delayed(x))
    .equals(PVW(x, x) / PVR(x), ("by {}", late))
    .equals(F(x), using=[ratio.at({u: x})])
    .equals(F(x).definition, ("by {}", total)),
)
