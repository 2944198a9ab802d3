"""The relative cost of a vesting schedule on real tables, by lambdifying the formulas of `vesting`."""

from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from math import fsum, inf
from typing import Any, NamedTuple

from sympy import Expr, Lambda

from symbolic_pensions.actuarial.discrete import vesting
from symbolic_pensions.actuarial.discrete.ages import k, r, x, y, z
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.survival import l, lT
from symbolic_pensions.actuarial.discrete.vesting_schedules import Schedule
from symbolic_pensions.actuarial.laws import Law
from symbolic_pensions.numeric.lambdify import lambdify
from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.numbers import exactly, whole
from symbolic_pensions.tables.select import SelectTable

__all__ = ["CensusCost", "Member", "VestingBasis"]

Rates = LifeTable | SelectTable | Law | Mapping[int, Any]


class Member(NamedTuple):
    """`number` members alike. `pension` is that of each at retirement; by default, the schedule's own."""

    entry_age: int
    attained_age: int
    number: float = 1
    pension: float | None = None


class CensusCost(NamedTuple):
    """The relative cost when vesting is new, and the cost towards which it moves."""

    initial: float
    ultimate: float


class VestingBasis:
    """Rates of death and of withdrawal, each as if it were the only exit. Select rates go by entry age."""

    def __init__(self, mortality: Rates, withdrawal: Rates, retirement_age: int = 65) -> None:
        self.mortality, self.withdrawal = _checked(mortality, "mortality"), _checked(withdrawal, "withdrawal")
        self.retirement_age = whole(retirement_age, "the retirement age")

    def cost(self, schedule: Schedule, entry_age: int, attained_age: int | None = None) -> float:
        """f. For a member past the vesting age when the schedule comes in, the delayed f."""
        entry, attained = self._ages(entry_age, attained_age)
        first = max(attained, self._vesting_age(schedule, entry))
        if first == self.retirement_age:
            return 0.0
        return self._value(vesting.F(x), entry, first, schedule)

    def accrued_cost(self, schedule: Schedule, entry_age: int) -> float:
        """f_A: the cost of vesting all of an accrued pension, from the schedule's first age."""
        entry, _ = self._ages(entry_age)
        first = self._vesting_age(schedule, entry)
        return 0.0 if first == self.retirement_age else self._value(vesting.f_A, entry, first, schedule)

    def cost_with_interaction(self, schedule: Schedule, entry_age: int, withdrawal: Rates) -> float:
        """f', when the prospect of vesting changes the rates before the vesting age to `withdrawal`."""
        entry, _ = self._ages(entry_age)
        first = self._vesting_age(schedule, entry)
        changed = _rates(_checked(withdrawal, "withdrawal"), "withdrawal", entry, range(entry, first))
        changed |= _rates(self.withdrawal, "withdrawal", entry, range(first, self.retirement_age))
        table = self._tables(entry, entry, changed)[lT]
        return self._value(vesting.f_prime, entry, entry, schedule, {vesting.lT_prime: table})

    def cost_of_change(self, present: Schedule, new: Schedule, entry_age: int) -> float:
        """The fraction by which the cost of the plan rises when one schedule gives way to another."""
        ratio = lambdify((vesting.f_1, vesting.f_2), vesting.change_of_schedule)
        return float(ratio(self.cost(present, entry_age), self.cost(new, entry_age))) - 1

    def census_cost(self, schedule: Schedule, census: Iterable[Iterable[Any]], interest: float) -> CensusCost:
        """The members' costs, weighted by the value of their pensions. Each row is a `Member` or a tuple."""
        if exactly(interest, "interest") <= -1:
            raise ValueError(f"interest must be above -1, not {interest}")
        members = [Member(*row) for row in census]
        if len({member.pension is None for member in members}) > 1:  # the units would differ
            raise ValueError("give a pension for every member or for none")
        pensions: dict[tuple[int, int], float] = {}
        for member in members:
            ages = self._ages(member.entry_age, member.attained_age)
            each = member.pension
            if each is None:
                each = _full_pension(schedule, ages[0], self.retirement_age)
            amount = _amount(member.number, "a number of members") * _amount(each, "a pension")
            pensions[ages] = pensions.get(ages, 0) + amount
        weights = {ages: pension * self._unit_value(*ages, interest) for ages, pension in pensions.items()}
        if not (total := fsum(weights.values())):
            raise ValueError("the census has no member with a pension")
        ultimate = cache(lambda entry: self.cost(schedule, entry))
        return CensusCost(
            fsum(weight * self.cost(schedule, *ages) for ages, weight in weights.items()) / total,
            fsum(weight * ultimate(entry) for (entry, _), weight in weights.items()) / total,
        )

    def _ages(self, entry_age: int, attained_age: int | None = None) -> tuple[int, int]:
        entry = whole(entry_age, "the entry age")
        attained = entry if attained_age is None else whole(attained_age, "the attained age")
        if attained < entry:
            raise ValueError(f"the attained age {attained} is below the entry age {entry}")
        if attained >= self.retirement_age:
            raise ValueError(f"age {attained} is not below the retirement age {self.retirement_age}")
        return entry, attained

    def _vesting_age(self, schedule: Schedule, entry: int) -> int:
        return min(schedule.vesting_age(entry), self.retirement_age)

    def _tables(self, entry: int, first: int, leaving: dict[int, float] | None = None) -> dict[Any, Any]:
        ages = range(first, self.retirement_age)
        dying = _rates(self.mortality, "mortality", entry, ages)
        leaving = leaving or _rates(self.withdrawal, "withdrawal", entry, ages)
        either = {age: 1 - (1 - dying[age]) * (1 - leaving[age]) for age in ages}
        # Any annuity will do, as it cancels from every ratio.
        return {l: LifeTable(dying).l, lT: LifeTable(either).l, vesting.abar: Lambda(x, 1)}

    def _unit_value(self, entry: int, attained: int, interest: float) -> float:
        value = lambdify((x, r, i), vesting.PVR(x), self._tables(entry, attained))
        return float(value(attained, self.retirement_age, interest))

    def _value(
        self, cost: Expr, entry: int, age: int, schedule: Schedule, more: Mapping[Any, Any] | None = None
    ) -> float:
        """`cost` at this attained age. Interest is set to 0, as no member's cost depends on it."""
        _check_fractions(schedule, entry, self.retirement_age)
        functions = {**self._tables(entry, age), vesting.vested_fraction: schedule.fraction, **(more or {})}
        value = lambdify((y, x, z, r, i), cost, functions)
        return float(value(entry, age, self._vesting_age(schedule, entry), self.retirement_age, 0))


