"""A model as typed text sees it: names to use, and assumptions about them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from sympy import Basic, Lambda, Symbol
from sympy.core.function import AppliedUndef

from symbolic_pensions.actuarial.quantity import Quantity
from symbolic_pensions.parser.problem import Problem


@dataclass(frozen=True)
class Model:
    vocabulary: Mapping[str, Any] = field(default_factory=dict)
    assumptions: Sequence[Basic] = ()

    @property
    def names(self) -> dict[str, Any]:
        """The vocabulary, and all that it rests on: a typed r must be the r inside aV(t), listed or not."""
        formulas = list(self.assumptions)
        for meaning in self.vocabulary.values():
            if isinstance(meaning, type) and issubclass(meaning, Quantity):
                formulas += meaning.defaults
            elif isinstance(meaning, Basic):
                formulas.append(meaning)
        return {**{str(unknown): unknown for unknown in unknowns(formulas)}, **self.vocabulary}

    def applied(self, problem: Problem) -> Problem:
        """The problem, with the assumptions that bear on it."""
        assumed = map(problem.scope.adopt, self.bearing_on([problem.claim, *problem.given]))
        return replace(problem, given=tuple(dict.fromkeys([*problem.given, *assumed])))

    def bearing_on(self, formulas: Iterable[Basic]) -> list[Basic]:
        """The assumptions that share a name with `formulas`, or with another such assumption."""
        names: set[str] = set()
        relevant = list(formulas)
        while not (reached := set(map(str, unknowns(relevant)))) <= names:
            names |= reached
            relevant = [fact for fact in self.assumptions if names & set(map(str, unknowns([fact])))]
        return relevant if names else []


def unknowns(formulas: Iterable[Basic | Lambda]) -> list[Any]:
    """The free symbols and arbitrary functions, in order of name."""
    found: set[Any] = set()
    for formula in formulas:
        found |= formula.free_symbols | {applied.func for applied in formula.atoms(AppliedUndef)}
    return sorted(found, key=lambda unknown: (str(unknown), isinstance(unknown, Symbol)))
