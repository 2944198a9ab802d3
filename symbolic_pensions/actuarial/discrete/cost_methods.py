"""Normal cost and liability of one member under the five cost methods.

AB is traditional unit credit. BD and BP are projected unit credit, prorated by service and by pay.
CD and CP are entry age normal, as a level amount and as a level share of pay.
"""

from typing import Any, NamedTuple

from sympy import Expr, Sum

from symbolic_pensions.actuarial.discrete.ages import k, r, x, y
from symbolic_pensions.actuarial.discrete.annuities import aT, saT
from symbolic_pensions.actuarial.discrete.benefits import B_CD, B_CP, B, b, b_CD, b_CP
from symbolic_pensions.actuarial.discrete.interest import i, v
from symbolic_pensions.actuarial.discrete.liabilities import PTL, PVFB, unit_pension
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.actuarial.discrete.survival import npT, pT
from symbolic_pensions.actuarial.quantity import function, quantity

__all__ = [
    "AL",
    "AL_AB",
    "AL_BD",
    "AL_BP",
    "AL_CD",
    "AL_CP",
    "AVPNC",
    "METHODS",
    "NC",
    "NC_AB",
    "NC_BD",
    "NC_BP",
    "NC_CD",
    "NC_CP",
    "NC_PT",
    "PVFNC",
]

TITLES = {
    "AB": "accrued benefit",
    "BD": "benefit prorate, constant dollar",
    "BP": "benefit prorate, constant percent",
    "CD": "cost prorate, constant dollar",
    "CP": "cost prorate, constant percent",
}
_KINDS = {
    "NC": "normal cost",
    "AL": "liability",
    "PVFNC": "value of the normal costs still to be paid",
    "AVPNC": "past normal costs, grown with interest and the shares of those who left",
}


def _future_costs(cost: Any) -> Expr:
    return Sum(cost(k) * npT(x, k - x) * v ** (k - x), (k, x, r - 1))


def _past_costs(cost: Any) -> Expr:
    return Sum(cost(k) * (1 + i) ** (x - k) / npT(k, x - k), (k, y, x - 1))


# Any method at all: its normal cost is an arbitrary function.
NC = function("NC", "{}^{r}(NC)_{#1}", "normal cost under any method")
PVFNC = quantity("PVFNC", x, _future_costs(NC), "{}^{r}(PVFNC)_{#1}", _KINDS["PVFNC"])
AVPNC = quantity("AVPNC", x, _past_costs(NC), "{}^{r}(AVPNC)_{#1}", _KINDS["AVPNC"])
AL = quantity("AL", x, PVFB(x) - PVFNC(x), "{}^{r}(AL)_{#1}", "liability under any method")


def of_method(
    kind: str, code: str, definition: Expr, suffix: str = "", mark: str = "r", scope: str = ""
) -> Any:
    """Name a quantity of one method, such as NC_AB. `mark` and `scope` say which benefits it covers."""
    notation = rf"{{}}^{{{code}\,{mark}}}({kind})_{{#1}}"
    return quantity(
        f"{kind}_{code}{suffix}", x, definition, notation, f"{_KINDS[kind]}{scope} ({TITLES[code]})"
    )


NC_AB = of_method("NC", "AB", b(x) * unit_pension(x))
NC_BD = of_method("NC", "BD", b_CD(x) * unit_pension(x))
NC_BP = of_method("NC", "BP", b_CP(x) * unit_pension(x))
NC_CD = of_method("NC", "CD", PVFB(y) / aT(y, r - y))
NC_CP = of_method("NC", "CP", s(x) * PVFB(y) / (s(y) * saT(y, r - y)))

AL_AB = of_method("AL", "AB", B(x) * unit_pension(x))
AL_BD = of_method("AL", "BD", B_CD(x) * unit_pension(x))
AL_BP = of_method("AL", "BP", B_CP(x) * unit_pension(x))
AL_CD = of_method("AL", "CD", PVFB(x) - NC_CD(x) * aT(x, r - x))
AL_CP = of_method("AL", "CP", PVFB(x) - NC_CP(x) * saT(x, r - x))

NC_PT = quantity(
    "NC_PT",
    x,
    v * pT(x) * PTL(x + 1) - PTL(x),
    "{}^{PT}(NC)_{#1}",
    "normal cost that keeps the fund equal to the termination liability",
)


class Method(NamedTuple):
    """The quantities of one cost method, each a function of age."""

    title: str
    NC: Any
    AL: Any
    PVFNC: Any
    AVPNC: Any


METHODS = {
    code: Method(
        TITLES[code],
        cost,
        liability,
        of_method("PVFNC", code, _future_costs(cost)),
        of_method("AVPNC", code, _past_costs(cost)),
    )
    for code, cost, liability in [
        ("AB", NC_AB, AL_AB),
        ("BD", NC_BD, AL_BD),
        ("BP", NC_BP, AL_BP),
        ("CD", NC_CD, AL_CD),
        ("CP", NC_CP, AL_CP),
    ]
}
