"""Solving the linear recurrences and differential equations that are given.

They are written as one system of the first order, state' = M*state + q. A left eigenvector w of M gives a
mode, w*state, with an equation of its own. Each mode is solved, and takes one unknown out of the system.
"""

from collections.abc import Sequence
from itertools import chain, count
from typing import Any, NamedTuple

from sympy import (
    Derivative,
    Dummy,
    Expr,
    Integral,
    Lambda,
    Matrix,
    Product,
    S,
    Sum,
    Symbol,
    Tuple,
    cancel,
    exp,
    oo,
    solve,
)
from sympy.core.function import AppliedUndef

from symbolic_pensions.deriver.facts import Law
from symbolic_pensions.deriver.terms import Arbitrary, arbitrary, total_of
from symbolic_pensions.deriver.totals import suggested
from symbolic_pensions.deriver.working import Working
from symbolic_pensions.kernel.syntax import substitute, unfold

HIGHEST_ORDER = 4


class Mode(NamedTuple):
    """`quantity` is `formula`, because its derivative or next value is rate*quantity + inflow."""

    quantity: Expr
    rate: Expr
    inflow: Expr
    formula: Expr


class System:
    """The laws hold for `x` from `lower` to `upper`, and so the `solutions` hold in `range`.

    It raises NotImplementedError unless the laws are linear in `functions`, and determine them.
    """

    def __init__(self, laws: Sequence[Law], functions: Sequence[Any], working: Working) -> None:
        self.functions, self.modes, typical = functions, list[Mode](), working.typical.value
        self.variables = {law.variable for law in laws}
        _, variable, lower, upper = laws[0]
        sides = (substitute(law.equation, {law.variable: variable}).args for law in laws)
        gaps = Tuple(*(working.value(left - right) for left, right in sides))
        uses = [use for use in gaps.atoms(Arbitrary) if use.source in functions and use.has(variable)]
        if not uses:
            raise NotImplementedError
        self.whole = not any(use.orders[0] for use in uses)
        self.x, self._taken = variable, working.typical.names
        shift = min((use.args[0] - variable for use in uses), key=typical)  # as F(k - 1) has
        self.lower, self.upper = lower + shift, upper + shift
        self._gaps = gaps.xreplace({variable: self.x - shift})
        known = [point.args[0] for point in working.points if getattr(point, "source", None) in functions]
        self.start = min(known, key=typical, default=S.Zero if lower == -oo else self.lower)
        self._is_backward = upper != oo and bool((self.start - self.upper).is_nonnegative)
        ladders = list(map(self._ladder, functions))
        self.range = (
            self.start if self.whole and not self._is_backward else self.lower,
            self.upper + int(self.whole),
        )
        self.solutions = self._solutions(ladders)

    def _next(self, use: Expr) -> Expr:
        return use.xreplace({self.x: self.x + 1}) if self.whole else use.diff(self.x)

    def _ladder(self, function: Any) -> list[Expr]:
        """F(x), F(x + 1) and so on, or F(x), F'(x) and so on, up to the last that the laws have."""
        left = {use for use in self._gaps.atoms(Arbitrary) if use.source == function and use.has(self.x)}
        ladder = [arbitrary(function, (0,))(self.x)]
        while (left := left - {ladder[-1]}) and len(ladder) <= HIGHEST_ORDER:
            ladder.append(self._next(ladder[-1]))
        if left or len(ladder) == 1:
            raise NotImplementedError
        return ladder

    def _solutions(self, ladders: Sequence[list[Expr]]) -> dict[Any, Lambda]:
        plain = {use: Dummy() for ladder in ladders for use in ladder}
        gaps = [gap.xreplace(plain).as_numer_denom()[0] for gap in self._gaps]
        highest = [plain[ladder[-1]] for ladder in ladders]
        found = suggested(lambda: solve(gaps, highest, dict=True, simplify=False))
        if not found or len(found) > 1 or len(found[0]) < len(highest):
            raise NotImplementedError
        state = [use for ladder in ladders for use in ladder[:-1]]
        changes = {plain[use]: plain[self._next(use)].xreplace(found[0]) for use in state}
        values = self._solved(changes, {dummy: use for use, dummy in plain.items()})
        return {first.source: Lambda(self.x, values[plain[first]]) for first, *_ in ladders}

    def _solved(self, changes: dict[Symbol, Expr], meanings: dict[Symbol, Expr]) -> dict[Symbol, Expr]:
        """The value of each unknown of the state, from its derivative or next value."""
        if not changes:
            return {}
        state = list(changes)
        rates = Matrix(list(changes.values())).jacobian(state).applyfunc(cancel)
        if rates.has(*state):
            raise NotImplementedError
        rate, weights = self._eigenvector(rates)
        inflow = weights.dot(list(changes.values())).xreplace(dict.fromkeys(state, S.Zero))
        quantity = weights.dot(state).xreplace(meanings)
        formula = self._first_order(quantity.xreplace({self.x: self.start}), rate, inflow)
        self.modes.append(Mode(quantity, rate, inflow, formula))
        weight, gone = next(pair for pair in zip(weights, state, strict=True) if pair[0] != 0)
        value = (formula - weights.dot(state) + weight * gone) / weight
        rest = self._solved({u: changes[u].xreplace({gone: value}) for u in state if u != gone}, meanings)
        return rest | {gone: value.xreplace(rest)}

    def _eigenvector(self, rates: Matrix) -> tuple[Expr, Matrix]:
        for row in range(rates.rows):
            if all(rate == 0 for column, rate in enumerate(rates.row(row)) if column != row):
                return rates[row, row], Matrix.eye(rates.rows).col(row)
        for rate, _, (weights, *_) in suggested(rates.T.eigenvects) or []:
            if not weights.has(self.x) and not rate.has(S.ImaginaryUnit):
                return rate, weights.applyfunc(cancel)
        raise NotImplementedError

    def _first_order(self, first: Expr, rate: Expr, inflow: Expr) -> Expr:
        """The value at x of what is `first` at the start."""
        x, start, step = self.x, self.start, int(self.whole)
        taken = {symbol.name for symbol in Tuple(rate, inflow).atoms(Symbol)} | self._taken
        letters = (
            name
            for name in chain("jkh" if self.whole else "suyz", map("u_{}".format, count(1)))
            if name not in taken
        )
        outer, inner = (Symbol(next(letters), real=True, integer=self.whole or None) for _ in range(2))

        def growth(lower: Expr, upper: Expr) -> Expr:
            body, ends = substitute(rate, {x: inner}), (inner, lower, upper - step)
            return total_of(Product, body, *ends) if self.whole else exp(total_of(Integral, body, *ends))

        kind, paid = Sum if self.whole else Integral, substitute(inflow, {x: outer})
        if self._is_backward:
            later = total_of(kind, paid / growth(x, outer + step), outer, x, start - step)
            return first / growth(x, start) - later
        return first * growth(start, x) + total_of(
            kind, paid * growth(outer + step, x), outer, start, x - step
        )


