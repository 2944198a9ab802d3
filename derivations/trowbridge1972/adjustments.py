"""Adjustments to the basic cost, and the author's reply to the discussion."""

from sympy import And, Eq

from symbolic_pensions import Section, chain, library, quantity, step, substitute
from symbolic_pensions.actuarial.discrete.ages import k, n, r, x, y, z
from symbolic_pensions.actuarial.discrete.survival import lT, npm, npT, pm, pT
from symbolic_pensions.actuarial.discrete.vesting import (
    PVR,
    F,
    PV_prime,
    cash_out,
    change_of_schedule,
    employer_fraction,
    f,
    f_A,
    f_contributory,
    f_prime,
    lT_prime,
    qws,
    vested_fraction,
)
from symbolic_pensions.actuarial.discrete.vesting_commutation import m_v, stays, w

from .assumptions import ages, interest
from .dependence import (
    changed_before_z,
    independence,
    lT_star,
    second_basis,
    survival,
    while_vested,
    withdrawals,
)
from .formula import accrued

section = Section("Adjustments, and the reply")

_changed = {lT: lT_prime}
pT_prime = quantity("pT_prime", x, substitute(pT(x), _changed), r"p^{(T)\prime}_{#1}")
npT_prime = quantity("npT_prime", (x, n), substitute(npT(x, n), _changed), r"{}_{#2}p^{(T)\prime}_{#1}")
R_prime = quantity("R_prime", x, substitute(PVR(x), _changed), r"R^{\prime}_{#1}")

changed_cost = section.definition(
    "changed",
    "Cost when vesting changes earlier withdrawals",
    f_prime,
    says="The prospect of vesting may keep members in service. A prime marks the service table of the plan "
    "with vesting, and the plan without it keeps the old one.",
)
_more_reach_z = npT_prime(y, z - y) / npT(y, z - y)
_on_changed_table = {**{new: old for old, new in second_basis.items()}, lT_star: lT_prime}
interaction = section.theorem(
    "interaction",
    "Interaction with withdrawal before vesting",
    Eq(f_prime, (1 + f) * _more_reach_z - 1),
    given=[interest, ages, while_vested(Eq(pT_prime(k), pT(k)))],
    says=("Withdrawals are taken to change only before age {}.", z),
    hints={lT_prime: changed_before_z(lT)},
    proof=chain(f_prime)
    .equals(PV_prime(y) / PVR(y) - 1, ("by {}", changed_cost))
    .equals(
        (1 + f) * R_prime(y) / PVR(y) - 1,
        using=[independence.at({**_on_changed_table, second_basis[x]: y})],
    )
    .equals((1 + f) * _more_reach_z - 1, using=[survival[1].at({lT_star: lT_prime})]),
)

contributory_cost = section.definition(
    "contributory-cost",
    "Cost of vesting the employer's part",
    f_contributory(z),
    says="The paper describes this adjustment for a contributory plan in words; the formula is ours. The "
    "fractions are those of the employer's part alone, and leavers who take a refund are left out.",
)
contributory = section.theorem(
    "contributory",
    "Contributions lower the cost",
    f_contributory(z) <= F(z),
    given=[
        ages,
        withdrawals,
        while_vested(And(employer_fraction(k, y) >= 0, employer_fraction(k, y) <= vested_fraction(k, y))),
        while_vested(cash_out(k) >= 0),
    ],
    proof=[
        step(while_vested(employer_fraction(k, y) * (1 - cash_out(k)) <= vested_fraction(k, y))),
        chain(f_contributory(z)).at_most(F(z), "term by term"),
    ],
)

section.definition(
    "change-of-schedule",
    "From one schedule to another",
    change_of_schedule,
    says="Both costs are measured from the same plan without vesting, which cancels.",
)

_same_withdrawals = while_vested(Eq(w(k), qws(k) / pm(k)))
reconciliation = section.theorem(
    "reconciliation",
    ("Bloch and Purnell's function {}", m_v(z)),
    Eq(m_v(z), f_A),
    given=[interest, ages, _same_withdrawals],
    says="Their rate of withdrawal is the chance of withdrawing for a member who lives through the year.",
    proof=[
        step(while_vested(Eq(1 - w(k), pT(k) / pm(k)))),
        step(while_vested(w(k) < 1)),
        step(Eq(stays(z), npT(z, r - z) / npm(z, r - z)), "the product telescopes"),
        chain(m_v(z))
        .equals(1 / stays(z) - 1, using=[library("bloch_purnell1972")["6"].at({x: z})])
        .equals(f_A, using=[accrued[0]]),
    ],
)
