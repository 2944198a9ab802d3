"""Goals about a function that a first-order differential equation or a recurrence determines."""

from collections.abc import Iterator

from sympy import Expr, Pow, S, exp

from symbolic_pensions.kernel.analysis import Congruent, Fundamental
from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Goal, Have, Induction, Instance, Replace
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Binder,
    Equal,
    Every,
    Greater,
    Prod,
    Total,
    between,
    free,
    mentions,
    put,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import REAL, Applied, Variable, is_infinite, is_whole, lineage
from symbolic_pensions.prover.equations import prove_equation
from symbolic_pensions.prover.shapes import equations, functions_in, laws
from symbolic_pensions.prover.tactics import Script, Search, by, closed


def by_integrating_factor(goal: Goal, search: Search) -> Proof | None:
    """With f' = p f + q, the derivative of exp(-integral of p) f is known. Likewise for a recurrence."""
    context, formula = goal
    for fact in laws(context, Equal):
        x = context.fresh(fact.slot, fact, formula)
        for unknown, rate, _ in _linear_equations(fact, x):
            values = (a for f in (formula, *equations(context)) for a in closed(f, Applied))
            points = list(dict.fromkeys(a.args[0] for a in values if a.func == unknown.func))
            if unknown.func not in functions_in(formula):
                continue
            for start, end in ((start, end) for end in points[:2] for start in points[:3] if start != end):
                proof = prove_equation(goal, search, _seeds(unknown, rate, start, end, context), rows=20)
                for span in () if x.whole else _conserved(goal, unknown, rate, x, start, end):
                    proof = proof or _from_constant(goal, span, search)
                if proof:
                    return proof
    return None


def _seeds(unknown: Applied, rate: Expr, start: Expr, end: Expr, context: Context) -> list[Binder]:
    """The function, or what follows from it, times the integrating factor and added up from start to end."""
    (x,) = unknown.args
    if not x.whole:
        return [Area.of(_factor(rate, x, start, context) * derivative(unknown, x), x, start, end)]
    low, high = (start, end) if context.evident(AtLeast(end, start)) else (end, start)
    term = _factor(rate, x, low, context) * unknown
    return [Total.of(body, x, low, high - 1) for body in (term, put(term, {x: x + 1}))]


def _linear_equations(fact: Every, x: Variable) -> Iterator[tuple[Applied, Expr, Expr]]:
    """(f(x), p, q) where the fact says f' = p f + q, or for whole x, f(x + 1) = p f + q."""
    gap = fact.opened(x).gap
    for unknown in dict.fromkeys(
        lineage(applied)[0](x) for applied in subterms(gap, Applied) if applied.args == (x,)
    ):
        u, v = (Variable(name) for name in ("the value", "what follows"))
        line = put(gap, {unknown: u, unknown.func(x + 1) if x.whole else derivative(unknown, x): v})
        if v in free(line) and unknown.func not in functions_in(line):
            by_value, by_next = derivative(line, u), derivative(line, v)
            if not {u, v} & (free(by_value) | free(by_next)):
                yield unknown, -by_value / by_next, -put(line, {u: S.Zero, v: S.Zero}) / by_next


def integrating_factors(fact: Every, x: Variable, context: Context) -> Iterator[Expr]:
    """Where f' is above or below p f, this multiple of f rises or falls."""
    start = fact.ends[0] if not is_infinite(fact.ends[0]) else S.Zero
    linear = _linear_equations(fact, x)
    return (_factor(rate, x, start, context) * unknown for unknown, rate, _ in linear if rate != 0)


def solution(applied: Applied, context: Context) -> Expr | None:
    """A value of a function by its differential equation or recurrence, from an initial value."""
    end = applied.args[0]
    for fact in laws(context, Equal):
        x = context.fresh(fact.slot, fact, applied)
        for unknown, rate, source in _linear_equations(fact, x):
            known = [
                a.args[0] for f in equations(context) for a in closed(f, Applied) if a.func == unknown.func
            ]
            start = next(
                (point for point in (*known, fact.ends[0], S.Zero) if not is_infinite(point)), S.Zero
            )
            span = between(end, fact.ends[0], fact.ends[1] + int(x.whole))
            if unknown.func != applied.func or end in (start, *known) or not context.evident(span):
                continue
            factor = _factor(rate, x, start, context)
            if not x.whole:
                added = Area.of(factor * source, x, start, end)
            elif is_whole(end):
                steps = put(factor, {x: x + 1}) * source
                forward = context.evident(AtLeast(end, start))
                added = Total.of(steps, x, start, end - 1) if forward else -Total.of(steps, x, end, start - 1)
            else:
                continue
            return (put(factor * unknown, {x: start}) + added * int(source != 0)) / put(factor, {x: end})
    return None


