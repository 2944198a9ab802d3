"""Proving an inequality: z3 is offered lemmas about integrals, sums and monotone functions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from sympy import Expr, S

from symbolic_pensions.kernel.analysis import Fundamental, Termwise
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Arithmetic, Goal, Have
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Binder,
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
from symbolic_pensions.prover.methods.comparisons import Comparison, gaps, own_signs, rivals, until_rejected
from symbolic_pensions.prover.methods.equations import closed_form, may_close, prove_equation
from symbolic_pensions.prover.methods.monotony import monotone
from symbolic_pensions.prover.script import Prover, Script, attempt, by, first, from_facts
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import closed

Lemma = tuple[Relation, Prover]
MOST_POINTS_OF_STRICT_SIGN = 4


def plain_comparisons(goal: Goal, search: Search) -> list[Comparison]:
    """Those that are cheap to find, and that any proof of an inequality may need."""
    sources = (own_signs, monotone, gaps, rivals)
    found: list[Comparison] | None = search.remembered(
        (plain_comparisons, goal),
        lambda: [c for source in sources for c in until_rejected(source(goal, search))],
    )
    return found or []


def plain_lemmas(goal: Goal, search: Search) -> list[Lemma]:
    """What the plain comparisons show at the search's effort, and then the closed forms."""

    def find() -> list[Lemma]:
        return sign_lemmas(plain_comparisons(goal, search), goal.context, search) + closed_forms(goal, search)

    return search.remembered((plain_lemmas, goal, search.depth, search.effort), find) or []


def by_comparison(comparisons: Iterator[Comparison], goal: Goal, search: Search) -> Proof | None:
    """From the first of them that settles the goal, with the help of the plain lemmas."""
    sides = (side for found in until_rejected(comparisons) for side in (found, found.reversed))
    return first(_decisive(side, goal, search) for side in sides)


def _decisive(side: Comparison, goal: Goal, search: Search) -> Proof | None:
    """Look for a proof of the comparison only if it would settle the goal."""
    inner = replace(search, depth=search.effort)
    if not inner.depth and not termwise(Goal(goal.context, AtLeast(side.whole)), inner):
        return None
    lemmas = plain_lemmas(goal, search)
    known = goal.given(*(relation for relation, _ in lemmas)).context
    if not known.assume(Greater(side.high, side.low)).entails(goal.formula, 1):
        return None
    weak = known.assume(AtLeast(side.high, side.low)).entails(goal.formula, 1)
    relation = AtLeast if weak else Greater
    if not termwise(Goal(goal.context, relation(side.whole)), inner):
        return None
    return conclude(goal, [*lemmas, (relation(side.high, side.low), _via(side, inner, search))], search)


def add_own_sign(script: Script, whole: Binder, relation: type[Relation], search: Search) -> bool:
    """Add the lemma that an integral, sum or product has a sign, if that is plain from its body."""
    plain = replace(search, depth=0)
    return script.add(Have(relation(whole)), plain, partial(termwise, search=plain))


def conclude(goal: Goal, lemmas: list[Lemma], search: Search, most: int = 1) -> Proof | None:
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
        return script.finish(lambda last: from_facts(last, 2))
    return None


def sign_lemmas(comparisons: list[Comparison], context: Context, search: Search) -> list[Lemma]:
    """For each comparison, the strongest order that follows from the sign of its body."""
    found: dict[Relation, Prover] = {}
    inner = replace(search, depth=search.effort)
    for comparison in comparisons:
        product = isinstance(comparison.whole, Prod)
        for side in (comparison,) if product else (comparison, comparison.reversed):
            held = (
                [AtLeast] if termwise(Goal(context, AtLeast(side.whole)), inner) else list[type[Relation]]()
            )
            if held and termwise(Goal(context, Greater(side.whole)), inner):
                held.append(Greater)
            if product and Greater not in held and termwise(Goal(context, Unequal(side.whole)), inner):
                held.append(Unequal)
            if held:
                found.setdefault(held[-1](side.high, side.low), _via(side, inner, search))
                break
    return [(relation, prover) for relation, prover in found.items() if relation not in context.facts]


def termwise(goal: Goal, search: Search) -> Proof | None:
    context, formula = goal
    whole, choices = formula.args[0], list[tuple[Expr, ...]]([()])
    if isinstance(formula, Greater) and not isinstance(whole, Prod):
        ends = tuple(end for end in whole.ends if end != S.Infinity)
        strict = (fact for fact in context.facts if isinstance(fact, Greater | Unequal))
        named = dict.fromkeys(applied.args[0] for fact in strict for applied in closed(fact, Applied))
        choices += [
            ends,
            *([(whole.ends[0] + 1,)] if whole.ends[1] == S.Infinity else []),  # the first term may be 0
            *(
                (point,)
                for point in list(named)[:MOST_POINTS_OF_STRICT_SIGN]
                if context.evident(between(point, *whole.ends))
            ),
        ]
    return first(attempt(Termwise(points), goal, search) for points in choices)


def _via(comparison: Comparison, inner: Search, search: Search) -> Prover:
    whole = comparison.whole

    def by_sign(goal: Goal) -> Proof | None:
        return termwise(goal, inner)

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


def closed_forms(goal: Goal, search: Search) -> list[Lemma]:
    elementary = (whole for whole in closed(goal.formula, (Area, Total)) if may_close(whole, goal.context))
    found = ((whole, closed_form(whole, goal.context, search)) for whole in elementary)
    return [
        (Equal(w, value), partial(prove_equation, search=search)) for w, value in found if value is not None
    ]
