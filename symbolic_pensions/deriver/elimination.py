"""Putting names in the place of a ratio's variables, as in Gaussian elimination."""

import random
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice, product
from typing import Any

import numpy as np
from sympy import Expr, Float, Poly, Symbol, Tuple, cancel

MOST_FORMS = 40  # of one ratio
MOST_NAMES = 4  # in place of the Tails of one ratio
MOST_SETS_TRIED = 30_000
MOST_SETS = 8
_NEGLIGIBLE = 1e-9


def eliminations(
    ratio: Expr, equations: Sequence[Expr], unwanted: Callable[[Expr], list[Symbol]]
) -> Iterator[Expr]:
    """`ratio`, and its forms with some of the variables eliminated that `unwanted` lists for it."""
    waiting, seen = deque([(ratio, list(equations))]), set[Expr]()
    while waiting and len(seen) < MOST_FORMS:
        ratio, left = waiting.popleft()
        if (ratio := cancel(ratio)) in seen:
            continue
        seen.add(ratio)
        yield ratio
        for variable, equation in product(unwanted(ratio), left):
            if equation.has(variable):
                polynomial = Poly(cancel(equation).as_numer_denom()[0], variable)
                if polynomial.degree() == 1:
                    put = {variable: -polynomial.nth(0) / polynomial.nth(1)}
                    waiting.append((ratio.xreplace(put), [e.xreplace(put) for e in left if e != equation]))


def sufficient(ratio: Expr, equations: Sequence[Expr], variables: Sequence[Symbol]) -> Iterator[list[Expr]]:
    """The smallest sets of equations that can eliminate all of `variables`, the earliest equations first.

    A set can if the gradient of `ratio` is a combination of its gradients. That is tested at a random point.
    """
    chance = random.Random(0)
    symbols = sorted(Tuple(ratio, *equations).free_symbols, key=str)
    point = {symbol: Float(chance.uniform(0.5, 1.5)) for symbol in symbols}

    def gradient(expr: Expr) -> Any:
        slopes = np.array([float(expr.diff(variable).xreplace(point)) for variable in variables])
        return slopes / (np.linalg.norm(slopes) or 1)

    if not ratio.has(*variables):
        yield []
        return
    related, reached = list[Expr](), ratio.free_symbols & set(variables)
    for _ in range(2):  # those with its variables, and those with theirs
        related += [equation for equation in equations if equation.has(*reached) and equation not in related]
        reached = Tuple(*related).free_symbols & set(variables)
    target, gradients = gradient(ratio), np.array([gradient(equation) for equation in related])

    def spans(chosen: Sequence[int]) -> bool:
        columns = gradients[list(chosen)].T
        weights = np.linalg.lstsq(columns, target, rcond=_NEGLIGIBLE)[0]
        return bool(np.linalg.norm(columns @ weights - target) < _NEGLIGIBLE)

    for count in range(1, MOST_NAMES + 1) if related and spans(range(len(related))) else ():
        sets = islice(combinations(range(len(related)), count), MOST_SETS_TRIED)
        if found := list(islice(filter(spans, sets), MOST_SETS)):
            yield from ([related[n] for n in chosen] for chosen in found)
            return
