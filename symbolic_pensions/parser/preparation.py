"""What is settled over all the texts of a command before any is read: whose each name is, and each comma."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from symbolic_pensions.parser.commas import refuse_doubtful_commas, refuse_doubtful_list
from symbolic_pensions.parser.definitions import define
from symbolic_pensions.parser.doubts import doubts
from symbolic_pensions.parser.familiar import respelt, spellings
from symbolic_pensions.parser.grammar import Node, Translated
from symbolic_pensions.parser.reader import BUILT_INS, RESERVED, RESERVED_UNLESS_MODELLED, Reader
from symbolic_pensions.parser.scope import Scope

_SPELLINGS = spellings(BUILT_INS)


def prepared(
    trees: Sequence[Node], vocabulary: Mapping[str, Any], whole_bounds: bool = True
) -> tuple[Reader, list[Node]]:
    """A reader for the trees, which knows the definitions among them, and the trees as it is to read them."""
    nodes = [node for tree in trees for node in tree.walk()]
    chosen = {*_set_or_declared(nodes), *_called_as_their_own(nodes)} - {*RESERVED, *RESERVED_UNLESS_MODELLED}
    own_functions = chosen | {name for name, meaning in vocabulary.items() if isinstance(meaning, type)}
    built_ins = {
        name: read for name, read in BUILT_INS.items() if name in RESERVED or name not in own_functions
    }
    meant = {spelling: name for spelling, name in _SPELLINGS.items() if name in built_ins}
    trees, notes = respelt(trees, meant, {*chosen, *vocabulary})

    nodes = [node for tree in trees for node in tree.walk()]
    reader = Reader(Scope(trees, vocabulary, whole_bounds), built_ins)
    _check_commas(nodes, reader)
    settled = {*vocabulary, *(node.parts[0].name for node in nodes if node.kind in ("setting", "definition"))}
    own = {node.parts[0].name for node in nodes if node.kind == "definition"}
    settled |= {n.name for n in nodes if n.kind == "call" and n.name not in own and reader.scope.on_demand(n)}
    reader.scope.notes += notes + list(doubts(nodes, settled))
    reader.scope.notes += [
        f"{name} is an arbitrary function here, and not the built-in {_SPELLINGS[name]}."
        for name in sorted(chosen - settled)
        if name in _SPELLINGS and any(node.kind == "call" and node.name == name for node in nodes)
    ]
    define(reader, [tree for tree in trees if tree.kind == "definition"])
    return reader, trees


def _set_or_declared(nodes: Sequence[Node]) -> Iterator[str]:
    for node in nodes:
        if node.kind in ("setting", "definition", "declaration", "fact"):
            named = node.parts if node.kind == "declaration" else node.parts[:1]
            yield from (part.name for part in named if part.kind in ("name", "call"))


def _called_as_their_own(nodes: Sequence[Node]) -> Iterator[str]:
    """Limit(t) and Exp(x, t) cannot be the built-ins, and look like a benefit's limit and expenses."""
    for node in nodes:
        if node.kind == "call" and node.name in _SPELLINGS:
            looks_arbitrary = len(node.parts) == 1 or all(part.kind == "name" for part in node.parts)
            if looks_arbitrary and len(node.parts) not in BUILT_INS[_SPELLINGS[node.name]].counts:
                yield node.name


def _check_commas(nodes: Sequence[Node], reader: Reader) -> None:
    calls = [node for node in nodes if node.kind == "call" and not isinstance(node, Translated)]
    # One call with no number among its arguments shows how many a function takes.
    shown = {
        (call.name, len(call.parts))
        for call in calls
        if all(part.kind in ("name", "call") for part in call.parts[1:])
    }
    for call in calls:
        count = len(call.parts)
        if call.name == "if":
            known = count % 2 == 1
        elif built_in := reader.built_ins.get(call.name):
            known = count in built_in.counts and count - 1 not in built_in.counts
        else:
            arity = getattr(reader.scope.vocabulary.get(call.name), "arity", None)
            known = count == arity or (call.name, count) in shown
        refuse_doubtful_commas(call, known)
    for node in nodes:
        if node.kind == "values":
            refuse_doubtful_list(node)
