"""Take out of an integral or sum what differs from member to member, as commutation columns do.

The sum of v^(k-x) l(k)/l(x) is v^-x/l(x) times the sum of v^k l(k), whose terms serve every age x.
"""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache

from symbolic_pensions.numeric.nodes import (
    MINUS_ONE,
    ONE,
    Binder,
    Node,
    add,
    affine,
    constant,
    descendants,
    exp,
    is_exp,
    is_whole,
    multiply,
    node,
    power,
    rational,
    subtract,
)
from symbolic_pensions.numeric.singularities import denominators

MOST_TERMS = 16
# If one factor of a separated term is larger, the other may have underflowed.
LARGEST_FACTOR = 1e120
Terms = list[tuple[Node, Node]]


@lru_cache(maxsize=1024)
def separate(total: Node, varying: frozenset[int]) -> Terms | None:
    """Pairs (factor, total) whose products add up to `total`, if that rids its body of a varying symbol."""
    body, lower, upper = total.args
    variable = total.data.variable
    if total.op == "product" or _left_varying(body, variable, varying) == body.free & varying - {variable}:
        return None
    terms = _split(body, frozenset([variable]), varying)
    return [(outside, node(total.op, inside, lower, upper, data=total.data)) for outside, inside in terms]


@lru_cache(maxsize=1024)
def shift(total: Node, varying: frozenset[int]) -> Node | None:
    """An integral over duration t as one over age x + t, if more of its body is then the same for all x."""
    (body, lower, upper), variable = total.args, total.data.variable
    if total.op != "integral" or not (left := _left_varying(body, variable, varying)):
        return None
    for part in descendants(body):
        line = affine(part, variable) if part.op == "add" and part.free & left else None
        if line and rational(line[0]) and line[1].free <= total.free:
            offset = multiply(line[1], power(line[0], MINUS_ONE))
            shifted = moved(body, variable, offset)
            if _left_varying(shifted, variable, varying) < left:
                return node(
                    "integral",
                    shifted,
                    _collected(add(lower, offset)),
                    _collected(add(upper, offset)),
                    data=total.data,
                )
    return None


def _left_varying(body: Node, variable: int, varying: frozenset[int]) -> frozenset[int]:
    terms = _split(body, frozenset([variable]), varying)
    return frozenset().union(*(inside.free for _, inside in terms)) & varying - {variable}


def moved(formula: Node, variable: int, offset: Node) -> Node:
    """The formula with variable - offset for the variable."""
    if variable not in formula.free:
        return formula
    if line := affine(formula, variable):
        rest = _collected(subtract(line[1], multiply(line[0], offset)))
        return add(multiply(line[0], node("variable", data=variable)), rest)
    args = [moved(arg, variable, offset) for arg in formula.args]
    if isinstance(formula.data, Binder) and formula.data.variable == variable:
        args[0] = formula.args[0]
    build = {"add": add, "multiply": multiply}.get(formula.op)
    return build(*args) if build else node(formula.op, *args, data=formula.data)


def _collected(formula: Node) -> Node:
    """The formula with like terms added up, so that (x + 1) - x has no x."""
    weights: dict[Node, Fraction] = defaultdict(Fraction)
    waiting = [(Fraction(1), formula)]
    while waiting:
        weight, term = waiting.pop()
        if term.op == "add":
            waiting += [(weight, arg) for arg in term.args]
        elif term.op == "multiply" and rational(term.args[0]):
            waiting.append((weight * term.args[0].data, multiply(*term.args[1:])))
        else:
            weights[term] += weight
    return add(*(multiply(constant(weight), term) for term, weight in weights.items() if weight))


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
