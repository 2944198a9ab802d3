"""The inequality of Cauchy and Schwarz."""

from collections.abc import Iterator
from functools import partial
from itertools import permutations

from sympy import Expr, S

from symbolic_pensions.kernel.polynomial import Atom, Poly
from symbolic_pensions.kernel.rules import Cases, Generalise, Goal, Have, Instance, Introduce
from symbolic_pensions.kernel.terms import (
    All,
    Area,
    AtLeast,
    Binder,
    Equal,
    Every,
    Greater,
    Relation,
    Total,
    covered,
    free,
    fresh,
    mentions,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import REAL
from symbolic_pensions.prover.methods.comparisons import merged
from symbolic_pensions.prover.methods.signs import add_own_sign, by_comparison, closed_forms, conclude
from symbolic_pensions.prover.script import Prover, Script, by, from_facts
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed, moving_part, tidy, writable


def by_variance(goal: Goal, search: Search) -> Outcome:
    """A variance is not negative: the first moment squared is at most the total weight times the second.

    Example: sum(c(k)*T(k), k, 1, n)^2 <= sum(c(k), k, 1, n)*sum(c(k)*T(k)^2, k, 1, n)
    Given: positive(c); n >= 1
    """
    for moments in _moments(goal, search):
        total, mean, square = moments
        x, script = goal.context.fresh(total.slot, goal.formula), Script(goal)
        if not goal.context.assume(covered(total, x)).evident(AtLeast(total.opened(x))):
            script.add(Have(Every.of(AtLeast(total.opened(x)), x, *total.ends)), search.shallower)
        lemma = All(AtLeast(total), AtLeast(square), AtLeast(total * square, mean**2))
        if script.add(Have(lemma), search, partial(_discriminant, moments, search)):
            lemmas = closed_forms(Goal(script.goal.context, AtLeast(total)), search)
            if proof := conclude(script.goal, lemmas, search):
                return script.closed_by(proof)
    return None


def _moments(goal: Goal, search: Search) -> Iterator[tuple[Binder, Binder, Binder]]:
    """Integrals or sums of w, w u and w u², with w not negative. The last two are in the goal."""
    context, formula = goal
    if not isinstance(formula, Relation) or not _has_a_square(context.normal(formula.gap)):
        return
    wholes = dict.fromkeys(map(_without_constants, closed(formula, (Area, Total))))
    for mean, square in permutations(wholes, 2):
        if (mean.func, mean.ends) == (square.func, square.ends):
            x = context.fresh(mean.slot, formula)
            inside = context.assume(covered(mean, x))
            weight = inside.normal(mean.opened(x)) ** 2 * inside.normal(square.opened(x)).inverse
            if not writable(weight) or any(x in free(atom.term) for atom in _denominators(weight)):
                continue
            bodies = tidy(weight), mean.opened(x), square.opened(x)
            for sign in (
                sign for sign in (1, -1) if search.shallower(Goal(inside, AtLeast(sign * bodies[0])))
            ):
                total, once, twice = (mean.of(sign * body, x, *mean.ends) for body in bodies)
                yield total, once, twice


def _has_a_square(poly: Poly) -> bool:
    """Of an integral or a sum."""
    return any(abs(n) > 1 and mentions(atom.term, Binder) for monomial, _ in poly for atom, n in monomial)


def _without_constants(whole: Binder) -> Binder:
    x = fresh(whole.slot, whole)
    return whole.of(moving_part(whole.opened(x), x), x, *whole.ends)


def _denominators(poly: Poly) -> Iterator[Atom]:
    return (atom for atom, exponent in poly.factors[1] if exponent < 0 and atom.kind != "exp")


def _discriminant(moments: tuple[Binder, Binder, Binder], search: Search, goal: Goal) -> Proof | None:
    """For every t the total of w (u - t)² is not negative, and two values of t show the rest."""
    total, mean, square = moments
    t, script = goal.context.fresh(REAL, goal.formula), Script(goal)
    law = Every.of(AtLeast(square - 2 * t * mean + t**2 * total), t, -S.Infinity, S.Infinity)
    if not all(add_own_sign(script, whole, AtLeast, search) for whole in (total, square)):
        return None
    if not script.add(
        Have(law), search, by(Introduce(), lambda at_t: by_comparison(merged(at_t), at_t, search))
    ):
        return None

    def at(point: Expr) -> Prover:
        return by(Instance(law, point), search, from_facts, by(Generalise(moments), from_facts))

    no_weight = by(Cases(Equal(mean)), search, from_facts, at((square + 1) / (2 * mean)))
    return script.finish(by(Cases(Greater(total)), search, at(mean / total), no_weight))
