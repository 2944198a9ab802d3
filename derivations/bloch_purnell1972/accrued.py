"""The accrued benefit method: (7) to (11)."""

from sympy import Eq, Expr, Sum

from symbolic_pensions import Section, chain, part
from symbolic_pensions.actuarial.discrete.ages import k, r, x, z
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.vesting_commutation import (
    AB,
    APL,
    AVL,
    FSCP,
    FSCV,
    AVL_graded,
    Dt,
    c_v,
    deferred,
    deferred_t,
    grading,
    m_v,
    q_bar,
    stays,
)

from .assumptions import interest, not_vested, some_stay, some_stayed, vested
from .functions import closed_m, discount, m_function

section = Section("The accrued benefit method")

liability = section.definition(
    "vesting-liability",
    "Accrued vesting liability",
    AVL(x),
    says="The pension accrued so far is paid for at each later age at which a vested member may withdraw.",
)


def _from(age: Expr) -> Expr:
    return AB(x) * deferred_t(x) * Sum(c_v(k), (k, age, r - 1))


by_m = part(
    Eq(AVL(x), APL(x) * m_v(x)),
    proof=chain(AVL(x))
    .equals(_from(x), ("by {}, term by term", liability))
    .equals(APL(x) * m_v(x), ("by {}", m_function)),
)
when_vested = section.theorem(
    "7",
    "The liability for a vested member",
    [
        by_m,
        part(
            Eq(AVL(x), (1 - stays(x)) * AB(x) * deferred(x)),
            proof=chain(AVL(x))
            .equals(AB(x) * deferred_t(x) * (1 / stays(x) - 1), using=[by_m, closed_m])
            .equals((1 - stays(x)) * AB(x) * deferred(x), using=[discount]),
        ),
    ],
    given=[interest, some_stay, x <= r, vested],
)
by_m_at_z = part(
    Eq(AVL(x), APL(x) * m_v(z)),
    proof=chain(AVL(x))
    .equals(_from(z), ("by {}, term by term", liability))
    .equals(APL(x) * m_v(z), ("by {}", m_function)),
)
before_vesting = section.theorem(
    "8",
    "The liability before vesting",
    [
        by_m_at_z,
        part(
            Eq(AVL(x), Dt(z) / Dt(x) * AB(x) * deferred_t(z) * m_v(z)),
            says=("It is the liability that will be set up at {}, discounted back.", z),
            proof=chain(AVL(x))
            .equals(AB(x) * deferred_t(x) * m_v(z), using=[by_m_at_z])
            .equals(Dt(z) / Dt(x) * AB(x) * deferred_t(z) * m_v(z), ("defer in two stages, through {}", z)),
        ),
    ],
    given=[interest, some_stay, not_vested],
)
section.difference(
    "8-transcribed",
    "The first form of (8) as transcribed",
    Eq(AVL(x), Dt(z) / Dt(x) * AB(x) * deferred(x) * m_v(z)),
    given=[interest, some_stay, not_vested],
    says=("The annuity must run from {} and be discounted for withdrawals, as in {}.", z, before_vesting[1]),
)

graded = section.definition(
    "graded",
    "Graded vesting",
    [AVL_graded(x), FSCP(x), q_bar(x)],
    says="Later rises in the grade are ignored.",
)
future_service = section.definition(
    "9",
    "Future service cost of vesting",
    FSCV(x),
    says=("The discussion writes this for a vested member. Before {}, we take {}.", z, m_v(z)),
)

_opening = (AVL_graded(x - 1) + FSCV(x - 1)) * (1 + i)
_release = AVL_graded(x) * q_bar(x - 1)
_vested_pension = grading(x) * AB(x)
_dropout = _vested_pension * deferred_t(x - 1) * c_v(x - 1) * (1 + i)
_last_year = {x: x - 1}
_carried = _vested_pension * deferred_t(x - 1) * (1 + i)
roll_forward = section.theorem(
    "10",
    "From one year to the next",
    [
        part(
            Eq(_opening - _dropout + _release, AVL_graded(x)),
            given=[z < x],
            says="The negative term is the dropout: the pensions of the year's vested leavers.",
            proof=chain(_opening - _dropout)
            .equals(_carried * (m_v(x - 1) - c_v(x - 1)), using=[by_m.at(_last_year)])
            .equals(_vested_pension * deferred_t(x) * (1 - q_bar(x - 1)) * m_v(x), "a year on")
            .equals(AVL_graded(x) - _release, using=[by_m]),
        ),
        part(
            Eq(_opening + _release, AVL_graded(x)),
            given=[not_vested],
            says="Before vesting there is no dropout.",
            proof=chain(_opening)
            .equals(_carried * m_v(z), using=[by_m_at_z.at(_last_year)])
            .equals(_vested_pension * deferred_t(x) * (1 - q_bar(x - 1)) * m_v(z), "a year on")
            .equals(AVL_graded(x) - _release, using=[by_m_at_z]),
        ),
    ],
    given=[interest, some_stayed, x <= r],
)
immediate = section.theorem(
    "11",
    "Full vesting makes withdrawals irrelevant",
    Eq(APL(x) + AVL(x), AB(x) * deferred(x)),
    given=[interest, some_stay, x <= r, vested],
    proof=chain(APL(x) + AVL(x))
    .equals(
        AB(x) * deferred(x) * stays(x) + (1 - stays(x)) * AB(x) * deferred(x),
        using=[discount, when_vested[1]],
    )
    .equals(AB(x) * deferred(x), "collect terms"),
)
