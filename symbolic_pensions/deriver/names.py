"""Which names an answer may use, and a value in terms of them."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import permutations
from typing import Any

from sympy import Basic, Expr, Integer, Lambda, Limit, default_sort_key
from sympy.core.function import AppliedUndef

from symbolic_pensions.deriver.pieces import NotWhole
from symbolic_pensions.deriver.terms import Arbitrary
from symbolic_pensions.deriver.working import TOTALS, Working
from symbolic_pensions.kernel.syntax import Defined, unfold
from symbolic_pensions.render.scope import at_own_arguments

MOST_ARGUMENTS = 2
MOST_POINTS = 6  # at which each function of the vocabulary is tried


def shown(name: Expr) -> tuple[Expr, ...]:
    """The arguments that a quantity or function is written with."""
    return tuple(name.shown if isinstance(name, Defined) else name.args)


def quantities_in(expr: Basic) -> list[Expr]:
    """Those of `expr`, and then those of their definitions."""
    found = sorted(expr.atoms(Defined), key=default_sort_key)
    for named in found:
        found += [
            inner
            for inner in sorted(named.definition.atoms(Defined), key=default_sort_key)
            if inner not in found
        ]
    return found


def visible(expr: Basic) -> set[Expr]:
    """The free symbols, but for those that a quantity rests on and does not show."""
    parts = shown(expr) if isinstance(expr, Defined) else expr.args
    return set().union(*map(visible, parts)) & expr.free_symbols if expr.args else set(expr.free_symbols)


def unknowns(expr: Basic) -> set[Any]:
    """The symbols and arbitrary functions."""
    functions = {applied.func for applied in expr.atoms(AppliedUndef)}
    return set(expr.free_symbols) | functions | {applied.source for applied in expr.atoms(Arbitrary)}


def instances(
    vocabulary: Iterable[Any], subject: Expr, value: Expr, given: Iterable[Basic]
) -> Iterator[Expr]:
    """The names that rest only on what the others rest on, at the arguments that `subject` and `value` have.

    A name for a total is slow to work out, so it is tried only at the subject's own arguments, if any.
    """
    present = set().union(*map(unknowns, (subject, value, *given)))

    def points(*groups: Iterable[Expr]) -> list[Expr]:
        ordered = dict.fromkeys(point for group in groups for point in sorted(group, key=default_sort_key))
        return [point for point in ordered if point.free_symbols <= subject.free_symbols][:MOST_POINTS]

    own = points(argument for name in subject.atoms(Defined) for argument in shown(name))
    ages = (argument for use in value.atoms(Arbitrary) for argument in use.args)
    every = points(own, ages, visible(subject), (number for number in subject.atoms(Integer) if number > 1))
    for name in vocabulary:
        is_general = isinstance(name, type) or not unknowns(name) <= present  # as mu(y) inside an integral is
        if is_general and isinstance(name := at_own_arguments(name), Defined) and _has_variables(name):
            name = Lambda(shown(name), name)
        if not unknowns(name) <= present:
            continue
        if not isinstance(name, Lambda):
            yield name
        elif (count := len(name.variables)) <= MOST_ARGUMENTS:
            tried = own if len(own) >= count and unfold(name.expr).has(*TOTALS) else every
            yield from (name.expr.func(*at, *name.expr.args[count:]) for at in permutations(tried, count))


def _has_variables(name: Expr) -> bool:
    return 0 < len({argument for argument in shown(name) if argument.is_Symbol}) == len(shown(name))


def values_of(names: Iterable[Expr], working: Working) -> dict[Expr, Expr]:
    """The working value of each name that has one. Where a table is interpolated, only whole ages count."""
    values = {}
    for name in dict.fromkeys(names):
        before = working.interpolations
        with suppress(NotImplementedError, NotWhole, ZeroDivisionError):
            value = working.value(name)
            if value != name and not value.is_number and working.interpolations == before:
                values[name] = value
    return values


def is_constant(name: Expr) -> bool:
    """Whether it is a name such as v or i^(m), with no total or arbitrary function in it."""
    return not unfold(name).has(AppliedUndef, Limit, *TOTALS)
