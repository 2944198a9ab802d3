"""Quotients at and near a removable singularity, such as (1 - exp(-δn))/δ at δ = 1e-17 and at δ = 0.

A row is computed again, with more digits, when a denominator is small and digits have in fact been lost.
Where a denominator is 0, the value is the limit, if nearby points on all sides agree on one.
"""

import math
from collections.abc import Callable
from functools import lru_cache, reduce
from typing import Any

import mpmath
import numpy as np

from symbolic_pensions.numeric import duals
from symbolic_pensions.numeric.arithmetic import Array, Digits, Floats, quotient
from symbolic_pensions.numeric.duals import Number, partwise, primal, size
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.nodes import Node, descendants, is_exp, multiply, rational

SMALL = 1 / 64
TOLERABLE_LOSS = 1e5
FLOAT_DIGITS = 16
Rule = Callable[[Node, Frame], Number]


@lru_cache(maxsize=4096)
def denominators(formula: Node) -> tuple[tuple[Node, float], ...]:
    """What a product, or a term of a sum, divides by that can pass through 0; each with its power."""
    if formula.op in ("add", "multiply"):
        return tuple(dict.fromkeys(pair for arg in formula.args for pair in denominators(arg)))
    if formula.op == "power" and (rational(formula.args[1]) or 0) < 0:
        base = formula.args[0]
        if base.free and base.op in ("variable", "add", "elementary") and not is_exp(base):
            return ((base, -float(formula.args[1].data)),)
    return ()


def loss(formula: Node, frame: Frame) -> Array:
    """By what factor cancellation has magnified the rounding errors in the formula's value."""
    own = frame.value(formula)
    return _loss(formula, frame, own) if duals.primal(own).dtype != bool else np.ones(1)


def _loss(formula: Node, frame: Frame, value: Number) -> Array:
    if formula.op == "add":
        errors = [abs(primal(frame.value(term))) * _inner_loss(term, frame) for term in formula.args]
        error = sum(errors[1:], errors[0])
        return np.where(error == 0, 1, Floats().array(quotient(error, abs(primal(value)))))
    if formula.op == "multiply":
        return np.max(np.broadcast_arrays(*(_inner_loss(factor, frame) for factor in formula.args)), axis=0)
    if formula.op == "power":
        return _inner_loss(formula.args[0], frame)
    if formula.op == "elementary" and formula.data == "log":
        return _inner_loss(formula.args[0], frame) / np.minimum(abs(Floats().array(primal(value))), 1)
    return np.ones(1)


def _inner_loss(formula: Node, frame: Frame) -> Array:
    """A part with a small denominator of its own has been repaired if it lost much."""
    lost = loss(formula, frame)
    if formula.op in ("add", "multiply") and denominators(formula):
        mended = (_smallest(formula, frame) < SMALL) & (primal(frame.value(formula)) != 0)
        return np.where(mended & ~(lost <= TOLERABLE_LOSS), 1, lost)
    return lost


def _smallness(base: Node, frame: Frame) -> Array:
    value = abs(primal(frame.value(base)))
    if base.op != "add":
        return value
    terms = [abs(primal(frame.value(term))) for term in base.args]
    return np.where(value == 0, value, quotient(value, sum(terms[1:], terms[0])))


def _smallest(formula: Node, frame: Frame) -> Array:
    return reduce(np.fmin, (Floats().array(_smallness(base, frame)) for base, _ in denominators(formula)))


def repaired(formula: Node, frame: Frame, value: Number, rule: Rule) -> Number:
    """`value`, which `rule` gave for the formula, with its doubtful rows computed again."""
    smallest = _smallest(formula, frame)
    if not (smallest < SMALL).any():
        return value
    lost = _loss(formula, frame, value) / smallest ** duals.depth(value)
    lost = np.where(frame.arithmetic.finite(size(value)), lost, np.where(smallest < 1e-30, np.inf, 1))
    doubtful = frame.spread((smallest < SMALL) & ~(lost <= TOLERABLE_LOSS))
    if not doubtful.any():
        return value
    rows = frame.where(doubtful)
    # A factor such as the salary plays no part, and would make every member's row distinct.
    aside = [arg for arg in formula.args if arg.free and arg.free.isdisjoint(_divisor_variables(formula))]
    if formula.op == "multiply" and aside:
        core = multiply(*(arg for arg in formula.args if arg not in aside))
        better = rows.column(core) * rows.value(multiply(*aside))
    else:
        examples, kind = rows.distinct(formula.free)
        better = partwise(frame.arithmetic.array, _recomputed(formula, rows.select(examples), rule))[kind]
    value = frame.spread(value)
    return duals.put(value, doubtful, duals.where(primal(better) == primal(better), better, value[doubtful]))


