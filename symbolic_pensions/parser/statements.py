"""Which calls are declarations or named facts, and what they say of the names in them.

continuous(h) declares h where a relation is expected. Inside an expression it is the user's own function.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from symbolic_pensions.kernel.facts import ConstantForce, UniformDeaths
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.parser.grammar import Node

PROPERTIES = {"integer": "integer", "whole": "integer", "positive": "positive", "nonnegative": "nonnegative"}
KINDS = (Kind.LIFE_TABLE, Kind.CONTINUOUS, Kind.PIECEWISE)  # each implies those after it
TABLE_FACTS = {"uniform_deaths": UniformDeaths, "constant_force": ConstantForce}


def as_statement(node: Node) -> Node:
    """`node` where a relation is expected, with its declarations and named facts marked as such."""
    if node.kind in ("either", "both"):
        return replace(node, parts=tuple(map(as_statement, node.parts)))
    if node.kind != "call":
        return node
    if node.name == "forall":
        return replace(node, parts=(as_statement(node.parts[0]), *node.parts[1:]))
    if node.name in (*PROPERTIES, *KINDS):
        return replace(node, kind="declaration")
    return replace(node, kind="fact") if node.name in (*TABLE_FACTS, "smooth_at") else node


def properties_shown(nodes: Iterable[Node], whole_bounds: bool) -> Iterator[tuple[str, str]]:
    """Pairs such as ("n", "integer"), from declarations and from the ranges of sums."""
    for node in nodes:
        if node.kind == "declaration" and node.name in PROPERTIES:
            yield from ((part.name, PROPERTIES[node.name]) for part in node.parts if part.kind == "name")
        elif node.kind == "call" and node.name in ("sum", "product"):
            whole = node.parts[1:] if whole_bounds else node.parts[1:2]
            yield from ((name, "integer") for part in whole for name in _terms_of(part))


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
