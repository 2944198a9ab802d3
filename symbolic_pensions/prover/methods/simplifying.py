"""Simpler forms of a term: pieces told apart, limits taken and inner integrals done."""

from collections.abc import Iterator
from functools import partial

from sympy import Add, Basic, Expr, Mul, Pow, S, log

from symbolic_pensions.kernel.analysis import Congruent, Split
from symbolic_pensions.kernel.breaks import may_break
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import (
    RANGES,
    Area,
    AtLeast,
    Binder,
    Branch,
    Equal,
    Every,
    Formula,
    Greater,
    Lim,
    Relation,
    Unequal,
    between,
    covered,
    free,
    put,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Abs, Applied, Floor, is_whole, lineage
from symbolic_pensions.prover.methods.equations import closed_form, may_close, prove_equation
from symbolic_pensions.prover.methods.limits import limit_value
from symbolic_pensions.prover.methods.table_end import ends_of
from symbolic_pensions.prover.methods.within_year import piece_at, year_of
from symbolic_pensions.prover.script import Prover, by, from_facts
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import closed, functions_in, laws, order_of, root_in

MOST_REWRITES = 40


def replaceable_parts(term: Basic, nested: bool, ordering: bool = False) -> Iterator[tuple[Expr, bool]]:
    """Closed subterms, and whether each sits where an elimination cannot reach it."""
    arithmetic = isinstance(term, Add | Mul | Relation) or (isinstance(term, Pow) and term.exp.is_Integer)
    arithmetic = arithmetic or (isinstance(term, Formula) and not isinstance(term, Binder))
    arithmetic = arithmetic or (isinstance(term, log) and ordering)  # Jensen needs the integral as it is
    ordering = ordering or isinstance(term, Greater | AtLeast)
    for child in term.ends if isinstance(term, Binder) else term.args:
        yield from replaceable_parts(child, nested or not arithmetic, ordering)
    if isinstance(term, (*RANGES, Lim, Branch, Abs, Floor, Applied)):
        yield term, nested


def simplified(term: Expr, context: Context, search: Search, nested: bool) -> Expr:
    """What `rewrite` would make of a term. Nothing is proved yet."""
    for _ in range(MOST_REWRITES):
        steps = (
            (part, simpler_form(part, context, search, deep))
            for part, deep in replaceable_parts(term, nested)
        )
        part, step = next(((part, step) for part, step in steps if step), (None, None))
        if step is None:
            break
        term = put(term, {part: step[0]})
    return term


def simpler_form(term: Expr, context: Context, search: Search, nested: bool) -> tuple[Expr, Prover] | None:
    found: tuple[Expr, Prover] | None = search.remembered(
        (term, context, nested),
        lambda: next((s for s in _simpler_forms(term, context, search, nested) if s[0] != term), None),
    )
    return found


def _simpler_forms(
    term: Expr, context: Context, search: Search, nested: bool
) -> Iterator[tuple[Expr, Prover]]:
    """Simpler forms, each with a way to prove it equal."""

    def by_elimination(goal: Goal) -> Proof | None:
        return prove_equation(goal, search)

    if isinstance(term, Lim):
        if (value := limit_value(term, context, search)) is not None:
            yield value, from_facts
    elif isinstance(term, Branch | Abs):
        signed = (
            [(AtLeast(value), value) for value in (term.args[0], -term.args[0])]
            if isinstance(term, Abs)
            else []
        )
        yield from ((value, by_elimination) for test, value in signed or term.cases if context.evident(test))
    elif isinstance(term, Floor):
        if (year := year_of(term.args[0], context, at_start=True, at_end=False)) is not None:
            yield year, from_facts
    elif isinstance(term, Applied):
        function, order = lineage(term)[0], order_of(term)
        if ends_of(function, context) and context.evident(Equal(term)):
            yield S.Zero, from_facts
        plain = len(term.args) > 1 or order > 1 or (is_whole(term.args[0]) and not order)
        if (
            may_break(term)
            and not plain
            and (piece := piece_at(function, term.args[0], context, bool(order)))
        ):
            yield piece.value(order), partial(piece.proof, search=search, order=order)
        for fact in (fact for fact in laws(context, Equal) if _rewrites(fact, term)):
            point = term.args[0]
            if (is_whole(point) or not fact.slot.whole) and context.evident(between(point, *fact.ends)):
                yield next(side for side in fact.at(point).args if side != term), by_elimination
    else:
        x = context.fresh(term.slot, term)
        body = simplified(
            term.opened(x), context.assume(covered(term, x, strictly=True)), search, nested=True
        )
        yield term.of(body, x, *term.ends), by(Congruent(), search)
        for point, inside in breaks(term, context):
            if context.evident(inside):
                rule = Split(term, point)
                yield rule.equation.args[1], by(rule, search, from_facts)
        if nested and may_close(term, context) and (value := closed_form(term, context, search)) is not None:
            yield value, by_elimination


def defined_by(fact: Every, order: int | None = None) -> tuple[Applied, Expr] | None:
    """The sides of f(x) = formula, where the formula does not mention f."""
    for side, value in (fact.body.args, fact.body.args[::-1]):
        bare = isinstance(side, Applied) and side.args == (fact.slot,) and order in (None, order_of(side))
        if bare and lineage(side)[0] not in functions_in(value):
            return side, value
    return None


def _rewrites(fact: Every, applied: Applied) -> bool:
    sides = defined_by(fact)
    return sides is not None and sides[0].func == applied.func


def breaks(whole: Binder, context: Context) -> Iterator[tuple[Expr, Formula]]:
    """Each point where the body changes its formula, with the test that it is in the range."""
    x, (lower, upper) = context.fresh(whole.slot, whole), whole.ends
    end = upper + int(not isinstance(whole, Area))
    for test in _tests(whole.opened(x), context):
        if x not in free(test) or (root := root_in(test.gap, x)) is None:
            continue
        points = [root]
        if x.whole:
            rising = context.evident(Greater(put(test.gap, {x: root + 1})))
            points = (
                [root, root + 1]
                if isinstance(test, Equal | Unequal)
                else [root + int(isinstance(test, Greater) == rising)]
            )
        for point in (point for point in points if is_whole(point) or not x.whole):
            if not context.evident(AtLeast(lower, point)) and (
                end == S.Infinity or not context.evident(AtLeast(point, end))
            ):
                yield point, between(point, lower, end)


def _tests(term: Basic, context: Context) -> Iterator[Relation]:
    """The relations that decide each Branch and Abs, and under a binder, those relations at its ends."""
    if isinstance(term, RANGES):
        y = context.fresh(term.slot, term)
        for test in _tests(term.opened(y), context):
            yield from dict.fromkeys(put(test, {y: end}) for end in term.ends if end != S.Infinity)
    elif isinstance(term, Branch | Abs):
        yield from subterms(term.args[0], Relation) if isinstance(term, Branch) else [AtLeast(term.args[0])]
    for child in term.ends if isinstance(term, Binder) else term.args:
        yield from _tests(child, context)


def open_questions(formula: Formula, context: Context) -> Iterator[Formula]:
    """Tests whose answer would tell the pieces of the formula apart."""
    for part in closed(formula, (Branch, Abs, *RANGES)):
        if isinstance(part, Branch | Abs):
            yield part.args[0] if isinstance(part, Branch) else AtLeast(part.args[0])
        else:
            yield from (test for _, inside in breaks(part, context) for test in inside.args)