def finer(formula: Node, frame: Frame, extra: int) -> Digits:
    """An arithmetic with `extra` more digits than the frame's results need."""
    arithmetic = frame.arithmetic
    if isinstance(arithmetic, Digits):
        return Digits(arithmetic.digits + extra, arithmetic.quadrature_digits)
    opaque = any(part.op == "call" and part.data.opaque for part in descendants(formula))
    return Digits(FLOAT_DIGITS + extra, Floats().digits + 2 if opaque else None)


def _recomputed(formula: Node, frame: Frame, rule: Rule) -> Number:
    digits = finer(formula, frame, 0).digits
    probe = finer(formula, frame, digits + 10)
    with probe.context():
        fine = frame.restart(probe, formula.free)
        exponents = [
            (-np.log10(np.minimum(Floats().array(fine.spread(_smallness(base, fine))), 1)), order)
            for base, order in denominators(formula)
        ]
        # A callable in floats leaves a false pole, as large as its rounding error, that we must step over.
        noisy = bool(probe.quadrature_digits)
        singular = np.max([lost for lost, _ in exponents], axis=0) > (8 if noisy else 2 * digits)
        derivatives = max(duals.depth(fine.variable(variable)) for variable in formula.free)
        needed: Array = sum(np.nan_to_num(lost) * (order + derivatives) for lost, order in exponents)
        result = probe.full(frame.size, np.nan)
        if singular.any() and not frame.run.displaced:
            result = duals.put(result, singular, _limit(formula, frame.where(singular), noisy))
        near = (primal(result) != primal(result)) & (needed < 2000)
        if near.any():
            exact = finer(formula, frame, math.ceil(np.max(needed[near]) / 8) * 8)
            with exact.context():
                values = rule(formula, frame.where(near).restart(exact, formula.free))
            result = duals.put(result, near, values)
        return result


def _limit(formula: Node, frame: Frame, noisy: bool) -> Number:
    """The common value on both sides along two directions, or nan."""
    arithmetic = finer(formula, frame, 0)
    moving = sorted(_divisor_variables(formula) - _counters(formula))
    step = mpmath.mpf(10) ** (-7 if noisy else -arithmetic.digits - 3)
    ratio = 2 if noisy else 1000
    rows = np.tile(np.arange(frame.size), 4)
    with finer(formula, frame, arithmetic.digits + 20).context():
        around = frame.select(rows).restart(arithmetic, formula.free, displaced=True)
        for n, variable in enumerate(moving):
            steps = np.repeat([1, -1, ratio * 1.1**n, -ratio * 1.1**n], frame.size) * math.sqrt(n + 1)
            around.own[variable] = around.own[variable] + arithmetic.array(steps) * step
        around.varying |= frozenset(moving)
        try:
            values = around.column(formula)
        except ValueError:  # one side is outside a table
            return arithmetic.full(frame.size, np.nan)
        a, b, c, d = (values[n * frame.size : (n + 1) * frame.size] for n in range(4))
        scale = size(a) + size(b)
        mean = (a + b + (a + b - c - d) * (1 / (ratio**2 - 1))) * 0.5  # less the effect of curvature
        tolerance: Any = 1e-8 if noisy else mpmath.sqrt(step)
        agree = size(a + b - c - d) <= scale * tolerance
        # With noise the sides differ by a pole, whose residue must be no more than that noise.
        gap = size((a - b) * 2 - (c - d)) * step * 1e5 if noisy else size(a - b)
        agree &= gap <= scale * tolerance
        vanishes = scale * math.sqrt(ratio) * 0.99 <= size(c) + size(d)
        return duals.where(agree, mean, np.where(vanishes, arithmetic.constant(0), mpmath.nan))


def _divisor_variables(formula: Node) -> frozenset[int]:
    return frozenset().union(*(base.free for base, _ in denominators(formula)))


def _counters(formula: Node) -> frozenset[int]:
    """The variables that must stay whole, because they bound a sum."""
    totals = [part for part in descendants(formula) if part.op in ("sum", "product")]
    return frozenset().union(*(end.free for total in totals for end in total.args[1:]))