def system_for(subject: Expr, working: Working) -> System:
    """The laws that bear on `subject`, each with the function that it determines."""
    facts, owners = working.facts, dict[Any, Law]()
    for law in facts.laws:
        gap = facts.with_functions(law.equation.lhs - law.equation.rhs)
        moving = [f for f in _functions(gap) if _changes(f, gap, law.variable) and f not in owners]
        if moving:
            owners[max(moving, key=lambda f: (law.equation.lhs.has(f), unfold(subject).has(f)))] = law
    wanted = [f for f in _functions(facts.with_values(subject)) if f in owners]
    for function in wanted:
        others = _functions(facts.with_functions(owners[function].equation))
        wanted += [f for f in others if f in owners and f not in wanted]
    if not wanted:
        raise NotImplementedError
    return System([owners[function] for function in wanted], wanted, working)


def _functions(expr: Expr) -> list[Any]:
    return sorted({use.func for use in expr.atoms(AppliedUndef) if len(use.args) == 1}, key=str)


def _changes(function: Any, gap: Expr, variable: Symbol) -> bool:
    """Whether the function is there at two points, or with a derivative."""
    uses = {use for use in gap.atoms(function) if use.has(variable)}
    return len(uses) > 1 or any(part.has(function) for part in gap.atoms(Derivative))
