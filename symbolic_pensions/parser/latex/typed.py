"""Pieces of the typed language's syntax tree, placed at the column of the LaTeX that they come from."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from symbolic_pensions.parser.grammar import Construction, Node, Translated


def node(at: Node, kind: str, *parts: Node, marks: Sequence[str] = ()) -> Node:
    return Translated(kind, tuple(marks), parts, at.text, at.column)


def name(at: Node, spelling: str) -> Node:
    return node(at, "name", marks=[spelling])


def number(at: Node, value: int) -> Node:
    return node(at, "number", marks=[str(value)])


def call(at: Node, function: str, *arguments: Node) -> Node:
    return node(at, "call", *arguments, marks=[function])


def joined(first: Node, sign: str, second: Node) -> Node:
    """Two expressions with +, -, *, / or a comparison between them."""
    kind = "sum" if sign in "+-" else "product" if sign in "*/" else "relation"
    return node(first, kind, first, second, marks=[sign])


def all_of(parts: Sequence[Node]) -> Node:
    return parts[0] if len(parts) == 1 else node(parts[0], "both", *parts)


def standard(at: Node, function: Callable[..., Any], *arguments: Node, **keywords: Any) -> Node:
    """A call of a function of the standard vocabulary. A keyword that is None is left out."""
    formulas = {keyword: value for keyword, value in keywords.items() if isinstance(value, Node)}
    options = tuple(
        (key, value) for key, value in keywords.items() if key not in formulas and value is not None
    )
    parts = (*arguments, *formulas.values())
    return Construction("construction", (), parts, at.text, at.column, function, tuple(formulas), options)


def rewritten(tree: Node, change: Callable[[Node], Node]) -> Node:
    """With `change` applied to every node, from the leaves up."""
    return change(replace(tree, parts=tuple(rewritten(part, change) for part in tree.parts)))


def names_in(tree: Node) -> set[str]:
    return {part.name for part in tree.walk() if part.kind == "name"}


def with_value(tree: Node, variable: str, value: Node) -> Node:
    return rewritten(tree, lambda part: value if part.kind == "name" and part.name == variable else part)


def with_parts(tree: Node, *parts: Node) -> Node:
    return replace(tree, parts=parts)
