"""Where a formula is evaluated: rows of values for its variables, with the results found so far.

Every value is a flat array with an element for each row, or with one element for all rows. A frame made
by `bind` adds a variable, and leaves whatever does not depend on it to its parent, which has fewer rows.
A frame made by `select` computes nothing for the rows that it left out.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from symbolic_pensions.numeric.arithmetic import Arithmetic, Array
from symbolic_pensions.numeric.duals import Dual, Number, broadcast, parts, partwise, primal, split, take
from symbolic_pensions.numeric.nodes import ONE, TRUE, Node, constant, node
from symbolic_pensions.numeric.repeats import Whole, as_whole, combined, compact, regrouped

# From this many rows on, it pays to look for repeated whole ages.
MANY_ROWS = 2048
_TAGS = itertools.count(1)


@dataclass(frozen=True)
class Run:
    """What all frames of one call share."""

    arithmetic: Arithmetic
    compute: Callable[[Node, "Frame"], Number]
    doubts: dict[str, float] = field(default_factory=dict)  # what fell short, and its relative error
    displaced: bool = False  # the variables have been moved off a singular point


class Frame:
    def __init__(self, run: Run, size: int, variables: Mapping[int, Number]) -> None:
        self.run, self.arithmetic, self.size = run, run.arithmetic, size
        self.own = dict(variables)
        self.varying = frozenset(variable for variable, values in variables.items() if len(values) > 1)
        self.parent: Frame | None = None
        self.rows: Array = None
        self.in_integrand = False
        self.columns: dict[Any, Array] = {}  # the commutation columns made so far
        self._known: dict[Node, Number] = {}
        self._labels: dict[Any, Any] = {}
        self._combined: dict[frozenset[int], tuple[Frame, Array, Array]] = {}

    def bind(self, variable: int, values: Number, rows: Array = None) -> "Frame":
        """A frame with one more variable, whose rows stem from the given ones of this frame."""
        return self._child(self.size if rows is None else len(rows), {variable: values}, rows)

    def select(self, rows: Array) -> "Frame":
        return self._child(len(rows), {}, rows)

    def where(self, mask: Array) -> "Frame":
        return self if mask.all() else self.select(np.flatnonzero(mask))

    def restart(self, arithmetic: Arithmetic, variables: frozenset[int], **changes: Any) -> "Frame":
        """The same rows in another arithmetic, with nothing computed yet."""
        values = {variable: partwise(arithmetic.array, self.variable(variable)) for variable in variables}
        return Frame(replace(self.run, arithmetic=arithmetic, **changes), self.size, values)

    def _child(self, size: int, variables: dict[int, Number], rows: Array) -> "Frame":
        child = Frame(self.run, size, variables)
        child.parent, child.rows, child.in_integrand = self, rows, self.in_integrand
        if size > 1:
            child.varying |= self.varying - set(variables)
        return child

    def doubt(self, what: str, error: float) -> None:
        self.run.doubts[what] = max(float(error), self.run.doubts.get(what, 0))

    def variable(self, variable: int) -> Number:
        return self.value(node("variable", data=variable))

    def column(self, formula: Node) -> Number:
        """The value, with an element for each row."""
        return self.spread(self.value(formula))

    def spread(self, number: Number) -> Number:
        return number if len(number) == self.size else broadcast(number, self.size)

    def value(self, formula: Node) -> Number:
        known = self._known.get(formula)
        if known is None:
            known = self._known[formula] = self._find(formula)
        return known

    def anywhere(self, condition: Node) -> bool:
        """Whether the condition holds in some row."""
        repeats = self.size >= MANY_ROWS and condition.free & self.varying and self._few(condition.free)
        return bool((self._combinations(condition.free)[0] if repeats else self).value(condition).any())

    def cases(self, piecewise: Node) -> Iterator[tuple[Node, Array]]:
        """Each branch that is taken, and by which rows. A condition sees only the rows that get that far."""
        waiting, args = np.ones(self.size, dtype=bool), (*piecewise.args, constant(np.nan), TRUE)
        for branch, condition in zip(args[::2], args[1::2], strict=True):
            holds = waiting.copy()
            holds[waiting] = self.where(waiting).value(condition).astype(bool)
            if holds.any():
                yield branch, holds
            if not (waiting := waiting & ~holds).any():
                return

    def slope(self, formula: Node, variable: int, point: Number) -> Number:
        """The derivative of the formula by the variable, at the point."""
        tag = next(_TAGS)
        value, slope = split(self.bind(variable, Dual(tag, point, self.value(ONE))).value(formula), tag)
        return primal(value) * 0 + (0 if slope is None else slope)  # undefined where the value is

    def _find(self, formula: Node) -> Number:
        if formula.op == "variable" and formula.data in self.own:
            values = self.own[formula.data]
            return values.astype(float) if _is_integer_array(values) else values
        if self.parent and self._inherits(formula, self.parent):
            inherited = self.parent.value(formula)
            return inherited if self.rows is None else take(inherited, self.rows)
        if self.size >= MANY_ROWS and formula.args and not formula.free.isdisjoint(self.varying):
            if self._few(formula.free):
                few, places, labels = self._combinations(formula.free)
                return few.column(formula)[places][labels]
            if formula.op in ("add", "multiply"):
                formula = regrouped(formula, self._few)
        return self.run.compute(formula, self)

    def _inherits(self, formula: Node, parent: "Frame") -> bool:
        if self.own:
            return formula.free.isdisjoint(self.own)
        return not formula.args or formula in parent._known or formula.free.isdisjoint(parent.varying)

    def _few(self, variables: frozenset[int]) -> bool:
        """Whether those that vary are whole numbers, with far fewer combinations than there are rows."""
        wholes = map(self.whole, variables & self.varying)
        return 4 * math.prod(whole.span if whole else self.size for whole in wholes) <= self.size

    def _combinations(self, variables: frozenset[int]) -> tuple["Frame", Array, Array]:
        """A frame of the combinations of these whole variables that occur. Row n is its places[labels[n]]."""
        variables &= self.varying
        if variables not in self._combined:
            wholes = {variable: whole for variable in variables if (whole := self.whole(variable))}
            labels, spans = combined(wholes.values()), [whole.span for whole in wholes.values()]
            present = np.zeros(math.prod(spans), dtype=bool)
            present[labels] = True
            digits = np.unravel_index(np.flatnonzero(present), spans)
            values = {v: digit + float(wholes[v].least) for v, digit in zip(wholes, digits, strict=True)}
            few = self._child(len(digits[0]), values, np.zeros_like(digits[0]))
            self._combined[variables] = few, np.cumsum(present) - 1, labels
        return self._combined[variables]

    def distinct(self, variables: frozenset[int]) -> tuple[Array, Array]:
        """An example row for each combination of the variables, and which example each row equals."""
        variables &= self.varying
        if variables not in self._labels:
            kind, count = np.zeros(self.size, dtype=np.intp), 1
            for variable in sorted(variables):
                whole = self.whole(variable)
                labels, more = (whole.labels, whole.span) if whole else self._any_labels(variable)
                kind, count = compact(kind * more + labels if count > 1 else labels, count * more)
            examples = np.empty(count, dtype=np.intp)
            examples[kind] = np.arange(self.size)
            self._labels[variables] = examples, kind
        return self._labels[variables]  # type: ignore[no-any-return]

    def whole(self, variable: int) -> Whole | None:
        """Labels for the variable, if it takes whole values in a short range."""
        if variable not in self._labels:
            given = self.own.get(variable)
            self._labels[variable] = as_whole(given if _is_integer_array(given) else self.variable(variable))
        return self._labels[variable]  # type: ignore[no-any-return]

    def _any_labels(self, variable: int) -> tuple[Array, int]:
        if self.parent and variable not in self.own and self.parent.size <= self.size:
            examples, kind = self.parent.distinct(frozenset([variable]))
            return kind if self.rows is None else kind[self.rows], len(examples)
        columns = parts(self.variable(variable))
        if len(columns) == 1 and columns[0].dtype == float:
            values, kind = np.unique(columns[0], return_inverse=True)
            return kind, len(values)
        seen: dict[Any, int] = {}
        rows = zip(*([getattr(x, "_mpf_", x) for x in column.tolist()] for column in columns), strict=True)
        return np.array([seen.setdefault(row, len(seen)) for row in rows]), len(seen)


def _is_integer_array(values: Any) -> bool:
    return isinstance(values, np.ndarray) and values.dtype == np.intp


def runs(counts: Array) -> tuple[Array, Array]:
    """Row n repeated counts[n] times: the row of each copy, and its position among that row's copies."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