def by_solution(goal: Goal, search: Search) -> Proof | None:
    """Put in the values that a differential equation or a recurrence determines."""
    script = Script(goal)
    for applied in closed(goal.formula, Applied):
        if (value := solution(applied, script.goal.context)) is not None:
            script.add(Replace(applied, value), search, lambda g: by_integrating_factor(g, search))
    return script.finish(search.shallower) if script.done else None


def _factor(rate: Expr, x: Variable, start: Expr, context: Context) -> Expr:
    """What cancels the growth that the rate alone would give."""
    if x not in free(rate):
        return rate**-x if x.whole else exp(-rate * x)
    y = context.fresh(x, x, rate, start)
    moved = put(rate, {x: y})
    return 1 / Prod.of(moved, y, start, x - 1) if x.whole else exp(-Area.of(moved, y, start, x))


def _conserved(
    goal: Goal, unknown: Expr, rate: Expr, x: Variable, start: Expr, end: Expr
) -> Iterator[Binder]:
    """The goal's gap as a function of time, times the integrating factor, which should be constant."""
    if end.is_Symbol and end not in free(start):
        gap = put(goal.formula.gap, {end: x})
        u = Variable("the value")
        scale = derivative(put(gap, {unknown: u}), u)
        if scale != 0 and u not in free(scale):
            yield Area.of(_factor(rate, x, start, goal.context) * gap / scale, x, start, end)


def _from_constant(goal: Goal, span: Binder, search: Search) -> Proof | None:
    rule, script = Fundamental(span), Script(goal)
    vanishes = Equal(rule.equation.args[0], Area.of(S.Zero, REAL, *span.ends))
    if script.add(Have(vanishes), search, by(Congruent(), search.shallower)) and script.add(rule, search):
        return script.finish(search.shallower)
    return None


def by_induction(goal: Goal, search: Search) -> Proof | None:
    """Let a whole number of the goal run from one of its bounds to its value."""
    context, formula = goal
    recurrences = [
        fact for fact in laws(context) if _is_recurrence(fact) and functions_in(fact) & functions_in(formula)
    ]
    powers = any(is_whole(s) for power in subterms(formula, Pow) for s in free(power.exp))
    if not (recurrences or powers or mentions(formula, Prod)):
        return None
    for symbol in sorted((s for s in free(formula) if is_whole(s)), key=str):
        k = context.fresh(symbol, formula)
        for lower, upper, upward in _runs(symbol, goal, recurrences):
            general, script = Every.of(put(formula, {symbol: k}), k, lower, upper), Script(goal)
            induction = by(Induction(upward), search.shallower)
            if script.add(Have(general), search, induction) and script.add(Instance(general, symbol), search):
                return script.finish(search)
    return None


def _is_recurrence(fact: Every) -> bool:
    applied = list(subterms(fact, Applied))
    return fact.slot.whole and len({a.func for a in applied}) < len(applied)


def _runs(symbol: Variable, goal: Goal, recurrences: list[Every]) -> Iterator[tuple[Expr, Expr, bool]]:
    context = goal.context
    bounds = [end + n for fact in recurrences for n, end in enumerate(fact.ends) if is_whole(end)]
    facts = (fact for fact in context.facts if isinstance(fact, Greater | AtLeast) and symbol in fact.args)
    bounds += [
        side + int(isinstance(fact, Greater)) * (1 if side == fact.args[1] else -1)
        for fact in facts
        for side in fact.args
    ]
    for bound in dict.fromkeys(b for b in (*bounds, S.Zero, S.One) if is_whole(b) and symbol not in free(b)):
        if context.evident(AtLeast(symbol, bound)):
            yield bound, symbol, True
        elif context.evident(AtLeast(bound, symbol)):
            yield symbol, bound, False
