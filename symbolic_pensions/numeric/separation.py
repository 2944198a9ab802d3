"""Take out of an integral or sum what differs from member to member, as commutation columns do.

The sum of v^(k-x) l(k)/l(x) is v^-x/l(x) times the sum of v^k l(k), whose terms serve every age x.
"""

from functools import lru_cache

from symbolic_pensions.numeric.nodes import (
    ONE,
    Node,
    add,
    exp,
    is_exp,
    is_whole,
    multiply,
    node,
    power,
)
from symbolic_pensions.numeric.singularities import denominators

MOST_TERMS = 16
Terms = list[tuple[Node, Node]]


@lru_cache(maxsize=1024)
def separate(total: Node, varying: frozenset[int]) -> Terms | None:
    """Pairs (factor, total) whose products add up to `total`, if that frees its body of a varying variable."""
    body, lower, upper = total.args
    terms = _split(body, frozenset([total.data.variable]), varying)
    left = frozenset().union(*(inside.free for _, inside in terms))
    if total.op == "product" or not left & varying < body.free & varying:
        return None
    return [(outside, node(total.op, inside, lower, upper, data=total.data)) for outside, inside in terms]


def _split(formula: Node, bound: frozenset[int], varying: frozenset[int]) -> Terms:
    """Pairs (outside, inside) whose products add up to the formula; `outside` has no bound variable."""
    if formula.free.isdisjoint(bound):
        return [(formula, ONE)]
    terms = _split_operation(formula, bound, varying - bound) if formula.free & varying - bound else None
    return terms if terms and len(terms) <= MOST_TERMS else [(ONE, formula)]


def _split_operation(formula: Node, bound: frozenset[int], varying: frozenset[int]) -> Terms | None:
    args = formula.args
    if formula.op == "add":
        return [term for arg in args for term in _split(arg, bound, varying)]
    if formula.op == "multiply":
        return _split_product(formula, bound, varying)
    if is_exp(formula):
        outside, inside = _split_exponent(args[0], bound, varying)
        return [(exp(outside), exp(inside))]
    if formula.op == "power" and args[0].free.isdisjoint(bound):
        outside, inside = _split_exponent(args[1], bound, varying)
        return [(power(args[0], outside), power(args[0], inside))]
    if formula.op == "power" and is_whole(args[1]):
        (outside, inside), *more = _split(args[0], bound, varying)
        return None if more else [(power(outside, args[1]), power(inside, args[1]))]
    if formula.op in ("integral", "sum"):
        terms = _split(args[0], bound | {formula.data.variable}, varying)
        return [
            (outside, node(formula.op, inside, *args[1:], data=formula.data)) for outside, inside in terms
        ]
    return None


def _split_product(product: Node, bound: frozenset[int], varying: frozenset[int]) -> Terms | None:
    # A denominator stays beside a difference that may vanish with it, as in (1 - exp(-δt))/δ.
    differences = [arg for arg in product.args if arg.op == "add" and arg.free & bound]
    kept = {base for base, _ in denominators(product) if any(base.free <= arg.free for arg in differences)}
    terms = [(ONE, ONE)]
    for factor in product.args:
        stays = factor.op == "power" and factor.args[0] in kept
        more = [(ONE, factor)] if stays else _split(factor, bound, varying)
        terms = [(multiply(a, c), multiply(b, d)) for a, b in terms for c, d in more]
        if len(terms) > MOST_TERMS:
            return None
    return terms


def _split_exponent(exponent: Node, bound: frozenset[int], varying: frozenset[int]) -> tuple[Node, Node]:
    terms = _split(exponent, bound, varying)
    outside = add(*(factor for factor, inside in terms if inside is ONE))
    return outside, add(*(multiply(factor, inside) for factor, inside in terms if inside is not ONE))
