"""From typed texts to a claim and its facts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sympy import And, Basic, Tuple

from symbolic_pensions.parser.definitions import one_point_notes
from symbolic_pensions.parser.grammar import Node
from symbolic_pensions.parser.preparation import prepared
from symbolic_pensions.parser.reader import Reader
from symbolic_pensions.parser.scope import Scope
from symbolic_pensions.parser.statements import as_statement, premises_apart
from symbolic_pensions.parser.texts import Texts, read_texts
from symbolic_pensions.parser.unevaluated import connective, implication


@dataclass(frozen=True)
class Problem:
    """A claim, or a Tuple of expressions, and its facts, read with one table of names."""

    claim: Basic
    given: tuple[Basic, ...]
    scope: Scope
    premises: tuple[Basic, ...] = ()  # the A of `A implies B`, which is among `given`; the claim is B
    is_latex: bool = False

    def stated(self, claim: Basic) -> Basic:
        """`claim` with the premises in front, as it was typed."""
        for premise in reversed(self.premises):
            claim = implication(premise, claim)
        return claim


def parse(text: str, names: Mapping[str, Any] | None = None, latex: bool = False) -> Basic:
    """One expression or claim. `names` gives the symbols, functions and quantities that are known already."""
    texts = read_texts([text], [], names or {}, latex)
    if texts.is_latex and texts.subjects[0].kind == "implication":  # its conditions may make a name whole
        problem = parse_problem(text, (), names, latex)
        return problem.stated(problem.claim)
    reader, (tree,) = prepared([as_statement(texts.subjects[0])], texts.names)
    return reader.formula(tree)


def parse_problem(
    claim: str, given: Sequence[str] = (), names: Mapping[str, Any] | None = None, latex: bool = False
) -> Problem:
    """A claim, with facts, declarations and definitions."""
    texts = read_texts([claim], given, names or {}, latex)
    conclusion, premises = premises_apart(as_statement(texts.subjects[0]))
    reader, (tree, *facts) = prepared([conclusion, *premises, *map(as_statement, texts.facts)], texts.names)
    problem = _with_facts(reader.claim(tree), facts, reader, texts)
    stated = (_relations([premise], reader) for premise in facts[: len(premises)])
    return replace(problem, premises=tuple(connective(And, parts) for parts in stated if parts))


def parse_expressions(
    expressions: Sequence[str],
    given: Sequence[str] = (),
    names: Mapping[str, Any] | None = None,
    latex: bool = False,
) -> Problem:
    """As `parse_problem`, with a Tuple of expressions in place of the claim."""
    texts = read_texts(expressions, given, names or {}, latex)
    reader, trees = prepared([*texts.subjects, *map(as_statement, texts.facts)], texts.names)
    subjects, facts = trees[: len(expressions)], trees[len(expressions) :]
    return _with_facts(Tuple(*map(reader.expression, subjects)), facts, reader, texts)


def _with_facts(subject: Basic, typed: Sequence[Node], reader: Reader, texts: Texts) -> Problem:
    given = _relations(typed, reader)
    reader.scope.notes += [*texts.notes, *one_point_notes(subject, given)]
    return Problem(subject, given, reader.scope, is_latex=texts.is_latex)


def _relations(typed: Sequence[Node], reader: Reader) -> tuple[Basic, ...]:
    facts = [part for fact in typed for part in (fact.parts if fact.kind == "both" else [fact])]
    relations = [reader.claim(fact) for fact in facts if fact.kind not in ("declaration", "definition")]
    for declaration in (fact for fact in facts if fact.kind == "declaration"):
        reader.check_declaration(declaration)
    parts = (
        part for relation in relations for part in (relation.args if relation.func is And else [relation])
    )
    return tuple(dict.fromkeys(parts))
