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
from symbolic_pensions.numeric.overflow import rescued
from symbolic_pensions.numeric.rounding import settled, whole_if_close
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
    values = [frame.value(formula) for formula in formulas]
    if len(values) > 2:
        values.sort(key=lambda value: (len(value), duals.tag_of(value)))
    return reduce(operation, values)


def _multiply(formula: Node, frame: Frame) -> Number:
    top, bottom = _as_fraction(formula)
    value = _fold(operator.mul, top, frame)
    value = duals.divide(value, _fold(operator.mul, bottom, frame)) if bottom else value
    return rescued(formula, frame, value)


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
    taken, values = [], []
    for branch, holds in frame.cases(formula):
        if holds.all():
            return frame.value(branch)
        taken.append(np.flatnonzero(holds))
        values.append(frame.where(holds).column(branch))
    return duals.concatenate(values)[np.argsort(np.concatenate(taken), kind="stable")]


def _compare(formula: Node, frame: Frame) -> Number:
    left, right = formula.args
    return duals.compare(RELATIONS[formula.data], settled(left, right, frame), frame.value(right))


def _power(formula: Node, frame: Frame) -> Number:
    base, exponent = formula.args
    value = frame.value(base)
    # A root of a difference that is 0 in decimals must not be undefined.
    if (
        nodes.rational(exponent)
        and not nodes.is_whole(exponent)
        and (negative := duals.primal(value) < 0).any()
    ):
        value = duals.where(negative, settled(base, nodes.ZERO, frame), value)
    return elementary.power(frame.arithmetic, value, frame.value(exponent))


def _let(formula: Node, frame: Frame) -> Number:
    body, point = formula.args
    return frame.bind(formula.data.variable, frame.value(point)).value(body)


RULES: dict[str, Callable[[Node, Frame], Number]] = {
    "constant": lambda formula, frame: frame.arithmetic.constant(formula.data),
    "add": lambda formula, frame: _fold(operator.add, formula.args, frame),
    "multiply": _multiply,
    "power": _power,
    "elementary": lambda formula, frame: elementary.apply(
        frame.arithmetic, formula.data, frame.value(formula.args[0])
    ),
    "step": lambda formula, frame: elementary.step(
        frame.arithmetic, formula.data, whole_if_close(formula.args[0], frame)
    ),
    "whole": lambda formula, frame: whole_if_close(formula.args[0], frame),
    "call": lambda formula, frame: formula.data(frame, [whole_if_close(arg, frame) for arg in formula.args]),
    "compare": _compare,
    "logic": _logic,
    "extreme": _extreme,
    "piecewise": _piecewise,
    "let": _let,
    "derivative": lambda formula, frame: frame.slope(
        formula.args[0], formula.data.variable, whole_if_close(formula.args[1], frame)
    ),
    "limit": limit,
    "integral": total,
    "sum": total,
    "product": total,
}
