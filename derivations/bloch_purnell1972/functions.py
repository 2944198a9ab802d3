"""The functions t, c and m: (1) to (6)."""

from sympy import Eq, Sum

from symbolic_pensions import Section, chain
from symbolic_pensions.actuarial.discrete.ages import k, r, x
from symbolic_pensions.actuarial.discrete.vesting_commutation import (
    AB,
    APL,
    D,
    Dt,
    a_monthly,
    c_v,
    deferred,
    deferred_t,
    lt,
    m_v,
    stays,
    term_cost,
    w,
)

from .assumptions import interest, some_stay, standing

section = Section("Functions of the withdrawal rates")

staying = section.definition("1", "Staying until retirement", stays(x))
service_table = section.definition(
    "2",
    "The service table",
    [lt(x), Dt(x)],
    says=("It is scaled to meet the life table at {}. As usual {}.", r, Eq(D(x), D(x).definition)),
)
annuities = section.definition("annuities", "Deferred annuities", [deferred(x), deferred_t(x)])
discount = section.theorem(
    "3",
    "Withdrawals are one factor of the annuity",
    Eq(deferred_t(x), deferred(x) * stays(x)),
    given=[interest, some_stay, x <= r],
    proof=chain(deferred_t(x))
    .equals(D(r) / stays(r) * stays(x) / D(x) * a_monthly, ("by {} and {}", service_table, annuities))
    .equals(deferred(x) * stays(x), ("as {}", Eq(stays(r), 1))),
)
c_function = section.definition("4", ("The function {}", c_v(x)), c_v(x))
liability = section.definition(
    "liability",
    "Accrued liability and term cost",
    [APL(x), term_cost(x)],
    says="A vested member who withdraws is owed an annuity that later withdrawal cannot forfeit.",
)
cost_of_a_year = section.theorem(
    "5",
    "The vesting term cost",
    Eq(term_cost(x), APL(x) * c_v(x)),
    given=standing,
    proof=chain(term_cost(x))
    .equals(w(x) * AB(x) * deferred_t(x) / stays(x), using=[discount])
    .equals(AB(x) * deferred_t(x) * c_v(x), ("by {}", c_function))
    .equals(APL(x) * c_v(x), ("by {}", liability)),
)
m_function = section.definition("m", ("The function {}", m_v(x)), m_v(x))
closed_m = section.theorem(
    "6",
    "That sum in closed form",
    Eq(m_v(x), 1 / stays(x) - 1),
    given=[some_stay, x <= r],
    proof=chain(m_v(x))
    .equals(
        Sum(1 / stays(k) - 1 / stays(k + 1), (k, x, r - 1)),
        ("as {}", Eq(stays(k), (1 - w(k)) * stays(k + 1))),
    )
    .equals(1 / stays(x) - 1, "the sum telescopes"),
)
