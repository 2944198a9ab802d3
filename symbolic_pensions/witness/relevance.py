"""Which hypotheses bear on a claim, so that neither their order nor an idle one changes the search."""

from collections.abc import Iterable, Sequence
from typing import Any

from sympy import Symbol, default_sort_key

from symbolic_pensions.witness.clauses import Clause, functions_in


def in_standard_order(facts: Iterable[Clause]) -> list[Clause]:
    """Each fact once, the simplest first."""
    return sorted(dict.fromkeys(facts), key=lambda fact: [default_sort_key(part) for part in fact.parts])


def relevant_and_idle(facts: Sequence[Clause], claims: Sequence[Clause]) -> tuple[list[Clause], list[Clause]]:
    """An idle fact can usually be met afterwards, by choosing names that the claim does not depend on.

    For a claim about f(x), q < r is idle. So are p > 0 and f(p) < 100, if no other fact has p in it.
    """
    claimed = _names(claims)
    relevant = _connected(facts, claimed)
    while spare := next(filter(None, (_spare(relevant, name) for name in _names(relevant) - claimed)), None):
        relevant = _connected([fact for fact in relevant if fact not in spare], claimed)
    return relevant, [fact for fact in facts if fact not in relevant]


def _names(statements: Iterable[Clause]) -> set[Any]:
    return {name for clause in statements for name in (*clause.symbols, *functions_in(clause.parts))}


def _connected(facts: Sequence[Clause], names: set[Any]) -> list[Clause]:
    """The facts that have one of the names, or share a name with such a fact, and so on."""
    found = [fact for fact in facts if _names([fact]) & names]
    wider = names | _names(found)
    return found if wider == names else _connected(facts, wider)


def _spare(facts: Sequence[Clause], name: Any) -> list[Clause]:
    """The facts about `name`, if only one ties it to other names, and choosing `name` can meet that one."""
    about = [fact for fact in facts if name in _names([fact])]
    ties = [fact for fact in about if _names([fact]) != {name}]
    if len(ties) != 1 or len(ties[0].options) > 1 or (ties[0].ranges and isinstance(name, Symbol)):
        return []
    (relation,) = ties[0].options
    is_defined = len(about) == 1 and name in relation.args
    return about if relation.rel_op != "==" or is_defined else []
