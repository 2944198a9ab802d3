"""Proving a sign: offer z3 lemmas about integrals, sums and monotone functions, and keep the useful."""

from dataclasses import replace
from functools import partial

from sympy import Expr, Mul, S

from symbolic_pensions.kernel.analysis import Fundamental, Termwise
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Arithmetic, Goal, Have
from symbolic_pensions.kernel.terms import (
    RANGES,
    Area,
    AtLeast,
    Equal,
    Greater,
    Prod,
    Relation,
    Total,
    Unequal,
    between,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Applied
from symbolic_pensions.prover.averages import bounded, convex
from symbolic_pensions.prover.comparisons import Comparison, gaps, merged, own_signs, rivals, safely
from symbolic_pensions.prover.equations import closed_form, may_close, prove_equation
from symbolic_pensions.prover.monotony import by_slope, monotone
from symbolic_pensions.prover.tactics import Prover, Script, Search, attempt, by, by_arithmetic, closed, first

Lemma = tuple[Relation, Prover]


def prove_sign(goal: Goal, search: Search, thorough: bool = True) -> Proof | None:
    """Shallow lemmas first, as most goals need no others and deep ones are dear."""
    sources = (own_signs, monotone, gaps, rivals) if thorough else (own_signs, gaps)
    plain = [found for source in sources for found in safely(source(goal, search))]
    for depth in range(search.depth):
        inner = replace(search, depth=depth)
        lemmas = _lemmas(plain, goal.context, inner, search)
        if proof := _conclude(goal, lemmas, search):
            return proof
        if not depth:
            forms = _closed_forms(goal, search)
            if proof := _conclude(goal, lemmas + forms, search, most=2):
                return proof
        lemmas += forms
        for source in (merged, bounded, convex, by_slope) if thorough else ():
            for comparison in safely(source(goal, search)):
                for side in (comparison, comparison.reversed):
                    if proof := _decisive(side, goal, lemmas, inner, search):
                        return proof
    if not thorough:
        return None
    several = [found for source in (merged, bounded, convex) for found in safely(source(goal, search))]
    return _conclude(goal, _lemmas(plain + several, goal.context, replace(search, depth=0), search), search)


def by_own_signs(goal: Goal, search: Search) -> Proof | None:
    """The commonest side condition: a product of integrals of positive bodies is positive, or is not 0."""
    formula = goal.formula
    if not isinstance(formula, Relation) or formula.args[1] != 0:
        return None
    wholes = [factor for factor in Mul.make_args(formula.gap) if isinstance(factor, RANGES)]
    script, plain = Script(goal), replace(search, depth=0)
    kind = AtLeast if isinstance(formula, AtLeast) else Greater
    if wholes and all(script.add(Have(kind(w)), plain, by(Termwise(), plain)) for w in wholes):
        return script.finish(lambda last: by_arithmetic(last, 0))
    return None


def _decisive(
    side: Comparison, goal: Goal, lemmas: list[Lemma], inner: Search, search: Search
) -> Proof | None:
    """Look for a proof of the comparison only if it would settle the goal."""
    if not inner.depth and not _termwise(Goal(goal.context, AtLeast(side.whole)), inner):
        return None
    known = goal.given(*(relation for relation, _ in lemmas)).context
    if not known.assume(Greater(side.high, side.low)).entails(goal.formula, 1):
        return None
    weak = known.assume(AtLeast(side.high, side.low)).entails(goal.formula, 1)
    relation = AtLeast if weak else Greater
    if not _termwise(Goal(goal.context, relation(side.whole)), inner):
        return None
    return _conclude(goal, [*lemmas, (relation(side.high, side.low), _via(side, inner, search))], search)


def _conclude(goal: Goal, lemmas: list[Lemma], search: Search, most: int = 1) -> Proof | None:
    def suffice(chosen: list[Lemma], effort: int) -> bool:
        return goal.given(*(relation for relation, _ in chosen)).context.entails(goal.formula, effort)

    effort = next((effort for effort in range(most + 1) if suffice(lemmas, effort)), None)
    if effort is None:
        return None
    for lemma in list(lemmas):
        if suffice(fewer := [other for other in lemmas if other is not lemma], effort):
            lemmas = fewer
    script = Script(goal)
    if all(script.add(Have(relation), search, prover) for relation, prover in lemmas):
        return script.finish(lambda last: by_arithmetic(last, 2))
    return None


def _lemmas(comparisons: list[Comparison], context: Context, inner: Search, search: Search) -> list[Lemma]:
    """For each comparison, the strongest order that follows from the sign of its body."""
    found: dict[Relation, Prover] = {}
    for comparison in comparisons:
        product = isinstance(comparison.whole, Prod)
        for side in (comparison,) if product else (comparison, comparison.reversed):
            held = (
                [AtLeast] if _termwise(Goal(context, AtLeast(side.whole)), inner) else list[type[Relation]]()
            )
            if held and _termwise(Goal(context, Greater(side.whole)), inner):
                held.append(Greater)
            if product and Greater not in held and _termwise(Goal(context, Unequal(side.whole)), inner):
                held.append(Unequal)
            if held:
                found.setdefault(held[-1](side.high, side.low), _via(side, inner, search))
                break
    return [(relation, prover) for relation, prover in found.items() if relation not in context.facts]


def _termwise(goal: Goal, search: Search) -> Proof | None:
    context, formula = goal
    whole, choices = formula.args[0], list[tuple[Expr, ...]]([()])
    if isinstance(formula, Greater) and not isinstance(whole, Prod):
        ends = tuple(end for end in whole.ends if end != S.Infinity)
        strict = (fact for fact in context.facts if isinstance(fact, Greater | Unequal))
        named = dict.fromkeys(applied.args[0] for fact in strict for applied in closed(fact, Applied))
        choices += [
            ends,
            *((point,) for point in list(named)[:4] if context.evident(between(point, *whole.ends))),
        ]
    return first(attempt(Termwise(points), goal, search) for points in choices)


def _via(comparison: Comparison, inner: Search, search: Search) -> Prover:
    whole = comparison.whole

    def by_sign(goal: Goal) -> Proof | None:
        return _termwise(goal, inner)

    def prover(goal: Goal) -> Proof | None:
        sign, script = goal.formula.func(whole), Script(goal)
        if goal.formula == sign:
            return by_sign(goal)
        if not script.add(Have(sign), search, by_sign):
            return None
        if comparison.antiderivative is not None:
            script.add(Fundamental(comparison.antiderivative), search)
        script.add(Have(Equal(goal.formula.gap, whole)), search, lambda g: prove_equation(g, search))
        return script.finish(by(Arithmetic(1)))

    return prover


def _closed_forms(goal: Goal, search: Search) -> list[Lemma]:
    elementary = (whole for whole in closed(goal.formula, (Area, Total)) if may_close(whole, goal.context))
    found = ((whole, closed_form(whole, goal.context, search)) for whole in elementary)
    return [
        (Equal(w, value), partial(prove_equation, search=search)) for w, value in found if value is not None
    ]
