"""Projected benefit methods: (12) to (17)."""

from typing import Any

from sympy import Eq, Expr, Sum

from symbolic_pensions import Section, chain, part
from symbolic_pensions.actuarial.discrete.ages import k, r, x, y, z
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.vesting_commutation import (
    AB,
    FSB,
    TVL_career,
    TVL_unit,
    c_v,
    deferred_t,
    m_v,
    q_bar,
    r_v,
    unit_benefit,
)

from .assumptions import interest, not_vested, some_stay, some_stayed, standing, vested, working

section = Section("Projected benefit methods")

r_function = section.definition("r", ("The function {}", r_v(x)), r_v(x))
liabilities = section.definition(
    "total-liability",
    "Total vesting liability",
    [TVL_unit(x), TVL_career(x)],
    says="A leaver keeps the pension that will have accrued by the start of the year of exit.",
)
by_parts = section.theorem(
    "by-parts",
    "Summing an increasing pension",
    Eq(Sum((k - x) * c_v(k), (k, x, r - 1)), r_v(x + 1)),
    given=[some_stay, working],
    proof=chain(Sum((k - x) * c_v(k), (k, x, r - 1)))
    .equals(Sum(m_v(k), (k, x + 1, r - 1)), "sum by parts")
    .equals(r_v(x + 1), ("by {}", r_function)),
)


def _unit(age: Expr) -> Expr:
    return unit_benefit * deferred_t(x) * ((age - y) * m_v(age) + r_v(age + 1))


def _career(age: Expr) -> Expr:
    return deferred_t(x) * ((AB(x) + (age - x) * FSB(x)) * m_v(age) + FSB(x) * r_v(age + 1))


def _summed(liability: Expr, pension: Expr, first: Expr, result: Expr) -> Any:
    return (
        chain(liability)
        .equals(
            deferred_t(x) * Sum(pension * c_v(k), (k, first, r - 1)), ("by {}, term by term", liabilities)
        )
        .equals(result, using=[by_parts.at({x: first})])
    )


_unit_pension, _career_pension = unit_benefit * (k - y), AB(x) + (k - x) * FSB(x)
_vested, _not_vested = [standing, vested], [interest, some_stay, not_vested]

unit_vested = section.theorem(
    "12",
    "Unit benefit plan, vested member",
    Eq(TVL_unit(x), _unit(x)),
    given=_vested,
    proof=_summed(TVL_unit(x), _unit_pension, x, _unit(x)),
)
unit_not_vested = section.theorem(
    "13",
    "Unit benefit plan, before vesting",
    Eq(TVL_unit(x), _unit(z)),
    given=_not_vested,
    proof=_summed(TVL_unit(x), _unit_pension, z, _unit(z)),
)
career_vested = section.theorem(
    "14",
    "Career average plan, vested member",
    Eq(TVL_career(x), _career(x)),
    given=_vested,
    proof=_summed(TVL_career(x), _career_pension, x, _career(x)),
)
career_not_vested = section.theorem(
    "15",
    "Career average plan, before vesting",
    Eq(TVL_career(x), _career(z)),
    given=_not_vested,
    proof=_summed(TVL_career(x), _career_pension, z, _career(z)),
)
for label, age, given, right in (
    ("14", x, _vested, career_vested),
    ("15", z, _not_vested, career_not_vested),
):
    section.difference(
        f"{label}-transcribed",
        f"Equation ({label}) as transcribed",
        Eq(TVL_career(x), unit_benefit * _career(age)),
        given=given,
        says=("The factor {} does not belong; see {}.", unit_benefit, right),
    )


def _dropout(pension: Expr) -> Expr:
    return pension * deferred_t(x - 1) * c_v(x - 1) * (1 + i)


def _rolls_forward(liability: Any, dropout: Expr) -> Eq:
    return Eq(liability(x - 1) * (1 + i) - dropout + liability(x) * q_bar(x - 1), liability(x))


def _a_year_on(liability: Any, pension: Expr, dropout: Expr, first: Expr) -> Any:
    """`pension` is what a leaver at k keeps, as it is projected at x."""
    later = Sum(pension * c_v(k), (k, first, r - 1))
    return (
        chain(liability(x - 1) * (1 + i) - dropout)
        .equals((1 + i) * deferred_t(x - 1) * later, "the exits still to come")
        .equals((1 - q_bar(x - 1)) * deferred_t(x) * later, "a year on")
        .equals((1 - q_bar(x - 1)) * liability(x), ("by {}", liabilities))
    )


def _development(liability: Any, pension: Expr, dropout: Expr) -> list[Any]:
    return [
        part(
            _rolls_forward(liability, dropout),
            given=[z < x],
            proof=_a_year_on(liability, pension, dropout, x),
        ),
        part(
            _rolls_forward(liability, 0),
            given=[not_vested],
            says="Before vesting there is no dropout.",
            proof=_a_year_on(liability, pension, 0, z),
        ),
    ]


_year = [interest, some_stayed, x <= r]
unit_dropout = section.theorem(
    "16",
    "The dropout of a unit benefit plan",
    _development(TVL_unit, _unit_pension, _dropout(unit_benefit * (x - y - 1))),
    given=_year,
)
section.difference(
    "16-transcribed",
    "The dropout (16) as transcribed",
    _rolls_forward(TVL_unit, _dropout(x - y - 1)),
    given=[_year, z < x],
    says=("The factor {} is missing; see {}.", unit_benefit, unit_dropout[0]),
)
career_dropout = section.theorem(
    "17",
    "The dropout of a career average plan",
    _development(TVL_career, _career_pension, _dropout(AB(x - 1))),
    given=[_year, Eq(AB(x), AB(x - 1) + FSB(x - 1)), Eq(FSB(x), FSB(x - 1))],
    says="Pay stays level through the year, as the valuation assumed.",
)
