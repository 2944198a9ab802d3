"""Whether the formula for a function is of the function's kind, and has its declared sign."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

from sympy import Abs, Derivative, Expr, Function, Lambda, Product, Rational, S, Sum, Symbol, oo

from symbolic_pensions.kernel.syntax import Kind, kind_of
from symbolic_pensions.witness.bounds.breaks import number_break
from symbolic_pensions.witness.bounds.cover import NO_VARIABLES, Comparison, Goal, is_shown
from symbolic_pensions.witness.bounds.expansions import Expander
from symbolic_pensions.witness.bounds.intervals import Span
from symbolic_pensions.witness.bounds.reduction import reduced
from symbolic_pensions.witness.bounds.signs import is_regular, signs
from symbolic_pensions.witness.bounds.terms import (
    Binder,
    BySign,
    Floor,
    LimitNode,
    Unknown,
    contains,
    derivative,
    free,
    is_infinite,
    put,
)
from symbolic_pensions.witness.bounds.translation import Scope
from symbolic_pensions.witness.certainty import surely_holds, surely_holds_with
from symbolic_pensions.witness.clauses import (
    Clause,
    Range,
    declared,
    is_plainly_whole,
    relation,
    renamed,
)
from symbolic_pensions.witness.domain import domain, uses

_MARGIN = Rational(1, 10**12)  # how far from 0 a denominator must stay where the function is used
_FAR = S(2) ** 40  # where the expansion of a table's tail starts
_PROBE = Function("′probe", real=True)
_VALUE = Symbol("′value", real=True)


class KindCheck:
    """Checks the formula that `scope` gives a function.

    If a hypothesis `spells_out_breaks`, as f(x) = max(x, 0) does, a smooth function may have them.
    """

    def __init__(self, function: Any, scope: Scope, spells_out_breaks: bool) -> None:
        self._function, self._scope = function, scope
        self._formula, self._own = scope.functions[function]
        self._kind = kind_of(function)
        self._is_as_written = spells_out_breaks and self._kind is Kind.SMOOTH
        self._all_arguments = tuple(Range(variable, -oo, oo) for variable in self._formula.variables)
        self._signs = declared(function(*self._formula.variables), _VALUE)

    def fits_everywhere(self) -> bool:
        if any(total.args[-1].has(*self._formula.variables) for total in self._formula.atoms(Sum, Product)):
            return False  # the solution of a recurrence has values at whole numbers only
        signed = [renamed(need, _VALUE, self._function(*self._formula.variables)) for need in self._signs]
        return (
            not self._unmet_needs
            and self._has_its_kind()
            and all(surely_holds(Clause((need,), self._all_arguments), self._scope) for need in signed)
        )

    def fits_where_used(self, statements: Sequence[Clause]) -> bool:
        """Whether some function of the kind agrees with the formula wherever the statements use it.

        The formula must be known to have a value there.
        """
        sites = uses(statements, self._function)
        if self._kind is Kind.LIFE_TABLE or not self._holds_at(sites, self._formula.expr, self._signs):
            return False
        parts = [part for statement in statements for part in statement.parts]
        slopes = [slope for part in parts for slope in part.atoms(Derivative) if slope.has(self._function)]
        if not slopes and all(map(_is_isolated, sites)):
            return True
        # The points of use keep clear of every pole, and of every point where the sign could be lost.
        edges = [need.options[0].lhs for need in self._unmet_needs if _is_about_a_pole(need)]
        edges += [self._formula.expr] if self._signs and not self._is_as_written else []
        others = [need for need in self._unmet_needs if not _is_about_a_pole(need)]
        return (
            (not others or self._is_as_written)
            and not self._function(*self._formula.variables).is_integer
            and self._has_its_kind()
            and all(self._holds_at(sites, edge, [Abs(_VALUE) >= _MARGIN]) for edge in edges)
        )

    @cached_property
    def _unmet_needs(self) -> list[Clause]:
        needs = domain([Clause((relation(self._formula.expr, "<", oo),), self._all_arguments)])
        return [
            replace(need, ranges=need.ranges[len(self._all_arguments) :])
            for need in needs
            if not surely_holds(need, self._own)
        ]

    def _holds_at(self, sites: Sequence[Clause], value: Expr, needs: Sequence[Any]) -> bool:
        probe = {_PROBE: (Lambda(self._formula.variables, value), self._own)}
        scope = replace(self._scope, functions={**self._scope.functions, **probe})
        return all(
            surely_holds_with(site, renamed(need, _VALUE, _PROBE(*site.options[0].lhs.args)), scope)
            for site in sites
            for need in needs
        )

    def _has_its_kind(self) -> bool:
        scope, variables = self._scope, self._formula.variables
        for variable in variables:
            x, scope = scope.binding(variable)
        try:
            term = scope(self._function(*variables))
            if self._kind is not Kind.LIFE_TABLE and (
                _is_smooth(term) or _is_smooth(reduced(term, NO_VARIABLES))
            ):
                return True
            kind = Kind.PIECEWISE if self._is_as_written else self._kind
            return len(variables) == 1 and kind is not Kind.SMOOTH and _is_of_kind(term, x, kind)
        except Unknown:
            return False


def _is_about_a_pole(need: Clause) -> bool:
    (first, *others), operators = need.options, ("!=", ">", ">=")
    return not others and not need.ranges and first.rhs == 0 and first.rel_op in operators


def _is_isolated(site: Clause) -> bool:
    """Whether the arguments run through finitely many points in any bounded range."""
    arguments = site.options[0].lhs.args
    used = {symbol for argument in arguments for symbol in argument.free_symbols}
    spans = [span for span in site.ranges if span.variable in used]
    is_endless = any(is_infinite(end) for span in site.ranges for end in (span.lower, span.upper))
    variables = [span.variable for span in spans]
    steps = [argument.as_independent(*variables, as_Add=True)[1] for argument in arguments if variables]
    is_spread = all(is_plainly_whole(step * step.as_content_primitive()[0].q) for step in steps)
    return all(span.variable.is_integer for span in spans) and (not is_endless or is_spread)


def _is_smooth(term: Expr) -> bool:
    if not free(term) or not contains(term, (BySign, Floor, Binder)):
        return True
    if isinstance(term, Binder) and (isinstance(term, LimitNode) or any(map(is_infinite, term.args[2:]))):
        return (
            not isinstance(term, LimitNode)
            and free(term.args[0]) <= {term.args[1]}
            and all(map(_is_smooth, term.args))
        )
    if isinstance(term, BySign | Floor) and free(term.args[0]):
        return False
    return all(map(_is_smooth, term.args))


@lru_cache(maxsize=256)
def _is_of_kind(term: Expr, x: Symbol, kind: Kind) -> bool:
    if kind is Kind.PIECEWISE and is_regular(reduced(term, NO_VARIABLES), NO_VARIABLES):
        return True
    pieces = list(_pieces(term, x, Span(is_open=True)))
    for (span, left), (_, right) in pairwise(pieces):
        point = span.upper
        sides = [side for side in (left, right) if side is not None]
        if not all(is_regular(side, NO_VARIABLES.where(x, Span(point, point))) for side in sides):
            return False
        joins = (Goal((Comparison(put(side, x, point), "==", put(term, x, point)),)) for side in sides)
        if kind is not Kind.PIECEWISE and not all(map(is_shown, joins)):
            return False
    if kind is not Kind.LIFE_TABLE:
        return True
    if (last := pieces[-1][1]) is None or not _dies_away(last, x):
        return False
    # It falls to 0, so it is never negative.
    return all(
        piece is not None and is_shown(Goal((Comparison(derivative(piece, x), "<=", S.Zero),), ((x, span),)))
        for span, piece in pieces
    )


def _pieces(term: Expr, x: Symbol, span: Span) -> Iterator[tuple[Span, Expr | None]]:
    """From left to right, the spans between breaks, each with its smooth formula if it has one."""
    try:
        term = reduced(term, NO_VARIABLES.where(x, span))
    except Unknown:
        yield span, None
        return
    if not contains(term, (BySign, Floor)):
        yield span, term
    elif (point := number_break([term], x, span, NO_VARIABLES)) is None:
        raise Unknown("the breaks were not found")
    else:
        yield from _pieces(term, x, span._replace(upper=point))
        yield from _pieces(term, x, span._replace(lower=point))


def _dies_away(term: Expr, x: Symbol) -> bool:
    """Whether it is below C exp(-εx)."""
    if term == 0 or contains(term, Binder):
        return bool(term == 0)
    expand = Expander(x, _FAR, NO_VARIABLES)
    return signs(expand.bound(expand(term)).scale.force, NO_VARIABLES) == {-1}
