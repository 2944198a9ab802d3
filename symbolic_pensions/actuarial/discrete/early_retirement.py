"""Retirement at any age from r_first to r_last, on a graded pension.

Here lT counts retirements among its exits. A liability is for a member who has just reached the age and may
retire at once. A normal cost is for one who stays on to work that year.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from sympy import Expr, Max, Sum

from symbolic_pensions.actuarial.discrete.ages import k, n, r, x, y
from symbolic_pensions.actuarial.discrete.annuities import a_due, endowment
from symbolic_pensions.actuarial.discrete.benefits import B, b
from symbolic_pensions.actuarial.discrete.cost_methods import of_method
from symbolic_pensions.actuarial.discrete.decrements import dr, qr
from symbolic_pensions.actuarial.discrete.interest import v
from symbolic_pensions.actuarial.discrete.liabilities import PVFB
from symbolic_pensions.actuarial.discrete.salary import S, s
from symbolic_pensions.actuarial.discrete.survival import lT, npT
from symbolic_pensions.actuarial.quantity import function, quantity, symbol
from symbolic_pensions.numeric.assumptions import assume

__all__ = [
    "EQUIVALENT",
    "ERCR",
    "GRADED",
    "ERCR_equivalent",
    "aT_early",
    "expected_pension",
    "g_equivalent",
    "g_retirement",
    "npT_early",
    "r_first",
    "r_last",
    "saT_early",
]

r_first = symbol("r_first", r"r^{\prime}", "earliest retirement age", integer=True)
r_last = symbol("r_last", r"r^{\prime\prime}", "age at which the last members retire", integer=True)

g_retirement = function(
    "g_retirement", "g^{(r)}_{#1}", "share of the accrued pension paid on retiring at the age"
)
g_equivalent = quantity(
    "g_equivalent",
    k,
    endowment(k, r - k) * a_due(r) / a_due(k),
    "{}^{*}g^{(r)}_{#1}",
    "the share that makes an early pension cost the same as a deferred one",
)

npT_early = quantity(
    "npT_early",
    (x, n),
    npT(x, n),
    r"{}^{r}_{#2}p^{(T)}_{#1}",
    "chance of staying in service through the term, retirement being among the exits",
)
_working = npT(x, k - x) * (1 - qr(k)) * v ** (k - x)
aT_early = quantity(
    "aT_early",
    (x, n),
    Sum(_working, (k, x, x + n - 1)),
    r"{}^{r^{\prime}}\ddot{a}^{T}_{#1:\angl{#2}}",
    "annuity for each year begun at work, with several retirement ages",
)
saT_early = quantity(
    "saT_early",
    (x, n),
    Sum(s(k) / s(x) * _working, (k, x, x + n - 1)),
    r"{}^{r^{\prime}s}\ddot{a}^{T}_{#1:\angl{#2}}",
    "value of the salaries of the term for each 1 of present salary, with several retirement ages",
)
expected_pension = quantity(
    "expected_pension",
    (),
    Sum(g_retirement(k) * B(k) * npT(x, k - x) * qr(k), (k, Max(x, r_first), r_last)),
    "E(B)",
    "yearly pension to be expected, over all retirement ages",
)


def _retiring_at_k(grading: Any) -> Expr:
    """The value at x of 1 of accrued pension, taken at age k by all who are then in service."""
    return grading(k) * npT(x, k - x) * v ** (k - x) * a_due(k)


_RATIO = "value of the pension taken at an early age over that of the normal one"
ERCR = quantity("ERCR", (x, k), B(k) * _retiring_at_k(g_retirement) / PVFB(x), "{}_{#2}(ERCR)_{#1}", _RATIO)
ERCR_equivalent = quantity(
    "ERCR_equivalent",
    (x, k),
    B(k) * _retiring_at_k(g_equivalent) / PVFB(x),
    "{}^{*}_{#2}(ERCR)_{#1}",
    f"{_RATIO}, with equivalent grading",
)


class Valuation(NamedTuple):
    """The value of benefits under one grading, with normal cost and liability by the method's code."""

    PVFB: Any
    NC: dict[str, Any]
    AL: dict[str, Any]


def shares(age: Expr, pension: Expr, pay: Expr) -> tuple[dict[str, Expr], dict[str, Expr]]:
    """The year's share and the accrued share of the pension of one who leaves at `age`, after total `pay`."""
    earned = {"AB": b(x), "BD": pension / (age - y), "BP": pension * s(x) / pay}
    return earned, {"AB": B(x), "BD": pension * (x - y) / (age - y), "BP": pension * S(x) / pay}


def valuation(
    whole: Expr,
    earned: dict[str, Expr],
    accrued: dict[str, Expr],
    on_birthdays: Callable[[Expr], Expr],
    suffix: str,
    mark: str,
    scope: str,
) -> Valuation:
    """All five methods, from the values of the whole pension and of its `shares`.

    `on_birthdays` gives a formula in which dr counts only those who retire at the start of a year.
    """

    def named(kind: str, definitions: dict[str, Expr]) -> dict[str, Any]:
        return {code: of_method(kind, code, body, suffix, mark, scope) for code, body in definitions.items()}

    def level(age: Expr) -> Expr:
        return on_birthdays(aT_early(age, r_last - age))

    def by_pay(age: Expr) -> Expr:
        return on_birthdays(saT_early(age, r_last - age))

    notation = f"{{}}^{{{mark}}}(PVFB)_{{#1}}"
    benefits = quantity(f"PVFB{suffix}", x, whole, notation, f"value of the retirement pension{scope}")
    costs = named(
        "NC",
        {
            **{code: value / (1 - on_birthdays(qr(x))) for code, value in earned.items()},
            "CD": benefits(y) / level(y),
            "CP": s(x) * benefits(y) / (s(y) * by_pay(y)),
        },
    )
    liabilities = named(
        "AL",
        {
            **accrued,
            "CD": benefits(x) - costs["CD"](x) * level(x),
            "CP": benefits(x) - costs["CP"](x) * by_pay(x),
        },
    )
    return Valuation(benefits, costs, liabilities)


def _valuation(grading: Any, suffix: str, mark: str, scope: str) -> Valuation:
    def value(pension: Expr, first: Expr = x) -> Expr:
        return Sum(pension * qr(k) * _retiring_at_k(grading), (k, Max(first, r_first), r_last))

    earned, accrued = shares(k, B(k), S(k))
    return valuation(
        value(B(k)),
        {code: value(share, x + 1) for code, share in earned.items()},
        {code: value(share) for code, share in accrued.items()},
        lambda formula: formula,
        suffix,
        mark,
        scope,
    )


GRADED = _valuation(g_retirement, "_early", r"r^{\prime}", " with several retirement ages")
EQUIVALENT = _valuation(
    g_equivalent, "_equivalent", r"*r^{\prime}", " with several retirement ages and equivalent grading"
)

assume("that the member is in service (x < r_last) or just retiring", x <= r_last)
assume("that all who reach the age r_last retire then", dr(r_last) >= lT(r_last))
