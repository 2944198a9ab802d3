"""Putting in what the facts define."""

from collections.abc import Iterator

from sympy import Expr, S

from symbolic_pensions.kernel.polynomial import Poly
from symbolic_pensions.kernel.replacement import Define
from symbolic_pensions.kernel.rules import Goal, Replace
from symbolic_pensions.kernel.terms import Binder, Equal, Unequal, free, mentions
from symbolic_pensions.kernel.values import Applied, Local, Variable, is_whole
from symbolic_pensions.prover.methods.equations import prove_equation
from symbolic_pensions.prover.methods.simplifying import MOST_REWRITES, defined_by
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import equations, laws, tidy


def by_substitution(goal: Goal, search: Search) -> Outcome:
    """Put in each function that a fact gives everywhere, and each symbol that a fact can be solved for.

    Example: integral(f(t), t, 0, n) = n^2
    Given: forall(f(t) = 2*t, t)
    """
    script = Script(goal)
    for _ in range(MOST_REWRITES):
        context = script.goal.context
        everywhere = (
            f for f in laws(context, Equal) if f.ends == (-S.Infinity, S.Infinity) and defined_by(f, 0)
        )
        if not any(script.add(Define(fact), search.shallower) for fact in everywhere) and not any(
            script.add(Replace(*pair), search.shallower, lambda g: prove_equation(g, search.shallower))
            for pair in _solved_symbols(script.goal)
        ):
            break
    return script


def _solved_symbols(goal: Goal) -> Iterator[tuple[Variable, Expr]]:
    context, formula = goal
    for fact in equations(context):
        options = [pair for pair in (fact.args, fact.args[::-1]) if pair[0].is_Symbol]
        if mentions(fact, (Binder, Applied)):
            options = options[: fact.args[0].is_Symbol]
        elif not options:
            poly = context.normal(fact.gap).fraction[0]
            for atom in (atom for atom in poly.atoms if atom.kind == "unknown" and atom.term.is_Symbol):
                slope = Poly((m, c) for m, c in poly if atom in dict(m)) * Poly.of(atom, -1)
                if atom not in slope.atoms and context.evident(Unequal(slope.term)):
                    options.append((atom.term, tidy(Poly.of(atom) - poly * slope.inverse)))
        options = [
            (s, value)
            for s, value in options
            if s not in free(value) and (is_whole(value) or not is_whole(s))
        ]
        elsewhere = free(formula).union(*(free(other) for other in context.facts if other != fact))
        if all(symbol in elsewhere for symbol, _ in options):  # else the fact is what an elimination left
            yield from sorted(options, key=lambda pair: not isinstance(pair[0], Local))[:1]
