"""Select and ultimate mortality: rates that depend on the age at selection for the first few years."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import prod
from typing import Any

from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.numbers import exactly, probabilities, whole


class SelectTable:
    """`select` gives q[x], q[x]+1, ... for each age at selection x. After those years, `ultimate` applies."""

    def __init__(self, select: Mapping[int, Iterable[Any]], ultimate: LifeTable) -> None:
        if not isinstance(ultimate, LifeTable):
            raise TypeError(f"the ultimate table must be a LifeTable, not {type(ultimate).__name__}")
        if not select:
            raise ValueError("the table has no select rates")
        self.ultimate = ultimate
        self._select = {
            whole(age, "an age at selection"): probabilities(rates, age, f"q for lives selected at {age}")
            for age, rates in select.items()
        }

    def at(self, age: int) -> LifeTable:
        """The table, by attained age, of lives selected at `age`. Its l runs into the ultimate table's l."""
        age = whole(age, "the age at selection")
        if age not in self._select:
            between = min(self._select) < age < max(self._select)
            advice = "; to fill in between them, read it with --interpolate (interpolate=True)" * between
            raise ValueError(f"there are no select rates for age {age}: the table has {self._ages()}{advice}")
        select, ultimate = self._select[age], self.ultimate
        if min(select) != age:
            raise ValueError(f"the first select rate is missing for lives selected at age {age}")
        joins, surviving = max(select) + 1, prod(1 - rate for rate in select.values())
        later = {x: rate for x, rate in ultimate.rates.items() if x >= joins and surviving}
        radix = exactly(ultimate.l(joins), "l") / surviving if joins in later else Fraction(100_000)
        name = f"{ultimate.name} selected at {age}".strip()
        return LifeTable({**select, **later}, radix=radix, fractional=ultimate.fractional, name=name)

    def __repr__(self) -> str:
        return f"<SelectTable, selection at {self._ages()}, then {self.ultimate!r}>"

    def _ages(self) -> str:
        first, last = min(self._select), max(self._select)
        if len(self._select) == last - first + 1:
            return f"ages {first} to {last}"
        return "ages " + ", ".join(map(str, sorted(self._select)))
