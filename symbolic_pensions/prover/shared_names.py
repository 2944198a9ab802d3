"""Symbols and functions that several vocabularies declare, each in its own way, for the same thing."""

from collections import defaultdict
from typing import Any

from sympy import Basic, Eq, Function, Symbol
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import Kind, kind_of, substitute

_SHARED: set[Any] = set()
_LINKS: list[Eq] = []


def share(*names: Any) -> None:
    """In a claim, each of these is the same as any other of its name that has been shared."""
    _SHARED.update(names)


def link(equation: Eq) -> None:
    """Where vocabularies meet, the symbol on the left has this value, unless a hypothesis gives another."""
    _LINKS.append(equation)


def with_shared_names(claim: Basic, given: tuple[Basic, ...]) -> tuple[Basic, tuple[Basic, ...]]:
    """The claim and its hypotheses, with one thing for each shared name. It has all the declarations."""
    formulas = (claim, *given)
    symbols = set[Symbol]().union(*(formula.free_symbols for formula in formulas))
    functions = {applied.func for formula in formulas for applied in formula.atoms(AppliedUndef)}
    by_name = defaultdict(list)
    for named in sorted((symbols | functions) & _SHARED, key=lambda named: named.meaning):
        by_name[named.name].append(named)
    one = {named: _joined(alike) for alike in by_name.values() if len(alike) > 1 for named in alike}
    if not one:
        return claim, given
    settled = set[Symbol]().union(*(fact.free_symbols for fact in given if isinstance(fact, Eq)))
    links = [fact for fact in _LINKS if fact.free_symbols <= symbols and fact.lhs not in settled]
    claim, *facts = (substitute(formula, one) for formula in (*formulas, *links))
    return claim, tuple(dict.fromkeys(facts))


def _joined(alike: list[Any]) -> Any:
    if isinstance(alike[0], Symbol):
        return max(alike, key=lambda symbol: bool(symbol.is_integer))
    table = next((function for function in alike if kind_of(function) is Kind.LIFE_TABLE), None)
    if table is None:
        return alike[0]
    declared = {key: value for function in (*alike, table) for key, value in function._kwargs.items()}
    return Function(table.name, **declared)
