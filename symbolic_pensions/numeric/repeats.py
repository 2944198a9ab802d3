"""A large census repeats its whole ages. These are the means to compute each combination of them once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from symbolic_pensions.numeric.arithmetic import Array
from symbolic_pensions.numeric.duals import Dual, Number
from symbolic_pensions.numeric.nodes import ONE, Node, node, operands


class Whole(NamedTuple):
    """Whole numbers in a short range: each is `least` plus its label, and the labels are below `span`."""

    labels: Array
    least: int
    span: int


def as_whole(values: Number) -> Whole | None:
    if isinstance(values, Dual) or values.dtype == object or values[-1] % 1:
        return None
    whole = values.astype(np.intp, copy=False)
    if whole is not values and (whole != values).any():
        return None
    least, greatest = int(whole.min()), int(whole.max())
    if greatest - least >= len(whole):
        return None
    if 0 <= 2 * least <= greatest:  # ages are small enough to be their own labels
        return Whole(whole, 0, greatest + 1)
    return Whole(whole - least, least, greatest - least + 1)


def combined(wholes: Iterable[Whole]) -> Array:
    """A label for each row's combination, with a digit for each variable."""
    first, *others = wholes
    labels = first.labels
    for whole in others:
        labels = labels * whole.span + whole.labels
    return labels


def compact(labels: Array, bound: int) -> tuple[Array, int]:
    """Renumber labels below `bound` so that none is unused."""
    if bound > 8 * len(labels):
        used, labels = np.unique(labels, return_inverse=True)
        return labels, len(used)
    present = np.zeros(bound, dtype=bool)
    present[labels] = True
    return (labels, bound) if present.all() else ((np.cumsum(present) - 1)[labels], int(present.sum()))


def regrouped(formula: Node, few: Callable[[frozenset[int]], bool]) -> Node:
    """pay*f(x) - pay*g(x)*h(y) as pay*(f(x) - g(x)*h(y)), so that only one column is spread over the rows.

    `few` says whether some variables have few combinations.
    """
    by_rest: dict[tuple[Node, ...], list[Node]] = defaultdict(list)
    for term in operands("add", [formula]):
        shared, rest, variables = [], [], frozenset[int]()
        for factor in operands("multiply", [term]):
            if few(variables | factor.free):
                shared.append(factor)
                variables |= factor.free
            else:
                rest.append(factor)
        by_rest[tuple(rest)].append(_joined("multiply", shared))
    return _joined(
        "add", [_joined("multiply", [_joined("add", each), *rest]) for rest, each in by_rest.items()]
    )


def _joined(op: str, args: Sequence[Node]) -> Node:
    """Unlike `add` and `multiply`, it keeps the brackets."""
    args = [arg for arg in args if op == "add" or arg is not ONE] or [ONE]
    return node(op, *args) if len(args) > 1 else args[0]
