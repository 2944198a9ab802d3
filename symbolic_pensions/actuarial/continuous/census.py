"""Cooper and Hickman's (1967) sums over a list of members, each with an own entry age and pension."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from sympy import Expr, S

from symbolic_pensions.actuarial.continuous.accrual import M, m, over_accrual
from symbolic_pensions.actuarial.continuous.life import deferred_annuity, life_annuity
from symbolic_pensions.actuarial.continuous.methods import CostMethod
from symbolic_pensions.actuarial.continuous.plan import a, delta, l, r, x
from symbolic_pensions.actuarial.quantity import quantity, symbol
from symbolic_pensions.numeric.lambdify import lambdify

__all__ = ["Member", "census_cost", "census_liability", "member_cost", "member_liability", "pension"]

pension = symbol("pension", "B", "a member's estimated yearly pension")
member_cost = quantity(
    "member_cost",
    (a, x, pension),
    pension * m(x) * deferred_annuity(x),
    "P(#1, #2, #3)",
    "a member's normal cost",
)
member_liability = quantity(
    "member_liability",
    (a, x, pension),
    pension * M(x) * deferred_annuity(x),
    "V(#1, #2, #3)",
    "a member's accrued liability",
)


@dataclass(frozen=True, kw_only=True)
class Member:
    """`pension` is the yearly pension: estimated before the retirement age, and in payment from it on."""

    age: float
    entry_age: float
    pension: float

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not (math.isfinite(value) and value >= 0):
                raise ValueError(f"a member's {name} must be a finite number, 0 or more, not {value}")
        if self.age < self.entry_age:
            raise ValueError(f"a member aged {self.age} cannot have entered at {self.entry_age}")


def census_cost(
    members: Iterable[Member], method: CostMethod, table: Any, *, interest: float, retirement_age: float
) -> float:
    """The yearly rate of normal cost. `table` is a life table or a law, and `interest` an effective rate."""
    if any((method.at_entry, method.at_retirement)):
        raise ValueError("a share bought at entry or at retirement is a lump sum, and has no yearly rate")
    valuation = _Valuation(method, table, interest, retirement_age)
    return valuation.total(member_cost(a, x, pension), valuation.split(members)[0])


def census_liability(
    members: Iterable[Member], method: CostMethod, table: Any, *, interest: float, retirement_age: float
) -> float:
    """The accrued liability of the active members, plus the value of the pensions in payment."""
    valuation = _Valuation(method, table, interest, retirement_age)
    active, retired = valuation.split(members)
    in_payment = valuation.total(pension * life_annuity(x), retired)
    return valuation.total(member_liability(a, x, pension), active) + in_payment


@dataclass(frozen=True)
class _Valuation:
    method: CostMethod
    table: Any
    interest: float
    retirement_age: float

    def __post_init__(self) -> None:
        if not -1 < self.interest < math.inf:
            raise ValueError(f"interest must be a finite rate above -1, not {self.interest}")
        if not 0 < self.retirement_age < math.inf:
            raise ValueError(f"retirement_age must be a positive number, not {self.retirement_age}")

    def split(self, members: Iterable[Member]) -> tuple[list[Member], list[Member]]:
        """The active and the retired. A density made for one entry age may not suit another, so check."""
        everyone = list(members)
        for member in everyone:
            if not isinstance(member, Member):
                raise TypeError(f"each member must be a Member(age=, entry_age=, pension=), not {member!r}")
        active = [member for member in everyone if member.age < self.retirement_age]
        for member, bought in zip(active, self.values(over_accrual(S.One), active), strict=True):
            if not math.isclose(bought, 1, rel_tol=1e-8):
                raise ValueError(f"the method buys {bought:.6g} of the pension of {member}, not all of it")
        return active, [member for member in everyone if member.age >= self.retirement_age]

    def total(self, value: Expr, members: list[Member]) -> float:
        values = self.values(value, members)
        for member, amount in zip(members, values, strict=True):
            if not 0 <= amount < math.inf:
                cause = "the density is negative" if amount < 0 else "nobody in the table lives to that age"
                raise ValueError(f"cannot value {member}: {cause}")
        return math.fsum(values)

    def values(self, value: Expr, members: list[Member]) -> Any:
        if not members:
            return []
        compute = lambdify((a, x, pension, r, delta), self.method.of(value), {l: self.table.l})
        columns = zip(*((member.entry_age, member.age, member.pension) for member in members), strict=True)
        return compute(*map(list, columns), self.retirement_age, math.log1p(self.interest))