@lru_cache(maxsize=1024)
def _check_fractions(schedule: Schedule, entry: int, retirement: int) -> None:
    _full_pension(schedule, entry, retirement)  # refuses a cost relative to nothing
    ages = list(range(schedule.vesting_age(entry), retirement))
    fractions = lambdify((k, y, r), schedule.fraction.expr)(ages, entry, retirement) if ages else []
    for age, fraction in zip(ages, fractions, strict=True):
        if not 0 <= fraction < inf:
            raise ValueError(f"the pension kept on leaving at age {age} is negative or undefined")


@lru_cache(maxsize=1024)
def _full_pension(schedule: Schedule, entry: int, retirement: int) -> float:
    pension = float(lambdify((y, r), schedule.full_pension)(entry, retirement))
    if not pension > 0:
        raise ValueError(f"the employer provides no pension at retirement for entry at age {entry}")
    return pension


def _checked(table: Rates, cause: str) -> LifeTable | SelectTable | Law:
    if isinstance(table, Mapping):
        return LifeTable(table)
    if not isinstance(table, LifeTable | SelectTable | Law):
        raise TypeError(f"{cause} must be a table, a law or a dict of rates by age, not {table!r}")
    return table


def _rates(table: LifeTable | SelectTable | Law, cause: str, entry: int, ages: range) -> dict[int, float]:
    if not ages:
        return {}
    if isinstance(table, SelectTable):
        table = table.at(entry)
    rates = (LifeTable.from_law(table, ages[0], ages[-1]) if isinstance(table, Law) else table).rates
    for age in ages:
        if age not in rates:
            raise ValueError(
                f"there is no {cause} rate at age {age}; ages {ages[0]} to {ages[-1]} are needed"
            )
        if rates[age] == 1:
            raise ValueError(f"the {cause} rate is 1 at age {age}, so no member retires from service")
    return {age: rates[age] for age in ages}


def _amount(value: Any, what: str) -> float:
    if (amount := exactly(value, what)) < 0:
        raise ValueError(f"{what} cannot be negative: {value}")
    return float(amount)
