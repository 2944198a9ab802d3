"""A section whose results are typed as they would be at the command line, under --model standard."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from sympy import And, Basic, Expr

from symbolic_pensions import Section, chain, step
from symbolic_pensions.actuarial.standard import hypotheses, to_the_end
from symbolic_pensions.actuarial.standard.matching import matches
from symbolic_pensions.actuarial.standard.names import VALUES, called
from symbolic_pensions.document.chain import Chain
from symbolic_pensions.document.theorem import Theorem
from symbolic_pensions.parser import parse
from symbolic_pensions.parser.grammar import syntax_tree
from symbolic_pensions.parser.preparation import prepared
from symbolic_pensions.parser.scope import Names
from symbolic_pensions.parser.statements import as_statement

__tracebackhide__ = True  # a fault is reported at the line that states the result

NAMES = Names(VALUES, called)
_LINKS = {
    "=": Chain.equals,
    "<=": Chain.at_most,
    "<": Chain.less_than,
    ">=": Chain.at_least,
    ">": Chain.greater_than,
}
_LINK = re.compile(r"([<>]?=|[<>]) (.*)")

# A line of a proof: its text, then its reason, then the results that the reason cites at each {}.
Typed = str | tuple[Any, ...]


def typed(text: str) -> Basic:
    return parse(text, NAMES)


class Chapter(Section):
    def symbols(self, label: str, title: str, *names: str, says: str = "") -> None:
        self.definition(label, title, [typed(name) for name in names], says)

    def result(
        self,
        label: str,
        title: str,
        claim: str,
        *given: str,
        assume: Sequence[str] | None = (),
        proof: Sequence[Typed] = (),
        says: str = "",
        hints: Mapping[Any, Any] | None = None,
    ) -> Theorem:
        """A theorem, with the hypotheses that the model adds to it. With `assume=None` it has only its own.

        In `proof`, an expression starts a chain, a text that opens with a relation sign continues it, and a
        whole relation is a step. A cited result is taken at the values that fit the line.
        """
        lines = [(line, "") if isinstance(line, str) else line for line in proof]
        links = [_LINK.fullmatch(line[0]) for line in lines]
        texts = [
            claim,
            *given,
            *(link[2] if link else line[0] for link, line in zip(links, lines, strict=True)),
        ]
        reader, trees = prepared([as_statement(syntax_tree(text)) for text in texts], NAMES)
        statement, *rest = (None if tree.kind == "declaration" else reader.formula(tree) for tree in trees)
        own = [part for fact in rest[: len(given)] if fact is not None for part in _conjuncts(fact)]
        whole, facts = ({}, []) if assume is None else hypotheses([statement], assume, own)
        reader.scope.make_whole(whole)

        def meant(formula: Basic) -> Any:
            return to_the_end(reader.scope.adopt(formula))

        pieces: list[Any] = []
        for formula, link, (_, words, *cited) in zip(
            map(meant, rest[len(given) :]), links, lines, strict=True
        ):
            reason = (words, *cited) if cited else words
            if link:
                before = pieces[-1].links[-1][1] if pieces[-1].links else pieces[-1].start
                pieces[-1] = _LINKS[link[1]](pieces[-1], formula, reason, _fitted(cited, before, formula))
            elif isinstance(formula, Expr):
                pieces.append(chain(formula))
            else:
                pieces.append(step(formula, reason, _fitted(cited, formula)))
        stated = [*facts, *map(meant, own)]
        return self.theorem(
            label, title, meant(statement), given=stated, says=says, proof=pieces or None, hints=hints
        )


def _conjuncts(fact: Basic) -> Sequence[Basic]:
    return tuple(fact.args) if isinstance(fact, And) else [fact]


def _fitted(cited: Sequence[Theorem], *formulas: Basic) -> list[Any]:
    return [result.at(match.values) for result in cited for match in matches(result.statement, formulas)]
