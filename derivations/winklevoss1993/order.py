"""Which method holds the largest liability."""

from typing import Any

from sympy import Eq, Expr, Integer, Lambda, Sum

from symbolic_pensions import Section, chain, forall, function, part, step
from symbolic_pensions.actuarial.discrete.ages import j, k, r, x, y
from symbolic_pensions.actuarial.discrete.benefits import (
    B_CD,
    B,
    accrual,
    averaging,
    final_average,
    final_pay,
)
from symbolic_pensions.actuarial.discrete.cost_methods import AL_AB, AL_BD, METHODS
from symbolic_pensions.actuarial.discrete.interest import v
from symbolic_pensions.actuarial.discrete.liabilities import PVFB, unit_pension
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.actuarial.discrete.survival import lT

from .assumptions import in_service, salary_does_not_fall, valuation
from .methods import FRACTIONS, fractions

section = Section("The order of the liabilities")

_weight = function("weight", "w_{#1}", "any positive weights", positive=True)
_rising = function("rising", r"\phi_{#1}", "any sequence that does not fall", positive=True)


def _weighted(first: Expr, last: Expr) -> Expr:
    return Sum(_weight(k) * _rising(k), (k, first, last))


def _plain(first: Expr, last: Expr) -> Expr:
    return Sum(_weight(k), (k, first, last))


_early, _late = (y, x - 1), (x, r - 1)
shares = section.theorem(
    "early-shares",
    "A rising factor moves weight to the later years",
    _weighted(*_early) / _weighted(y, r - 1) <= _plain(*_early) / _plain(y, r - 1),
    given=[y <= x, x < r, forall(_rising(k) <= _rising(k + 1), (k, y, r - 2))],
    proof=[
        step(_weighted(*_early) <= _rising(x) * _plain(*_early), "the early factors are no larger"),
        step(_weighted(*_late) >= _rising(x) * _plain(*_late), "the late factors are no smaller"),
        chain(_weighted(*_early) * _plain(*_late))
        .at_most(_rising(x) * _plain(*_early) * _plain(*_late), "by the first line")
        .at_most(_plain(*_early) * _weighted(*_late), "by the second"),
    ],
)


def _in_service(age: Expr) -> Expr:
    return v**age * lT(age)


_pay_value_does_not_rise = forall(s(k + 1) * _in_service(k + 1) <= s(k) * _in_service(k), (k, y, r - 2))
_fraction = dict(zip(METHODS, fractions.parts, strict=True))


def _below(low: str, high: str, weight: Expr, rising: Expr, given: list[Any]) -> Any:
    lemma = shares.at({_weight: Lambda(k, weight), _rising: Lambda(k, rising)})
    reason = ("by {} with {} and {}", shares, Eq(_weight(k), weight), Eq(_rising(k), rising))
    return part(
        METHODS[low].AL(x) <= METHODS[high].AL(x),
        given=[*given, B(r) >= 0],
        proof=[
            step(PVFB(x) >= 0, "no factor is negative"),
            chain(METHODS[low].AL(x))
            .equals(FRACTIONS[low] * PVFB(x), ("by {}", _fraction[low]), using=[_fraction[low]])
            .at_most(FRACTIONS[high] * PVFB(x), reason, using=[lemma])
            .equals(METHODS[high].AL(x), ("by {}", _fraction[high]), using=[_fraction[high]]),
        ],
    )


_prorated = (x - y) / (r - y)
_recent, _last = (accrual * (x - y) * Sum(s(age - j), (j, 1, averaging)) / averaging for age in (x, r))
lagging = section.theorem(
    "lagging-accrual",
    "A pension on final pay accrues late",
    [
        part(
            final_pay(x) <= _prorated * final_pay(r),
            proof=chain(final_pay(x))
            .at_most(accrual * (x - y) * s(r - 1), "salary does not fall")
            .equals(_prorated * final_pay(r), "by the formula at retirement"),
        ),
        part(
            final_average(x) <= _prorated * final_average(r),
            given=[x - y >= averaging],
            says="So does one on a final average, once there are enough years to average.",
            proof=chain(final_average(x))
            .equals(_recent, "count back from the present age")
            .at_most(_last, "salary does not fall")
            .equals(_prorated * final_average(r), "by the formula at retirement"),
        ),
    ],
    given=[in_service, salary_does_not_fall],
)


def on_formula(formula: Any) -> list[Eq]:
    """The plan gives this pension, now and at retirement."""
    return [Eq(B(x), formula(x)), Eq(B(r), formula(r))]


def accrues_late(lemma: Any) -> list[Any]:
    """The lines from a part of `lagging` to the order of the liabilities under AB and BD."""
    return [
        step(unit_pension(x) >= 0, "no factor is negative"),
        step(B(x) <= B_CD(x), ("by {}", lemma), using=[lemma]),
    ]


order = section.theorem(
    "liability-order",
    "The order of the five liabilities",
    [
        _below("BP", "BD", Integer(1), s(k), [salary_does_not_fall]),
        _below("BD", "CP", s(k) * _in_service(k), 1 / (s(k) * _in_service(k)), [_pay_value_does_not_rise]),
        _below("CP", "CD", _in_service(k), s(k), [salary_does_not_fall]),
        part(
            AL_AB(x) <= AL_BD(x),
            given=[salary_does_not_fall, on_formula(final_pay)],
            says="This one is for a final pay plan.",
            proof=accrues_late(lagging[0]),
        ),
    ],
    given=valuation,
    says=("The fractions of {} share out the years of service with different weights.", fractions),
)
