"""The standard symbols in which an actuary would look to write the value of a formula."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import product
from typing import Any

from sympy import Basic, Expr, Integral, Pow, S, Sum, Tuple, denom, oo

from symbolic_pensions.actuarial.standard import interest
from symbolic_pensions.actuarial.standard.annuities import annuity, annuity_certain
from symbolic_pensions.actuarial.standard.granted import named_in
from symbolic_pensions.actuarial.standard.insurances import insurance, pure_endowment
from symbolic_pensions.actuarial.standard.mortality import failure, force, life_expectancy, survival
from symbolic_pensions.actuarial.standard.schedule import TIMING
from symbolic_pensions.actuarial.standard.status import AGES, Status, as_status, l
from symbolic_pensions.kernel.syntax import unfold

__all__: list[str] = []

_RATES = (interest.nominal_interest, interest.nominal_discount, interest.alpha, interest.beta)
# A derivative in the rate of interest makes a benefit increase.
_SCHEDULES = [
    *({"timing": timing} for timing in TIMING),
    *({"timing": timing, "growth": "increasing"} for timing in ("due", "immediate")),
    {"timing": "continuous", "growth": "continuously increasing"},
]


def related(formula: Basic) -> list[Expr]:
    """Those for its lives, terms and frequencies, the most usual first."""
    keywords = [quantity.keywords for quantity, _ in named_in([formula])]
    keywords += [each["benefit"].keywords for each in keywords if "benefit" in each]

    def given(*names: str) -> list[Any]:
        return [each[name] for each in keywords for name in names if name in each]

    def free(values: Iterable[Any]) -> list[Any]:
        symbols = {value: Tuple(*getattr(value, "ages", [value])).free_symbols for value in values}
        return sorted((value for value in symbols if symbols[value] <= formula.free_symbols), key=str)

    ages = [use.args[0] for use in unfold(formula).atoms(l)]
    ages += [symbol for symbol in Tuple(*ages).free_symbols if symbol.name in map(str, AGES)]
    starts = [age for age in ages if age.is_Atom]
    lives = free([*given("life"), *map(as_status, starts if free(given("life")) else ages)])
    terms = free([oo, *given("term", "time", "duration"), *map(_length, formula.atoms(Sum, Integral))])
    frequencies = {*given("payments_per_year"), *(denom(power.exp) for power in formula.atoms(Pow))}
    found = [interest.v, interest.d, interest.delta]
    for family, arguments in _members(lives, terms, free(frequencies - {S.One})):
        with suppress(ValueError):  # not every combination has a meaning
            found.append(family(**arguments))
    return found


def _length(total: Sum | Integral) -> Expr:
    _, lower, upper = total.limits[-1]
    return (upper - lower + int(isinstance(total, Sum))).doit()


def _members(lives: list[Status], terms: list[Expr], frequencies: list[Expr]) -> Iterator[tuple[Any, Any]]:
    finite = [term for term in terms if term is not oo]
    yield from ((family, {"payments_per_year": m}) for m in frequencies for family in _RATES)
    yield from ((family, {"life": life}) for life in lives for family in (force, survival, failure))
    for life, term in product(lives, finite):
        yield force, {"life": life.after(term)}
        yield from ((family, {"life": life, "term": term}) for family in (survival, failure, pure_endowment))
    for life, term, complete in product(lives, terms, (False, True)):
        yield life_expectancy, {"life": life, "term": term, "complete": complete}
    for schedule, term, life, family in product(_SCHEDULES, terms, lives, (annuity, insurance)):
        yield family, {"life": life, "term": term, **schedule}
    for schedule, term in product(_SCHEDULES, [] if lives else finite):
        yield annuity_certain, {"term": term, **schedule}
