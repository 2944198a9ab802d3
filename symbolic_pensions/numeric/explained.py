"""What a user is told beside the numbers: the row of an error, and the assumptions that values break."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from sympy import Lambda

from symbolic_pensions.numeric.arguments import Arguments
from symbolic_pensions.numeric.arithmetic import Array
from symbolic_pensions.numeric.assumptions import breaches
from symbolic_pensions.numeric.compiled import Compiled
from symbolic_pensions.numeric.duals import Number
from symbolic_pensions.numeric.errors import AssumptionWarning
from symbolic_pensions.numeric.evaluate import compute
from symbolic_pensions.numeric.frame import MANY_ROWS, Frame, Run
from symbolic_pensions.numeric.nodes import Node
from symbolic_pensions.numeric.translate import key

# The second comes from a user's function that looks an age up.
FAILURES = (ValueError, LookupError)


class Explained(Compiled):
    def __init__(self, *parts: Any) -> None:
        super().__init__(*parts)
        lambdas = [each for each in self.translator.functions.values() if isinstance(each, Lambda)]
        self._breaches = breaches(self.exprs, lambdas, self.translator.scope())
        used = {key(symbol): symbol for each in (*lambdas, *self.exprs) for symbol in each.free_symbols}
        self._declared = [(n, used[key(s)]) for n, s in enumerate(self.symbols) if key(s) in used]

    def results(self, frame: Frame, arguments: Arguments) -> list[Array]:
        try:
            results = super().results(frame, arguments)
        except FAILURES as error:
            raise self._located(error, frame, arguments).with_traceback(
                error.__traceback__
            ) from error.__cause__
        told: Array = False  # one warning for a row is enough
        for words, variables, broken in self._broken(frame, arguments):
            rows = np.flatnonzero(broken & ~told if told is not False else broken)
            told = told | broken
            if len(rows):
                place = arguments.at(rows[0], variables, one_for_all=len(broken) < arguments.size)
                more = f", and in {len(rows) - 1:,} more" * (len(rows) > 1)
                warnings.warn(f"the model assumes {words}, which fails {place}{more}", AssumptionWarning, 3)
        return results

    def _broken(self, frame: Frame, arguments: Arguments) -> Iterator[tuple[str, frozenset[int], Array]]:
        """Each assumption that fails, the arguments that it is about, and the rows in which it fails."""
        for where, words in self._breaches.items():
            try:
                if frame.anywhere(where):
                    yield words, where.free, frame.value(where)
            except FAILURES:  # it reads a table where the formula does not
                continue
        for n, symbol in self._declared:
            for words, broken in arguments.against(
                n, symbol, frame.size >= MANY_ROWS and bool(frame.whole(n))
            ):
                if broken.any():
                    yield words, frozenset([n]), broken

    def _located(self, error: Exception, frame: Frame, arguments: Arguments) -> Exception:
        """The error of the first row that has one, with that row and the arguments at fault named."""
        row, stop, culprits = 0, arguments.size, frozenset(arguments.columns)
        while stop - row > 1:
            middle = (row + stop) // 2
            row, stop = (row, middle) if self._failure(arguments, row, middle) else (middle, stop)
        if arguments.size > 1:
            error, culprits = self._failure(arguments, row, stop) or (error, frozenset())
        causes = [
            f"the model assumes {words}, which fails {arguments.at(row, variables)}"
            for words, variables, broken in self._broken(frame, arguments)
            if frame.spread(broken)[row] and variables & culprits
        ]
        if causes or (culprits and arguments.size > 1):
            error.args = (f"{causes[0] if causes else arguments.at(row, culprits)}: {error}",)
        return error

    def _failure(
        self, arguments: Arguments, start: int, stop: int
    ) -> tuple[Exception, frozenset[int]] | None:
        """The error in these rows, and the array arguments of the smallest failing part that has any."""
        arrays = frozenset(n for n, column in arguments.columns.items() if len(column) > 1)
        culprits: dict[Exception, frozenset[int]] = {}

        def traced(formula: Node, frame: Frame) -> Number:
            try:
                return compute(formula, frame)
            except FAILURES as error:
                culprits[error] = culprits.get(error) or formula.free & arrays
                raise

        frame = Frame(Run(self.arithmetic, traced), stop - start, arguments.between(start, stop))
        try:
            super().results(frame, arguments)
        except FAILURES as error:
            return error, culprits.get(error, arrays)
        return None
