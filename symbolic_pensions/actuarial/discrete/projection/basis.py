"""What a plan promises, and what its valuations assume."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from sympy import Expr
from sympy.core.function import AppliedUndef

from symbolic_pensions.actuarial.discrete.ages import r, x, y
from symbolic_pensions.actuarial.discrete.projection.inputs import rate, whole
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.tables.life import LifeTable


@dataclass(frozen=True)
class Plan:
    """`pension` is the yearly pension accrued by age x: a formula in x, y, r and the salary s."""

    entry_age: int
    retirement_age: int
    pension: Expr
    _: KW_ONLY
    pension_increase: float = 0.0

    def __post_init__(self) -> None:
        entry = whole(self.entry_age, "entry_age", 0)
        _keep(
            self,
            entry_age=entry,
            retirement_age=whole(self.retirement_age, "retirement_age", entry + 1),
            pension_increase=rate(self.pension_increase, "pension_increase"),
        )
        if not isinstance(self.pension, Expr):
            raise TypeError(f"pension must be a formula such as 0.01 * S(x), not {self.pension!r}")
        functions = {applied.func for applied in self.pension.atoms(AppliedUndef)}
        if unknown := sorted(map(str, self.pension.free_symbols - {x, y, r} | functions - {s})):
            raise ValueError(
                f"the pension depends on {', '.join(unknown)}: write it in the x, y, r and s of "
                "symbolic_pensions.actuarial.discrete, and substitute a number for anything else"
            )


@dataclass(frozen=True)
class Assumptions:
    """`merit` is a yearly rise with age, or a scale as a function of age. `pay_inflation` comes on top."""

    mortality: LifeTable
    interest: float
    _: KW_ONLY
    merit: float | Callable[[int], float] = 0.0
    pay_inflation: float = 0.0
    service: LifeTable | None = None

    def __post_init__(self) -> None:
        for name, table in (("mortality", self.mortality), ("service", self.service_table)):
            if not isinstance(table, LifeTable):
                raise TypeError(
                    f"{name} must be a table, from read_table or LifeTable.from_law, not {table!r}"
                )
        if not self.mortality.is_closed:
            raise ValueError(
                f"the mortality table stops at age {self.mortality.last_age} with lives left; "
                "close it with read_table(..., close=True) or table.closed()"
            )
        _keep(
            self,
            interest=rate(self.interest, "interest"),
            merit=self.merit if callable(self.merit) else rate(self.merit, "merit"),
            pay_inflation=rate(self.pay_inflation, "pay_inflation"),
        )

    @property
    def service_table(self) -> LifeTable:
        """The table of all exits before retirement."""
        return self.mortality if self.service is None else self.service


def _keep(frozen: object, **checked: Any) -> None:
    for name, value in checked.items():
        object.__setattr__(frozen, name, value)
