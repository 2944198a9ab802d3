"""Evaluation through `lambdify`, which raises one of FAILURES wherever its number cannot be trusted."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from sympy import Derivative, Expr, S, Symbol

from symbolic_pensions.numeric.compiled import Compiled
from symbolic_pensions.numeric.errors import AccuracyWarning
from symbolic_pensions.witness.clauses import functions_in

# What sympy and lambdify raise on an expression that they cannot handle, or at a point where it has no value.
FAILURES = (ValueError, TypeError, ArithmeticError, NotImplementedError, AccuracyWarning)


@dataclass(frozen=True)
class Evaluator:
    """Evaluates expressions with `functions` put for the arbitrary ones. It raises one of FAILURES."""

    functions: Mapping[Any, Any] = field(default_factory=dict)

    def __call__(
        self, exprs: tuple[Expr, ...], values: Mapping[Symbol, Any], digits: int | None = None
    ) -> tuple[Any, ...]:
        symbols, arbitrary = _contents(exprs)
        compiled = _compiled(exprs, tuple((f, self.functions[f]) for f in arbitrary), digits)
        point = tuple(values[symbol] for symbol in symbols)
        return (_values if any(isinstance(v, np.ndarray) for v in point) else _remembered)(compiled, *point)


def _values(compiled: Callable[..., Any], *point: Any) -> tuple[Any, ...]:
    with _strictly():
        return tuple(compiled(*point))


_remembered = lru_cache(maxsize=2048, typed=True)(_values)  # theorems share hypotheses, and seeded points


@lru_cache(maxsize=2048)
def _contents(exprs: tuple[Expr, ...]) -> tuple[tuple[Symbol, ...], tuple[Any, ...]]:
    symbols = {symbol for expr in exprs for symbol in expr.free_symbols}
    return tuple(sorted(symbols, key=lambda symbol: symbol.name)), tuple(functions_in(exprs))


@lru_cache(maxsize=2048)
def _compiled(
    exprs: tuple[Expr, ...], functions: tuple[tuple[Any, Any], ...], digits: int | None
) -> Callable[..., Any]:
    # A constant that is put for a function leaves a derivative by a symbol that has no value.
    flat = {d: S.Zero for expr in exprs for d in expr.atoms(Derivative) if not d.expr.has(*d.variables)}
    return Compiled(_contents(exprs)[0], tuple(e.xreplace(flat) for e in exprs), dict(functions), digits)


@contextmanager
def _strictly() -> Iterator[None]:
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("error", AccuracyWarning)
        yield
