"""Which calls are declarations or named facts, and what they say of the names in them.

continuous(h) declares h where a relation is expected. Inside an expression it is the user's own function.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from symbolic_pensions.kernel.facts import ConstantForce, UniformDeaths
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.parser.grammar import Node

PROPERTIES = {"integer": "integer", "whole": "integer", "positive": "positive", "nonnegative": "nonnegative"}
KINDS = (Kind.LIFE_TABLE, Kind.CONTINUOUS, Kind.PIECEWISE)  # each implies those after it
TABLE_FACTS = {"uniform_deaths": UniformDeaths, "constant_force": ConstantForce}


def as_statement(node: Node) -> Node:
    """`node` where a relation is expected, with its declarations and named facts marked as such."""
    if node.kind in ("implication", "either", "both"):
        return replace(node, parts=tuple(map(as_statement, node.parts)))
    if node.kind != "call":
        return node
    if node.name == "forall":
        return replace(node, parts=(as_statement(node.parts[0]), *node.parts[1:]))
    if node.name in (*PROPERTIES, *KINDS):
        return replace(node, kind="declaration")
    return replace(node, kind="fact") if node.name in (*TABLE_FACTS, "smooth_at") else node


def quantified_part(node: Node) -> Node | None:
    """The first forall, converges or named fact in `node`."""
    calls = (part for part in node.walk() if part.kind in ("call", "fact"))
    return next((call for call in calls if call.kind == "fact" or call.name in ("forall", "converges")), None)


def premises_apart(claim: Node) -> tuple[Node, list[Node]]:
    """`A implies B` as the claim B and the fact A. So B has to make sense only where A holds."""
    if claim.kind != "implication":
        return claim, []
    premise, rest = claim.parts
    conclusion, premises = premises_apart(rest)
    return conclusion, [premise, *premises]


def properties_shown(nodes: Sequence[Node], whole_bounds: bool) -> Iterator[tuple[str, str]]:
    """Pairs such as ("n", "integer"), from declarations and from the ranges of sums."""
    if whole_bounds:
        yield from ((name, "integer") for name in _bounds_through_definitions(nodes))
    for node in nodes:
        if node.kind == "declaration" and node.name in PROPERTIES:
            yield from ((part.name, PROPERTIES[node.name]) for part in node.parts if part.kind == "name")
        elif node.kind == "call" and node.name in ("sum", "product"):
            whole = node.parts[1:] if whole_bounds else node.parts[1:2]
            yield from ((name, "integer") for part in whole for name in _terms_of(part))


def _bounds_through_definitions(nodes: Sequence[Node]) -> Iterator[str]:
    """With a(n) := sum(v^k, k, 1, n), the m of a(m) is in the bound of a sum."""
    definitions = {node.parts[0].name: node.parts for node in nodes if node.kind == "definition"}

    def bounds(inside: Sequence[Node], entered: frozenset[str]) -> Iterator[str]:
        for call in (node for node in inside if node.kind == "call"):
            if call.name in ("sum", "product"):
                yield from (name for part in call.parts[2:] for name in _terms_of(part))
            elif call.name in definitions.keys() - entered:
                target, body = definitions[call.name]
                whole = set(bounds(body.walk(), entered | {call.name}))
                for parameter, argument in zip(target.parts, call.parts, strict=False):
                    if parameter.kind == "name" and parameter.name in whole:
                        yield from _terms_of(argument)

    return bounds(nodes, frozenset())


def kinds_shown(nodes: Iterable[Node]) -> Iterator[tuple[Node, Kind | None]]:
    """Each name that is given a kind. A fact about a table gives None: any kind that allows kinks."""
    for node in nodes:
        if node.kind == "declaration" and node.name in KINDS:
            yield from ((part, Kind(node.name)) for part in node.parts if part.kind == "name")
        elif node.kind == "fact" and node.name in TABLE_FACTS and node.parts[0].kind == "name":
            yield node.parts[0], None


def _terms_of(bound: Node) -> list[str]:
    """The symbols that make up a sum's bound. The x of floor(x) or of x/2 is not among them."""
    if bound.kind == "name":
        return [bound.name]
    keeps_whole = bound.name in ("min", "max", "abs") if bound.kind == "call" else "/" not in bound.marks
    return [name for part in bound.parts for name in _terms_of(part)] if keeps_whole else []
