"""A name of its own for each bound variable that needs one.

In the typed language a name is one thing throughout. In a paper, the i of a sum is not the rate of interest,
and the t of an integral is not whole just because a sum elsewhere runs over t.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count

from symbolic_pensions.parser.grammar import Node
from symbolic_pensions.parser.latex.typed import names_in

_WHOLE = ("sum", "product")
_BINDERS = (*_WHOLE, "integral", "limit")


def with_distinct_variables(trees: Sequence[Node], meant: Collection[str], notes: list[str]) -> list[Node]:
    """`meant` has the names that have a meaning already."""
    taken = {*meant, *(name for tree in trees for name in names_in(tree))}
    free = {name for tree in trees for name in _free(tree)}
    totals = [node for tree in trees for node in tree.walk() if _binds(node) and node.name in _WHOLE]
    whole = {name for total in totals for part in total.parts[1:] for name in names_in(part)}

    def visit(node: Node) -> Node:
        node = replace(node, parts=tuple(map(visit, node.parts)))
        if not _binds(node):
            return node
        body, variable, *ends = node.parts
        old, is_index = variable.name, node.name in _WHOLE
        is_the_rate = old == "i" and not is_index  # in a limit or an integral, it is interest that moves
        if is_the_rate or (old not in meant and old not in (free if is_index else whole)):
            return node
        new = next(name for n in count(1) if (name := f"{old}_{n}") not in taken)
        taken.add(new)
        notes.append(f"{old} has a meaning outside this {node.name}, so inside it is called {new}.")
        return replace(node, parts=(_renamed(body, old, new), _renamed(variable, old, new), *ends))

    return list(map(visit, trees))


def _binds(node: Node) -> bool:
    return node.kind == "call" and node.name in _BINDERS


def _free(node: Node) -> Iterator[str]:
    if node.kind == "name":
        yield node.name
    if _binds(node):
        yield from (name for name in _free(node.parts[0]) if name != node.parts[1].name)
    for part in node.parts[2:] if _binds(node) else node.parts:
        yield from _free(part)


def _renamed(node: Node, old: str, new: str) -> Node:
    if node.kind == "name" and node.name == old:
        return replace(node, marks=(new,))
    return replace(node, parts=tuple(_renamed(part, old, new) for part in node.parts))
