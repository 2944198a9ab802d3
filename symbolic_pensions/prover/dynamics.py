"""Goals about a function that a first-order differential equation or a recurrence determines."""

from collections.abc import Iterator
from itertools import permutations

from sympy import Expr, S, Symbol, exp
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.analysis import Congruent, Fundamental
from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Goal, Have, Induction, Instance
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Binder,
    Equal,
    Every,
    Greater,
    Prod,
    Total,
    free,
    lineage,
    mentions,
    put,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.prover.equations import prove_equation
from symbolic_pensions.prover.shapes import equations, functions_in, laws, order_of
from symbolic_pensions.prover.tactics import Script, Search, attempt, closed


def by_integrating_factor(goal: Goal, search: Search) -> Proof | None:
    """With f' = p f + q, the derivative of exp(-integral of p) f is known, and so is its integral."""
    context, formula = goal
    for fact in laws(context, Equal):
        x = context.fresh(fact.slot, fact, formula)
        for unknown, rate in _linear_equations(fact, x, context):
            values = [a.args[0] for f in (formula, *equations(context)) for a in closed(f, AppliedUndef) if a.func == unknown.func]
            points = list(dict.fromkeys(values))
            if not values or unknown.func not in functions_in(formula):
                continue
            for start in points[1:3]:
                for span in _conserved(goal, unknown, rate, x, start, points[0], search):
                    if proof := _from_constant(goal, span, search):
                        return proof
                if not x.is_integer:
                    seed = Area.of(_factor(rate, x, start, context, search) * derivative(unknown, x), x, start, points[0])
                    if proof := prove_equation(goal, search, [seed]):
                        return proof
    return None


def _linear_equations(fact: Every, x: Symbol, context: Context) -> Iterator[tuple[AppliedUndef, Expr]]:
    """(f(x), p) where the fact is linear in f and says f' = p f + q."""
    gap = fact.opened(x).gap.as_numer_denom()[0]
    for slope in subterms(gap, AppliedUndef):
        if order_of(slope) == 1 and slope.args == (x,):
            unknown = lineage(slope)[0](x)
            u, v = (Symbol(name, real=True) for name in ("the value", "the slope"))
            line = put(gap, {unknown: u, slope: v})
            by_value, by_slope = derivative(line, u), derivative(line, v)
            if not {u, v} & (free(by_value) | free(by_slope)):
                yield unknown, -by_value / by_slope


def _factor(rate: Expr, x: Symbol, start: Expr, context: Context, search: Search) -> Expr:
    if x not in free(rate):
        return exp(-rate * x)
    y = context.fresh(x, x, rate, start)
    return exp(-Area.of(put(rate, {x: y}), y, start, x))


def _conserved(goal: Goal, unknown: Expr, rate: Expr, x: Symbol, start: Expr, end: Expr, search: Search) -> Iterator[Binder]:
    """The goal's gap as a function of time, times the integrating factor: if the goal holds, this is constant."""
    if end.is_Symbol and end not in free(start):
        gap = put(goal.formula.gap, {end: x})
        u = Symbol("the value", real=True)
        scale = derivative(put(gap, {unknown: u}), u)
        if scale != 0 and u not in free(scale):
            yield Area.of(_factor(rate, x, start, goal.context, search) * gap / scale, x, start, end)


def _from_constant(goal: Goal, span: Binder, search: Search) -> Proof | None:
    rule, script = Fundamental(span), Script(goal)
    vanishes = Equal(rule.equation.args[0], Area.of(S.Zero, Symbol("x"), *span.ends))
    if script.add(Have(vanishes), search, lambda g: attempt(Congruent(), g, search.shallower)) and script.add(rule, search):
        return script.finish(search.shallower)
    return None


def by_induction(goal: Goal, search: Search) -> Proof | None:
    """Let a whole number of the goal run from one of its bounds to its value."""
    context, formula = goal
    recurrences = [fact for fact in laws(context) if fact.slot.is_integer and functions_in(fact) & functions_in(formula)]
    if not recurrences and not mentions(formula, Prod) and not any(s.is_integer for p in subterms(formula, Expr) if p.is_Pow for s in free(p.exp)):
        return None
    for symbol in sorted((s for s in free(formula) if s.is_integer), key=str):
        k = context.fresh(symbol, formula)
        for lower, upper, upward in _runs(symbol, goal, recurrences):
            general, script = Every.of(put(formula, {symbol: k}), k, lower, upper), Script(goal)
            induction = Induction(upward)
            if script.add(Have(general), search, lambda g, rule=induction: attempt(rule, g, search.shallower)) and script.add(Instance(general, symbol), search):  # type: ignore[misc]
                return script.finish(search)
    return None


def _runs(symbol: Symbol, goal: Goal, recurrences: list[Every]) -> Iterator[tuple[Expr, Expr, bool]]:
    context, formula = goal
    bounds = [end + n for fact in recurrences for n, end in enumerate(fact.ends) if end.is_integer]
    facts = (fact for fact in context.facts if isinstance(fact, Greater | AtLeast) and symbol in fact.args)
    bounds += [side + int(isinstance(fact, Greater)) * (1 if side == fact.args[1] else -1) for fact in facts for side in fact.args]
    for bound in dict.fromkeys(b for b in (*bounds, S.Zero, S.One) if b.is_integer and symbol not in free(b)):
        if context.evident(AtLeast(symbol, bound)):
            yield bound, symbol, True
        elif context.evident(AtLeast(bound, symbol)):
            yield symbol, bound, False


def by_summing_factor(goal: Goal, search: Search) -> Proof | None:
    """With f(k + 1) = p f(k) + q, the differences of f over the product of p are known, and so is their sum."""
    context, formula = goal
    for fact in (fact for fact in laws(context, Equal) if fact.slot.is_integer):
        k = context.fresh(fact.slot, fact, formula)
        gap = fact.opened(k).gap
        for now in (a for a in subterms(gap, AppliedUndef) if a.args == (k,) and a.func in functions_in(formula)):
            u, v = (Symbol(name, real=True) for name in ("this value", "the next value"))
            line = put(gap, {now: u, now.func(k + 1): v})
            if v not in free(line) or {u, v} & free(rate := -derivative(line, u) / derivative(line, v)):
                continue
            points = dict.fromkeys(a.args[0] for f in (formula, *equations(context)) for a in closed(f, AppliedUndef) if a.func == now.func)
            for low, high in permutations(list(points)[:3], 2):
                if context.evident(AtLeast(high, low)):
                    j = context.fresh(k, k, fact, formula)
                    factor = rate**-k if k not in free(rate) else 1 / Prod.of(put(rate, {k: j}), j, low, k - 1)
                    if proof := prove_equation(goal, search, [Total.of(factor * now, k, low, high - 1)]):
                        return proof
    return None
