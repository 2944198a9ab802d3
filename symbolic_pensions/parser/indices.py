"""A model's dummy indices. The j that its sums run over is whole, but a typed j need not be."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sympy import Product, Sum, Symbol

from symbolic_pensions.actuarial.quantity import Quantity
from symbolic_pensions.parser.grammar import Node


def idle_indices(nodes: Sequence[Node], vocabulary: Mapping[str, Any]) -> Iterator[str]:
    """The dummy indices that are typed, and never in an argument of one of the model's functions."""
    calls = (node for node in nodes if node.kind == "call" and node.name in vocabulary)
    as_arguments = {part.name for call in calls for part in call.walk() if part.kind == "name"}
    for name in {node.name for node in nodes if node.kind == "name"} - as_arguments:
        known = vocabulary.get(name)
        if isinstance(known, Symbol) and not getattr(known, "meaning", "") and _is_dummy(known, vocabulary):
            yield name


def _is_dummy(index: Symbol, vocabulary: Mapping[str, Any]) -> bool:
    quantities = [
        named
        for named in vocabulary.values()
        if isinstance(named, Quantity) or (isinstance(named, type) and issubclass(named, Quantity))
    ]
    if not index.is_integer or any(index in named.defaults for named in quantities):
        return False
    return any(index in total.variables for named in quantities for total in named.body.atoms(Sum, Product))
