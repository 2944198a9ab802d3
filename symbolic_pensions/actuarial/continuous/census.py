"""Cooper and Hickman's (1967) sums over a list of members, who may differ in entry age and pension."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from sympy import Expr, Integral, Max, S
from sympy.core.function import AppliedUndef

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
    valuation = _Valuation(method, table, interest, retirement_age)
    if any((method.at_entry, method.at_retirement)):
        raise ValueError("a share bought at entry or at retirement is a lump sum, and has no yearly rate")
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
        if not isinstance(self.method, CostMethod):
            raise TypeError(f"method must be a CostMethod, such as unit_credit, not {self.method!r}")
        if not hasattr(self.table, "l"):
            raise TypeError(f"table must be a law or a table from read_table, not {self.table!r}")
        bought = self.method.of(over_accrual(S.One))
        names = bought.free_symbols | {applied.func for applied in bought.atoms(AppliedUndef)}
        if unknown := sorted(map(str, names - {a, r, delta, l})):
            raise ValueError(f"the method needs a value for {', '.join(unknown)}: put it in with substitute")
        if not -1 < self.interest < math.inf:
            raise ValueError(f"interest must be a finite rate above -1, not {self.interest}")
        if not 0 < self.retirement_age < math.inf:
            raise ValueError(f"retirement_age must be a positive number, not {self.retirement_age}")

    def split(self, members: Iterable[Member]) -> tuple[list[Member], list[Member]]:
        """The active and the retired."""
        everyone = list(members)
        for member in everyone:
            if not isinstance(member, Member):
                raise TypeError(f"each member must be a Member(age=, entry_age=, pension=), not {member!r}")
        for member, survivors in self.values(l(x), everyone):
            if not survivors > 0:
                raise ValueError(f"cannot value {member}: nobody in the table lives to that age")
        active = [member for member in everyone if member.age < self.retirement_age]
        self.check_density(active)
        return active, [member for member in everyone if member.age >= self.retirement_age]

    def check_density(self, active: list[Member]) -> None:
        """A density made for one entry age may not suit another."""
        careers = list({member.entry_age: member for member in active}.values())
        for member, bought in self.values(over_accrual(S.One), careers):
            if not math.isclose(bought, 1, rel_tol=1e-8):
                raise ValueError(f"the method buys {bought:.6g} of the pension of {member}, not all of it")
        for member, sold in self.values(Integral(Max(0, -self.method.density), (x, a, r)), careers):
            if sold > 1e-8:
                raise ValueError(f"the density is negative at some ages in the career of {member}")

    def total(self, value: Expr, members: list[Member]) -> float:
        return math.fsum(amount for _, amount in self.values(value, members))

    def values(self, value: Expr, members: list[Member]) -> Iterable[tuple[Member, float]]:
        if not members:
            return []
        compute = lambdify((a, x, pension, r, delta), self.method.of(value), {l: self.table.l})
        columns = zip(*((member.entry_age, member.age, member.pension) for member in members), strict=True)
        amounts = compute(*map(list, columns), self.retirement_age, math.log1p(self.interest))
        return zip(members, amounts, strict=True)
