"""From typed texts to a claim and its facts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sympy import And, Basic

from symbolic_pensions.parser.grammar import syntax_tree
from symbolic_pensions.parser.preparation import prepared
from symbolic_pensions.parser.scope import Scope
from symbolic_pensions.parser.statements import as_statement


@dataclass(frozen=True)
class Problem:
    """A claim and its facts, read with one table of names."""

    claim: Basic
    given: tuple[Basic, ...]
    scope: Scope


def parse(text: str, names: Mapping[str, Any] | None = None) -> Basic:
    """One expression or claim. `names` gives the symbols, functions and quantities that are known already."""
    reader, (tree,) = prepared([as_statement(syntax_tree(text))], names or {})
    return reader.formula(tree)


def parse_problem(claim: str, given: Sequence[str] = (), names: Mapping[str, Any] | None = None) -> Problem:
    """A claim, with facts and declarations."""
    trees = [as_statement(syntax_tree(text)) for text in (claim, *given)]
    reader, (tree, *typed) = prepared(trees, names or {})
    facts = [part for fact in typed for part in (fact.parts if fact.kind == "both" else [fact])]
    statement = reader.claim(tree)
    relations = [reader.claim(fact) for fact in facts if fact.kind != "declaration"]
    for declaration in (fact for fact in facts if fact.kind == "declaration"):
        reader.check_declaration(declaration)
    parts = (
        part for relation in relations for part in (relation.args if relation.func is And else [relation])
    )
    return Problem(statement, tuple(dict.fromkeys(parts)), reader.scope)
