"""What the vocabulary's models assume of their symbols, as formulas that are true where values break it."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import sympy
from sympy import Basic, Symbol
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from symbolic_pensions.kernel.syntax import Defined, substitute, unfold
from symbolic_pensions.numeric.nodes import ONE, TRUE, ZERO, Node, node
from symbolic_pensions.numeric.translate import Scope

FALSE = node("logic", TRUE, data="Not")
_BINDERS = sympy.Sum | sympy.Integral | sympy.Product


class Assumption(NamedTuple):
    words: str
    broken: Relational
    names: frozenset[Any]


class Breach(NamedTuple):
    words: str
    where: Node
    census: frozenset[Symbol]  # the symbols at which it reads an arbitrary function, as in age_of(h)


_ASSUMED: list[Assumption] = []


def assume(words: str, fact: Relational, *also: Any) -> None:
    """Have `lambdify` check `fact` in each formula or quantity that has its names and those in `also`."""
    broken = fact.negated.func(*fact.args, evaluate=False)
    _ASSUMED.append(Assumption(words, broken, frozenset([*_names(fact), *also])))


def breaches(formulas: Iterable[Basic], lambdas: Iterable[Basic], scope: Scope) -> dict[Node, str]:
    """Each way in which the formulas can break an assumption, with its words, from the outermost in."""
    supplied = frozenset[Any]().union(*(each.free_symbols for each in lambdas))
    walk = _Walk(scope)
    found = (b for each in formulas for b in (*walk.own(each, {}, supplied), *walk.below(each)))
    return {breach.where: breach.words for breach in found} if _ASSUMED else {}


def _names(expr: Basic) -> set[Any]:
    return set(expr.free_symbols) | {applied.func for applied in expr.atoms(AppliedUndef)}


class _Walk:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.done: dict[Basic, list[Breach]] = {}

    def own(
        self, body: Basic, values: dict[Any, Basic], more: frozenset[Any] = frozenset()
    ) -> Iterator[Breach]:
        """Those of a formula as a whole, with `values` for its names."""
        names = _names(body) | more
        for words, broken, needed in _ASSUMED:
            if needed <= names and not _provides_for(broken, body):
                fact = substitute(broken, {name: values[name] for name in _names(broken) if name in values})
                census = frozenset[Symbol]().union(*(f.free_symbols for f in fact.atoms(AppliedUndef)))
                try:
                    yield Breach(words, self.scope.translate(unfold(fact)), census)
                except (ValueError, TypeError):  # it is about something that the formula does not need
                    continue

    def below(self, expr: Basic) -> list[Breach]:
        """Those of the quantities and branches in an expression."""
        if expr not in self.done:
            self.done[expr] = list(dict.fromkeys(self._below(expr)))
        return self.done[expr]

    def _below(self, expr: Basic) -> Iterator[Breach]:
        if isinstance(expr, Defined):
            yield from self.own(expr.body, dict(zip(expr.parameters, expr.args, strict=True)))
            yield from self.below(expr.definition)
        elif isinstance(expr, sympy.Piecewise):
            yield from self._in_branches(expr)
        elif isinstance(expr, _BINDERS):
            yield from self._in_range(expr.function, expr.limits, isinstance(expr, sympy.Sum))
        elif not isinstance(expr, sympy.Limit | sympy.Subs):
            for arg in expr.args:
                yield from self.below(arg)

    def _in_branches(self, cases: sympy.Piecewise) -> Iterator[Breach]:
        earlier: list[Node] = []
        for value, condition in cases.args:
            holds = self.scope.translate(unfold(condition))
            for breach in (*self.own(value, {}), *self.below(value)):
                yield breach._replace(where=node("piecewise", *earlier, breach.where, holds, FALSE, TRUE))
            earlier += [FALSE, holds]

    def _in_range(self, body: Basic, limits: Any, is_sum: bool) -> Iterator[Breach]:
        """A formula answers for its own index, but a sum over members is checked member by member."""
        variable, *ends = limits[-1]
        binder, scope = self.scope.bind(variable)
        inner = _Walk(scope)
        for breach in inner._in_range(body, limits[:-1], is_sum) if limits[1:] else inner.below(body):
            if binder.variable not in breach.where.free:
                yield breach
            elif is_sum and variable in breach.census and sympy.oo not in ends:
                one = node("piecewise", ONE, breach.where, ZERO, TRUE)
                count = node("sum", one, *(self.scope.translate(unfold(end)) for end in ends), data=binder)
                yield breach._replace(where=node("compare", count, ZERO, data=">"))


def _provides_for(broken: Relational, body: Basic) -> bool:
    """Whether the formula tells the cases apart itself, as Max(r - x, 0) does for a pensioner."""
    choices = body.atoms(Relational, sympy.Min, sympy.Max, sympy.Heaviside)
    return any(broken.free_symbols <= choice.free_symbols for choice in choices)
