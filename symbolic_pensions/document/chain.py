"""The lines of a proof, as a paper would print them. The prover closes the gap that each one leaves."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sympy import Basic, Expr, Rel, Symbol, sympify
from sympy.logic.boolalg import Boolean, BooleanAtom

from symbolic_pensions.document.place import Place, caller
from symbolic_pensions.document.wording import Prose, Wording
from symbolic_pensions.kernel.syntax import COLLAPSED, PYTHON_BOOL, forall
from symbolic_pensions.prover.result import Citation, Result


@dataclass(frozen=True, eq=False)
class Line:
    """A claim, why it holds, and the results that may be used for it."""

    claim: Basic
    reason: Wording
    using: tuple[Any, ...]
    place: Place


@dataclass(frozen=True, eq=False)
class Chain:
    """Expressions joined by relations. Each method returns a chain that is one link longer."""

    start: Expr
    ranges: tuple[Sequence[Any], ...] = ()
    links: tuple[tuple[str, Expr], ...] = ()
    lines: tuple[Line, ...] = ()

    def equals(self, value: Any, reason: Prose = "", using: Any = ()) -> "Chain":
        return self._link("==", value, reason, using)

    def less_than(self, value: Any, reason: Prose = "", using: Any = ()) -> "Chain":
        return self._link("<", value, reason, using)

    def at_most(self, value: Any, reason: Prose = "", using: Any = ()) -> "Chain":
        return self._link("<=", value, reason, using)

    def greater_than(self, value: Any, reason: Prose = "", using: Any = ()) -> "Chain":
        return self._link(">", value, reason, using)

    def at_least(self, value: Any, reason: Prose = "", using: Any = ()) -> "Chain":
        return self._link(">=", value, reason, using)

    def _link(self, relation: str, value: Any, reason: Prose, using: Any) -> "Chain":
        value = _expression(value)
        claim = Rel(self.links[-1][1] if self.links else self.start, value, relation, evaluate=False)
        line = step(forall(claim, *self.ranges) if self.ranges else claim, reason, using)
        return replace(self, links=(*self.links, (relation, value)), lines=(*self.lines, line))


def chain(start: Any, *ranges: Sequence[Any]) -> Chain:
    """Begin a chain at `start`. With ranges (variable, lower, upper), each link holds throughout them."""
    return Chain(_expression(start), ranges)


def step(claim: Basic, reason: Prose = "", using: Any = ()) -> Line:
    """A line of a proof that is not a link of a chain, such as a sign or a `forall`."""
    return Line(as_claim(claim), Wording.of(reason), as_cited(using), caller())


def flatten(items: Any) -> list[Any]:
    """The leaves of nested lists, tuples and dict values. Anything else is a leaf."""
    if isinstance(items, set | frozenset):
        raise TypeError("a set has no order, and output must be the same on every run: use a list")
    if isinstance(items, Mapping):
        items = items.values()
    if isinstance(items, Iterable) and not isinstance(items, str | Basic):
        return [leaf for item in items for leaf in flatten(item)]
    return [items]


def as_claim(claim: Any) -> Basic:
    if isinstance(claim, bool):
        raise TypeError(PYTHON_BOOL.format(claim))
    if isinstance(claim, BooleanAtom):
        raise ValueError(COLLAPSED.format(claim))
    if not isinstance(claim, Boolean) or isinstance(claim, Symbol):
        raise TypeError(f"expected a claim such as Eq(lhs, rhs), x > 0 or forall(...), not {claim!r}")
    return claim


def as_facts(given: Any) -> tuple[Basic, ...]:
    """Hypotheses, each once. One that sympy knows already, such as n > 0 for a positive n, says nothing."""
    facts = (fact for fact in flatten(given) if not (isinstance(fact, BooleanAtom) and fact))
    return tuple(dict.fromkeys(map(as_claim, facts)))


def as_cited(using: Any) -> tuple[Any, ...]:
    cited = tuple(flatten(using))
    for item in cited:
        if not isinstance(item, Result | Citation) and not hasattr(item, "citations"):
            raise TypeError(
                f"`using` takes theorems and proved results, not {item!r}. A fact goes in `given`."
            )
    return cited


def _expression(value: Any) -> Expr:
    if isinstance(value, str) or not isinstance(expression := sympify(value, strict=True), Expr):
        raise TypeError(f"a chain joins expressions, and {value!r} is not one")
    return expression
