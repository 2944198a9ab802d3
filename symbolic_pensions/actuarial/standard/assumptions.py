"""The assumptions that have names: about deaths between whole ages, laws of mortality, and decrements."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from sympy import Add, Basic, Eq, Expr, Implies, Lambda, Piecewise, exp, log, oo

from symbolic_pensions.actuarial.quantity import symbol
from symbolic_pensions.actuarial.standard.mortality import failure, survival
from symbolic_pensions.actuarial.standard.status import l, leavers, omega, single_decrement
from symbolic_pensions.kernel.facts import ConstantForce, about_table, uniform_deaths
from symbolic_pensions.kernel.syntax import forall

__all__ = ["ASSUMPTIONS", "LAW_PARAMETERS", "causes"]

MOST_CAUSES = 20

LAW_PARAMETERS = {name: symbol(name) for name in ("mu", "A", "B", "c")}
mu, A, B, c = LAW_PARAMETERS.values()
radix = symbol("l0", "l_{0}", "number of lives at age 0 under a law", positive=True)
_y, _s, _k = symbol("y"), symbol("s"), symbol("k", integer=True)

table_ends = (Eq(l(omega), 0), forall(Implies(_y < omega, l(_y) > 0), (_y, -oo, omega)))


class Subject(NamedTuple):
    """What a claim speaks of."""

    causes: Sequence[str]
    whole_ages: Sequence[Expr]


class Assumption(NamedTuple):
    meaning: str
    facts: Callable[[Subject], list[Basic]]
    group: str = ""  # two of one group cannot both hold
    # For values: l by age under a law, or l within a year from its two ends and the time passed.
    formula: Lambda | None = None


FRACTIONAL, LAW = "deaths between whole ages", "the law of mortality"


def _within_each_year(fact: Basic) -> Basic:
    return forall(fact, (_k, -oo, oo), (_s, 0, 1))


def _law(meaning: str, lives: Expr, *facts: Basic) -> Assumption:
    fact = forall(Eq(l(_y), radix * lives), (_y, -oo, oo))
    return Assumption(meaning, lambda _: [fact, *facts], LAW, Lambda(_y, lives))


def _uniform(subject: Subject) -> list[Basic]:
    return [uniform_deaths(table) for table in (l, *map(leavers, subject.causes))]


def _constant_force(subject: Subject) -> list[Basic]:
    """Constant forces keep their proportions, so each cause has a fixed share of the year's exits."""
    shares = [
        Eq((own(_k) - own(_k + _s)) * (l(_k) - l(_k + 1)), (own(_k) - own(_k + 1)) * (l(_k) - l(_k + _s)))
        for own in map(leavers, subject.causes)
    ]
    return [about_table(ConstantForce, l), *map(_within_each_year, shares), *_survived(subject)]


def _balducci(subject: Subject) -> list[Basic]:
    """1/l cannot reach infinity along a line, so nothing is said of the year in which a table ends."""
    hyperbola = _HYPERBOLA(l(_k), l(_k + 1), _s)
    fact = Eq(l(_k + _s), Piecewise((hyperbola, l(_k + 1) > 0), (l(_k + _s), True)))
    return [_within_each_year(fact), *_survived(subject)]


def _uniform_alone(subject: Subject) -> list[Basic]:
    """It is stated for the years of age that the claim names."""
    alone = [single_decrement(age, cause) for age in subject.whole_ages for cause in subject.causes]
    s = symbol("r") if any(str(age) == _s.name for age in subject.whole_ages) else _s
    uniform = (forall(Eq(survival(life, s), 1 - s * failure(life)), (s, 0, 1)) for life in alone)
    return [*_survived(subject), *uniform] if alone else []


def _survived(subject: Subject) -> list[Basic]:
    """A finite force leaves somebody alive at the end of the year."""
    return [l(age + 1) > 0 for age in subject.whole_ages]


