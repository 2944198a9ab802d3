"""Formulas as a graph in which equal subexpressions are one object, so that each is computed once.

Building a node costs microseconds, and nothing is rewritten on the strength of a symbol's assumptions.

    op                        args                            data
    constant                                                  a Fraction, or an infinite or nan float
    variable                                                  its number
    add, multiply, power      operands
    elementary, step          argument                        the function's name
    whole                     argument, made whole if only rounding keeps it from that
    call                      arguments                       a SuppliedFunction
    compare                   left, right                     "<", "<=", "==" and so on
    logic                     operands                        "And", "Or", "Not" or "Xor"
    extreme                   left, right                     "Min" or "Max"
    piecewise                 value, condition, value, ...
    integral, sum, product    body, lower, upper              a Binder
    let, derivative, limit    body, point                     a Binder
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple
from weakref import WeakValueDictionary


class Binder(NamedTuple):
    """The variable that a node binds in its first argument."""

    variable: int
    name: str
    whole: bool = False
    sides: tuple[int, ...] = ()  # from which a limit is approached


class Node:
    """Make one with `node`, never directly: nodes compare by identity."""

    __slots__ = ("__weakref__", "args", "data", "free", "op")

    def __init__(self, op: str, args: tuple["Node", ...], data: Any) -> None:
        self.op, self.args, self.data = op, args, data
        free = [arg.free for arg in args]
        if isinstance(data, Binder):
            free[0] -= {data.variable}
        self.free: frozenset[int] = frozenset([data]) if op == "variable" else frozenset().union(*free)


_NODES: WeakValueDictionary[tuple[Any, ...], Node] = WeakValueDictionary()


def node(op: str, *args: Node, data: Any = None) -> Node:
    key = (op, data, *map(id, args))
    found = _NODES.get(key)
    if found is None:
        found = _NODES[key] = Node(op, args, data)
    return found


def constant(value: Fraction | float) -> Node:
    return node("constant", data=Fraction(value) if isinstance(value, int) else value)


ZERO, ONE, MINUS_ONE = constant(0), constant(1), constant(-1)
TRUE = node("compare", ZERO, ZERO, data="==")


def rational(formula: Node) -> Fraction | None:
    return formula.data if isinstance(formula.data, Fraction) else None


def is_exp(formula: Node) -> bool:
    return formula.op == "elementary" and formula.data == "exp"


def operands(op: str, formulas: Iterable[Node]) -> list[Node]:
    """The formulas, with each one that is itself an `op` replaced by its operands."""
    return [part for formula in formulas for part in (formula.args if formula.op == op else (formula,))]


def add(*terms: Node) -> Node:
    offset, rest = Fraction(0), []
    for term in operands("add", terms):
        if rational(term) is None:
            rest.append(term)
        else:
            offset += term.data
    if offset or not rest:
        rest.append(constant(offset))
    return rest[0] if len(rest) == 1 else node("add", *rest)


def subtract(left: Node, right: Node) -> Node:
    return add(left, multiply(MINUS_ONE, right))


def multiply(*factors: Node) -> Node:
    """Exponents are added before they are used, so that a ratio of two tiny survivals does not underflow."""
    scale, logarithms = Fraction(1), []
    exponents: dict[Node, list[Node]] = {}
    for factor in operands("multiply", factors):
        if rational(factor) is not None:
            scale *= factor.data
        elif is_exp(factor):
            logarithms.append(factor.args[0])
        else:
            base, exponent = factor.args if factor.op == "power" else (factor, ONE)
            exponents.setdefault(base, []).append(exponent)
    rest = [power(base, each[0] if len(each) == 1 else add(*each)) for base, each in exponents.items()]
    if logarithms:
        rest.append(exp(add(*logarithms)))
    rest = [factor for factor in (constant(scale), *rest) if factor is not ONE] or [ONE]
    return rest[0] if len(rest) == 1 else node("multiply", *rest)


def power(base: Node, exponent: Node) -> Node:
    if exponent is ONE or base is ONE:
        return base
    if exponent is ZERO:
        return ONE
    if is_exp(base):
        return exp(multiply(exponent, base.args[0]))
    if is_whole(exponent):
        if rational(base) and abs(exponent.data) <= 64:
            return constant(base.data**exponent.data)
        if base.op == "multiply":
            return multiply(*(power(factor, exponent) for factor in base.args))
        if base.op == "power":
            return power(base.args[0], multiply(exponent, base.args[1]))
    return node("power", base, exponent)


def exp(exponent: Node) -> Node:
    return ONE if exponent is ZERO else node("elementary", exponent, data="exp")


def is_whole(formula: Node) -> bool:
    return rational(formula) is not None and formula.data.denominator == 1


def affine(formula: Node, variable: int) -> tuple[Node, Node] | None:
    """(slope, offset) if the formula is slope * variable + offset."""
    if variable not in formula.free:
        return ZERO, formula
    if formula.op == "variable":
        return ONE, ZERO
    if formula.op == "add":
        lines = [line for term in formula.args if (line := affine(term, variable))]
        if len(lines) == len(formula.args):
            return add(*(slope for slope, _ in lines)), add(*(offset for _, offset in lines))
    if formula.op == "multiply":
        moving = [factor for factor in formula.args if variable in factor.free]
        fixed = [factor for factor in formula.args if variable not in factor.free]
        if len(moving) == 1 and (line := affine(moving[0], variable)):
            return multiply(*fixed, line[0]), ZERO if line[1] is ZERO else multiply(*fixed, line[1])
    return None


def descendants(formula: Node) -> Iterator[Node]:
    """The formula and everything in it, each once."""
    seen, waiting = {formula}, [formula]
    while waiting:
        yield (current := waiting.pop())
        fresh = [arg for arg in current.args if arg not in seen]
        seen.update(fresh)
        waiting += fresh
