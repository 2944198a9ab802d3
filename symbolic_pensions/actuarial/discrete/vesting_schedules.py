"""Vesting schedules: when a leaver first keeps a pension, and how much of the full pension that is."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from sympy import Expr, Lambda, Max, Min, Piecewise, Rational, S, ceiling
from sympy.core.function import AppliedUndef

from symbolic_pensions.actuarial.discrete import vesting
from symbolic_pensions.actuarial.discrete.ages import k, r, x, y
from symbolic_pensions.kernel.syntax import substitute, unfold
from symbolic_pensions.tables.numbers import exactly, whole

__all__ = ["Schedule", "cliff", "graded", "rule_of", "stepped"]


@dataclass(frozen=True)
class Schedule:
    """Formulas in the attained age x and the entry age y. Unless changed, pension accrues evenly."""

    first_age: Expr
    share: Expr
    accrued: Expr = x - y
    bought_by_member: Expr = S.Zero
    cash_out: Expr = S.Zero

    def vesting_age(self, entry_age: int) -> int:
        """z, the first age at which a leaver keeps anything."""
        return int(substitute(self.first_age, {y: whole(entry_age, "the entry age")}))

    def with_benefit(self, accrued: Expr, values: Mapping[Any, Any] | None = None) -> "Schedule":
        """This schedule in a plan whose accrued pension at age x is `accrued`, with `values` put in."""
        return replace(self, accrued=_formula(accrued, values, "the accrued pension"))

    def contributory(
        self, bought: Expr, cash_out: Any = 0, values: Mapping[Any, Any] | None = None
    ) -> "Schedule":
        """The employer's part alone, when contributions up to age x have `bought` that much of the pension.

        The share `cash_out` of leavers, a number or a formula in x, takes a refund and gives up the rest.
        """
        varies = isinstance(cash_out, Expr) and cash_out.free_symbols
        return replace(
            self,
            bought_by_member=_formula(bought, values, "the pension bought by contributions"),
            cash_out=_formula(cash_out, values, "cash_out") if varies else _share(cash_out, "cash_out"),
        )

    @property
    def full_pension(self) -> Expr:
        """The employer's part of the pension on retirement from service at age r."""
        return substitute(self.accrued - self.bought_by_member, {x: r})

    @property
    def fraction(self) -> Lambda:
        """Trowbridge's t(k, y), to be put for `vested_fraction`."""
        earned = self.accrued if self.bought_by_member == 0 else Max(0, self.accrued - self.bought_by_member)
        parts = {
            vesting.employer_fraction: Lambda((x, y), self.share * earned / self.full_pension),
            vesting.cash_out: Lambda(x, self.cash_out),
        }
        return Lambda((k, y), substitute(vesting.not_cashed_out(k, y), parts))


def cliff(*, service: int = 0, age: int = 0) -> Schedule:
    """Full vesting once a member has both this many years of service and this age."""
    return _rising(_when_both(service, age), start=1, step=0)


def graded(*, service: int = 0, age: int = 0, start: Any, step: Any) -> Schedule:
    """The share `start` once a member has both the service and the age, and `step` more each year after."""
    return _rising(_when_both(service, age), start, step)


def rule_of(total: int = 50, *, service: int = 0, start: Any = 0.5, step: Any = 0.1) -> Schedule:
    """Graded vesting from the first whole age at which age plus service reaches `total`, after `service`."""
    reached = ceiling((_years(total, "the total of age and service") + y) / 2)
    return _rising(Max(y + _years(service, "service"), reached), start, step)


def stepped(shares: Mapping[int, Any], by: str = "service") -> Schedule:
    """Any table of vested shares by "service" or by "age". Each holds until the next."""
    if by not in ("service", "age"):
        raise ValueError(f"by must be 'service' or 'age', not {by!r}")
    steps = sorted((_years(at, by), _share(share, f"the share at {at}")) for at, share in shares.items())
    for (_, earlier), (at, later) in pairwise(steps):
        if later < earlier:
            raise ValueError(f"the vested share falls at {by} {at}")
    steps = [(at, share) for at, share in steps if share]
    if not steps:
        raise ValueError("a schedule needs a share above 0")
    origin = y if by == "service" else 0
    pieces = [(share, x >= origin + at) for at, share in reversed(steps)]
    return Schedule(Max(y, origin + steps[0][0]), Piecewise(*pieces, (0, True)))


def _when_both(service: int, age: int) -> Expr:
    by_service, by_age = y + _years(service, "service"), _years(age, "age")
    return Max(by_service, by_age) if by_age else by_service


def _rising(first_age: Expr, start: Any, step: Any) -> Schedule:
    if not (first_share := _share(start, "start")):
        raise ValueError("start must be above 0: begin the schedule where something first vests")
    share = Min(1, first_share + _share(step, "step") * (x - first_age))
    return Schedule(first_age, Piecewise((share, x >= first_age), (0, True)))


def _years(value: Any, what: str) -> int:
    if (years := whole(value, what)) < 0:
        raise ValueError(f"{what} cannot be negative: {value}")
    return years


def _share(value: Any, what: str) -> Rational:
    if not 0 <= (share := exactly(value, what)) <= 1:
        raise ValueError(f"{what} must be from 0 to 1, not {value}")
    return Rational(share.numerator, share.denominator)


def _formula(pension: Expr, values: Mapping[Any, Any] | None, what: str) -> Expr:
    if not isinstance(pension, Expr | int | float) or isinstance(pension, Lambda):
        raise TypeError(f"{what} must be a formula in the ages x and y, not {pension!r}")
    formula = unfold(substitute(pension, values or {}))
    unknown = {
        *(formula.free_symbols - {x, y, r}),
        *(applied.func for applied in formula.atoms(AppliedUndef)),
    }
    if unknown:
        raise ValueError(f"{what} needs values for {', '.join(sorted(map(str, unknown)))}")
    return formula