_start, _end = symbol("start"), symbol("end")
_LINE = Lambda((_start, _end, _s), (1 - _s) * _start + _s * _end)
_CURVE = Lambda((_start, _end, _s), _start * (_end / _start) ** _s)
_HYPERBOLA = Lambda((_start, _end, _s), _start * _end / ((1 - _s) * _end + _s * _start))
_gompertz = exp(-B * (c**_y - 1) / log(c))

ASSUMPTIONS = {
    "udd": Assumption("Deaths are uniform between whole ages", _uniform, FRACTIONAL, _LINE),
    "constant-force": Assumption(
        "Each force is constant between whole ages", _constant_force, FRACTIONAL, _CURVE
    ),
    "balducci": Assumption("1/l is a straight line between whole ages", _balducci, FRACTIONAL, _HYPERBOLA),
    "exponential": _law("The force is mu at every age, and mu > 0", exp(-mu * _y), mu > 0),
    "de-moivre": _law(
        "Deaths are uniform from birth to age omega",
        Piecewise((1 - _y / omega, _y < omega), (0, True)),
        omega > 0,
    ),
    "gompertz": _law("The force is B c^x, with B > 0 and c > 1", _gompertz, B > 0, c > 1),
    "makeham": _law(
        "The force is A + B c^x, with A >= 0, B > 0 and c > 1", exp(-A * _y) * _gompertz, A >= 0, B > 0, c > 1
    ),
    "udd-single": Assumption(
        "Each cause is uniform between whole ages in its single-decrement table", _uniform_alone, FRACTIONAL
    ),
    "udd-multiple": Assumption(
        "Each cause is uniform between whole ages in the multiple-decrement table",
        _uniform,
        FRACTIONAL,
        _LINE,
    ),
    "decrements=N": Assumption("There are just N causes of decrement", lambda _: []),
    "independent": Assumption("Lives are independent, as the model always takes them to be", lambda _: []),
}


def chosen(assume: Iterable[str]) -> dict[str, Assumption]:
    """The assumptions of these names, which may be in either case, and have _ or a space for a hyphen."""
    found: dict[str, Assumption] = {}
    for typed in [assume] if isinstance(assume, str) else assume:
        name = re.sub(r"\s*=\s*", "=", typed.strip().lower()).replace("_", "-").replace(" ", "-")
        count = re.fullmatch(r"decrements=([1-9][0-9]?)", name)
        if name.startswith("decrements") and not (count and int(count[1]) <= MOST_CAUSES):
            raise ValueError(f"write decrements=N with a whole N from 1 to {MOST_CAUSES}, not {typed}")
        if not count and name not in ASSUMPTIONS:
            raise ValueError(f"there is no assumption {typed}; there are {', '.join(ASSUMPTIONS)}")
        new = (
            ASSUMPTIONS["decrements=N"]._replace(group="the number of causes") if count else ASSUMPTIONS[name]
        )
        for other, old in found.items():
            if (
                new.group
                and new.group == old.group
                and other != name
                and not (new.facts is old.facts is _uniform)
            ):
                raise ValueError(f"{other} and {name} both settle {new.group}; assume one of them")
        found[name] = new
    return found


def causes(assume: Iterable[str]) -> tuple[int, ...] | None:
    """The causes 1 to N, if decrements=N is assumed."""
    counts = [int(name.partition("=")[2]) for name in chosen(assume) if "=" in name]
    return tuple(range(1, counts[0] + 1)) if counts else None


def all_causes(named: Sequence[str], assume: Iterable[str]) -> list[str]:
    """Those that a formula names, and the rest. Unless their number is known, the rest count as one."""
    numbered = causes(assume)
    if numbered is None:
        return [*named, "other"] if "other" not in named else list(named)
    if len(named) > len(numbered) or any(c.isdigit() and int(c) not in numbered for c in named):
        raise ValueError(f"decrements={len(numbered)} leaves no room for the causes {', '.join(named)}")
    unnamed = [str(number) for number in numbered if str(number) not in named]
    return sorted([*named, *unnamed[: len(numbered) - len(named)]])


def causes_add_up(causes: Sequence[str]) -> Basic:
    return forall(Eq(l(_y), Add(*(leavers(cause)(_y) for cause in causes))), (_y, -oo, oo))
