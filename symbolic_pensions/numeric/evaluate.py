"""The value of each kind of node."""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce

import numpy as np

from symbolic_pensions.numeric import duals, elementary, nodes
from symbolic_pensions.numeric.duals import Number
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.limits import limit
from symbolic_pensions.numeric.nodes import Node
from symbolic_pensions.numeric.singularities import denominators, repaired
from symbolic_pensions.numeric.totals import total

RELATIONS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
CONNECTIVES = {"And": operator.and_, "Or": operator.or_, "Xor": operator.xor}


def compute(formula: Node, frame: Frame) -> Number:
    rule = RULES[formula.op]
    value = rule(formula, frame)
    if formula.op in ("add", "multiply") and denominators(formula):
        return repaired(formula, frame, value, rule)
    return value


def _fold(operation: Callable[[Number, Number], Number], formulas: tuple[Node, ...], frame: Frame) -> Number:
    """Single values are combined first, and dual numbers last, as that is the least work."""
    values = sorted(map(frame.value, formulas), key=lambda value: (len(value), duals.tag_of(value)))
    return reduce(operation, values)


def _multiply(formula: Node, frame: Frame) -> Number:
    top, bottom = _as_fraction(formula)
    value = _fold(operator.mul, top, frame)
    return duals.divide(value, _fold(operator.mul, bottom, frame)) if bottom else value


@lru_cache(maxsize=4096)
def _as_fraction(product: Node) -> tuple[tuple[Node, ...], tuple[Node, ...]]:
    """k/12 must be whole when k is a multiple of 12, which k * (1/12) need not be."""
    top, bottom = [], []
    for factor in product.args:
        scale = nodes.rational(factor)
        if scale and 1 < scale.denominator <= 1000 and abs(scale.numerator) <= 1000:
            top.append(nodes.constant(Fraction(scale.numerator)))
            bottom.append(nodes.constant(Fraction(scale.denominator)))
        elif factor.op == "power" and factor.args[1] is nodes.MINUS_ONE:
            bottom.append(factor.args[0])
        else:
            top.append(factor)
    return tuple(factor for factor in top if factor is not nodes.ONE) or (nodes.ONE,), tuple(bottom)


def _extreme(formula: Node, frame: Frame) -> Number:
    left, right = map(frame.value, formula.args)
    return duals.minimum(left, right) if formula.data == "Min" else -duals.minimum(-left, -right)


def _logic(formula: Node, frame: Frame) -> Number:
    truths = [frame.value(arg).astype(bool) for arg in formula.args]
    return ~truths[0] if formula.data == "Not" else reduce(CONNECTIVES[formula.data], truths)


def _piecewise(formula: Node, frame: Frame) -> Number:
    """A branch, and the conditions after it, see only the rows that get that far."""
    waiting, taken, values = np.ones(frame.size, dtype=bool), [], []
    otherwise = nodes.constant(np.nan), nodes.TRUE
    for branch, condition in (*zip(formula.args[::2], formula.args[1::2], strict=True), otherwise):
        holds = waiting.copy()
        holds[waiting] = frame.where(waiting).value(condition).astype(bool)
        if holds.all():
            return frame.value(branch)
        if holds.any():
            taken.append(np.flatnonzero(holds))
            values.append(frame.where(holds).column(branch))
        if not (waiting := waiting & ~holds).any():
            break
    return duals.concatenate(values)[np.argsort(np.concatenate(taken), kind="stable")]


def _let(formula: Node, frame: Frame) -> Number:
    body, point = formula.args
    return frame.bind(formula.data.variable, frame.value(point)).value(body)


RULES: dict[str, Callable[[Node, Frame], Number]] = {
    "constant": lambda formula, frame: frame.arithmetic.constant(formula.data),
    "add": lambda formula, frame: _fold(operator.add, formula.args, frame),
    "multiply": _multiply,
    "power": lambda formula, frame: elementary.power(frame.arithmetic, *map(frame.value, formula.args)),
    "elementary": lambda formula, frame: elementary.apply(
        frame.arithmetic, formula.data, frame.value(formula.args[0])
    ),
    "step": lambda formula, frame: elementary.step(
        frame.arithmetic, formula.data, frame.value(formula.args[0])
    ),
    "call": lambda formula, frame: formula.data(frame, list(map(frame.value, formula.args))),
    "compare": lambda formula, frame: duals.compare(RELATIONS[formula.data], *map(frame.value, formula.args)),
    "logic": _logic,
    "extreme": _extreme,
    "piecewise": _piecewise,
    "let": _let,
    "derivative": lambda formula, frame: frame.slope(
        formula.args[0], formula.data.variable, frame.value(formula.args[1])
    ),
    "limit": limit,
    "integral": total,
    "sum": total,
    "product": total,
}
