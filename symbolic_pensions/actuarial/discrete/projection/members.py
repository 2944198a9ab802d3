"""How many members there are at each age in each year."""

from collections.abc import Callable, Mapping

import numpy as np

from symbolic_pensions.actuarial.discrete.projection.basis import Assumptions, Plan
from symbolic_pensions.actuarial.discrete.projection.inputs import Array, amount, pairs, whole

Entrants = float | Callable[[int], float]


def head_count(
    plan: Plan, assumptions: Assumptions, years: int, entrants: Entrants, members: Mapping[int, float] | None
) -> Array:
    """A row for the start of each year from 1 to `years`, and a column for each age from entry."""
    survivors = _survivors(plan, assumptions)
    joining = [
        amount(entrants(year) if callable(entrants) else entrants, f"entrants in year {year}")
        for year in range(1, years + 1)
    ]
    counts = np.empty((years, len(survivors)))
    counts[:, 0] = joining
    counts[0] = joining[0] * survivors if members is None else _census(members, plan, len(survivors))
    for row in range(1, years):
        counts[row, 1:] = counts[row - 1, :-1] * survivors[1:] / survivors[:-1]
    return counts


def _survivors(plan: Plan, assumptions: Assumptions) -> Array:
    """The share of entrants who are still members at each age, in service and then retired."""
    life, service = assumptions.mortality, assumptions.service_table
    for name, table in (("mortality", life), ("service", service)):
        if table.l(plan.retirement_age) == 0:
            raise ValueError(f"nobody on the {name} table reaches the retirement age {plan.retirement_age}")
    working = service.l(np.arange(plan.entry_age, plan.retirement_age + 1))
    retired = life.l(np.arange(plan.retirement_age, life.last_age + 1))
    lives: Array = np.concatenate([working[:-1], working[-1] * retired / retired[0]]) / working[0]
    return lives


def _census(members: Mapping[int, float], plan: Plan, ages: int) -> Array:
    counts = np.zeros(ages)
    for age, count in pairs(members, "members", "age"):
        column = whole(age, "a member's age", plan.entry_age) - plan.entry_age
        if column >= ages:
            raise ValueError(f"members has age {age}, but the table ends at {plan.entry_age + ages - 1}")
        counts[column] = amount(count, f"members at age {age}")
    return counts
